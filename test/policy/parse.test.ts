import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DEFAULT_POLICY, evaluate, PolicyError, parseExpression, parsePolicy } from "../../host/policy/index.js";

const LIMIT = '[[limit]]\nentry = "A.m"\n';
const TEXT = `# Grüße\n[resource.sms]\nconsume = [{ method = "demo/Radio.send" }]\n${LIMIT}sms = "len(arg0)"\n`;
const meaning = (source: Uint8Array | string) =>
  JSON.stringify(parsePolicy(source), (key, value) =>
    key === "place" ? undefined : value instanceof Map ? [...value] : value,
  );

describe("a policy file", () => {
  it("is the default policy when it is empty", () => {
    expect(parsePolicy("")).toEqual(DEFAULT_POLICY);
  });

  it.each([
    ["a byte-order mark and CRLF", Buffer.from(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`)],
    ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
    ["big-endian UTF-16 with no mark", Buffer.from(TEXT, "utf16le").swap16()],
    ["a code page in a comment", Buffer.from(TEXT, "latin1")],
    ["dots in class names", TEXT.replace("demo/", "demo.")],
  ])("reads the same with %s", (_, source) => {
    expect(meaning(source)).toBe(meaning(TEXT));
  });

  it.each<[string | Buffer, number, string]>([
    [`${LIMIT}\ninstrutions = 5`, 4, 'unknown key "instrutions" in limit; the nearest is "instructions"'],
    [`${LIMIT}${LIMIT}enforce = "prove"`, 5, 'the nearest is "proof"'],
    ["[cost.opcodes]\niadd = 1\nidv = 2", 3, 'the nearest is "idiv"'],
    [`${LIMIT}heap = -1`, 3, "heap must be a whole number from 0"],
    [`${LIMIT}heap = "-1"`, 3, "heap must be at least 0"],
    [`${LIMIT}heap = 1.5`, 3, "not 1.5"],
    [`${LIMIT}heap = "size(arg0)"`, 3, 'unknown name "size"; the nearest is "len"'],
    [`${LIMIT}heap = "arg0 / 2"`, 3, 'expected +, -, * or ^, found "/"'],
    [`${LIMIT}heap = "arg0^9"`, 3, "degree is above 8"],
    [`${LIMIT}heap = "9999999999*9999999999"`, 3, "above 2^53"],
    [`${LIMIT}heap = “5”`, 3, "U+201C"],
    ["\n[[limit]]\nheap = 1", 2, 'limit needs the key "entry"'],
    ['forbid = [\n  "A.m",\n  "exit",\n  "B.m",\n]', 3, '"exit" is not a method'],
    ['forbid = ["A.m(int)"]', 1, "not a method descriptor"],
    [Buffer.from('\nforbid = ["Grüße.m"]', "latin1"), 2, "not UTF-8"],
    ['[[platform]]\nmethod = "A.m"\nheap = "10 - arg0"', 3, "a constant plus multiples"],
    ["[resource.heap]\nconsume = []", 1, "is taken"],
    ['[resource.a]\nconsume = [{ method = "A.m" }]\napprove = 1', 3, "without a grant"],
    [
      '[resource.a]\nconsume = [{ method = "A.m" }]\ngrant = [{ method = "A.g", request = 1, key = "arg0" }]',
      2,
      "has a key",
    ],
    ["version = 2\nnovelty = 1", 1, "has version 2, and this Pinhole reads 1"],
  ])("names the line and the cause of the mistake in %j", (source, line, cause) => {
    expect(() => parsePolicy(source, "p.toml")).toThrow(PolicyError);
    expect(() => parsePolicy(source, "p.toml")).toThrow(`p.toml:${line}: `);
    expect(() => parsePolicy(source)).toThrow(cause);
  });

  it("can be any example of the manual", () => {
    const page = readFileSync(new URL("../../docs/policies.md", import.meta.url), "utf8");
    const examples = [...page.matchAll(/```toml\n([^`]*)```/g)];
    expect(examples.length).toBeGreaterThan(3);
    for (const [, text] of examples) expect(parsePolicy(text)).not.toEqual(DEFAULT_POLICY);
  });
});

it("an expression is exact, takes a negative argument as 0, and is never negative", () => {
  const polynomial = parseExpression("3*(arg0 - 2)^2 - arg0*len(arg1) + 1_000");
  const property = fc.property(fc.integer(), fc.nat(), (value, length) => {
    const n = BigInt(Math.max(value, 0));
    const exact = 3n * (n - 2n) ** 2n - n * BigInt(length) + 1000n;
    const wanted = Math.min(Math.max(Number(exact), 0), Number.MAX_SAFE_INTEGER);
    expect(evaluate(polynomial, ({ kind }) => (kind === "value" ? value : length))).toBe(wanted);
  });
  fc.assert(property, { seed: 1 });
});
