// Polynomials over a method's arguments, such as `40*len(arg0) + 100`.
import { suggestion } from "./nearest.js";
import { mistake, type Place } from "./place.js";

/** `argN` or `len(argN)`. Neither is ever negative: a negative argument and a null array count as 0. */
export interface Variable {
  readonly kind: "value" | "length";
  /** The position among the declared parameters. A receiver is not counted, and a long counts once. */
  readonly argument: number;
}

export interface Term {
  /** A safe integer, never 0. */
  readonly coefficient: number;
  /** Sorted; empty in the constant term. */
  readonly factors: readonly Variable[];
}

/** A sum of terms with distinct factors. Zero is the empty sum. */
export type Polynomial = readonly Term[];

const MAX_DEGREE = 8;
const MAX_TERMS = 64;
const MAX_TOKENS = 500;

export function constant(value: number): Polynomial {
  return value === 0 ? [] : [{ coefficient: value, factors: [] }];
}

export function variableName({ kind, argument }: Variable): string {
  return kind === "length" ? `len(arg${argument})` : `arg${argument}`;
}

export function formatPolynomial(polynomial: Polynomial): string {
  const terms = polynomial.map(({ coefficient, factors }) =>
    [...(coefficient === 1 && factors.length > 0 ? [] : [coefficient]), ...factors.map(variableName)].join("*"),
  );
  return terms.join(" + ").replaceAll("+ -", "- ") || "0";
}

/** Computed exactly, then brought within 0 and 2^53 - 1. */
export function evaluate(polynomial: Polynomial, read: (variable: Variable) => number | bigint): number {
  let sum = 0n;
  for (const { coefficient, factors } of polynomial) {
    const values = factors.map((factor) => BigInt(read(factor)));
    sum += values.reduce((product, value) => (value > 0n ? product * value : 0n), BigInt(coefficient));
  }
  return Math.min(Math.max(Number(sum), 0), Number.MAX_SAFE_INTEGER);
}

class ExpressionReader {
  private readonly tokens: string[];

  constructor(
    private readonly text: string,
    private readonly place: Place | undefined,
  ) {
    this.tokens = text.match(/\w+|\S/gu) ?? [];
  }

  whole(): Polynomial {
    if (this.tokens.length > MAX_TOKENS) this.fail(`it has more than ${MAX_TOKENS} parts`);
    const sum = this.sum();
    if (this.tokens.length > 0) this.unexpected("+, -, * or ^");
    return sum;
  }

  private fail(reason: string): never {
    throw mistake(this.place, `in "${this.text}": ${reason}`);
  }

  private unexpected(wanted: string): never {
    this.fail(`expected ${wanted}, found ${this.tokens.length > 0 ? `"${this.tokens[0]}"` : "the end"}`);
  }

  private take(token: string): boolean {
    return this.tokens[0] === token && this.tokens.shift() !== undefined;
  }

  private expect(token: string): void {
    if (!this.take(token)) this.unexpected(`"${token}"`);
  }

  private collect(terms: readonly Term[]): Polynomial {
    const byFactors = new Map<string, Term>();
    for (const term of terms) {
      const factors = [...term.factors].sort((a, b) => a.argument - b.argument || a.kind.localeCompare(b.kind));
      const key = factors.map(variableName).join();
      const coefficient = term.coefficient + (byFactors.get(key)?.coefficient ?? 0);
      if (![coefficient, term.coefficient].every(Number.isSafeInteger)) this.fail("a number is above 2^53 - 1");
      if (factors.length > MAX_DEGREE) this.fail(`its degree is above ${MAX_DEGREE}`);
      byFactors.set(key, { coefficient, factors });
    }
    if (byFactors.size > MAX_TERMS) this.fail(`it has more than ${MAX_TERMS} terms`);
    return [...byFactors.values()].filter(({ coefficient }) => coefficient !== 0);
  }

  private times(left: Polynomial, right: Polynomial): Polynomial {
    return this.collect(
      left.flatMap((a) =>
        right.map((b) => ({ coefficient: a.coefficient * b.coefficient, factors: [...a.factors, ...b.factors] })),
      ),
    );
  }

  private sum(): Polynomial {
    let sum = this.product();
    while (this.take("+") || this.tokens[0] === "-") sum = this.collect([...sum, ...this.product()]);
    return sum;
  }

  private product(): Polynomial {
    let product = constant(this.take("-") ? -1 : 1);
    do product = this.times(product, this.power());
    while (this.take("*"));
    return product;
  }

  private power(): Polynomial {
    const base = this.atom();
    if (!this.take("^")) return base;
    if (!/^\d\d?$/.test(this.tokens[0] ?? "")) this.unexpected("an exponent from 0 to 99");
    let power = constant(1);
    for (let left = Number(this.tokens.shift()); left > 0; left--) power = this.times(power, base);
    return power;
  }

  private atom(): Polynomial {
    if (/^\d+(_\d+)*$/.test(this.tokens[0] ?? "")) return constant(Number(this.tokens.shift()?.replaceAll("_", "")));
    const isLength = this.take("len");
    if (isLength) this.expect("(");
    else if (!this.take("(")) return this.variable("value");
    const inner = isLength ? this.variable("length") : this.sum();
    this.expect(")");
    return inner;
  }

  private variable(kind: Variable["kind"]): Polynomial {
    const name = this.tokens[0] ?? "";
    if (!/^[a-z_]/i.test(name)) this.unexpected(kind === "length" ? "argN" : "a number, argN or len(argN)");
    if (!/^arg\d{1,3}$/.test(name)) {
      const valid = this.tokens[1] === "(" ? ["len"] : ["arg0", "arg1", "arg2", "arg3"];
      this.fail(`unknown name "${name}"${suggestion(name, valid)}`);
    }
    this.tokens.shift();
    return [{ coefficient: 1, factors: [{ kind, argument: Number(name.slice("arg".length)) }] }];
  }
}

export function parseExpression(text: string, place?: Place): Polynomial {
  return new ExpressionReader(text, place).whole();
}
