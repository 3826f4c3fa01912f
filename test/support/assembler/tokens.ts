const TOKEN = /"(?:[^"\\]|\\.)*"|\/\/.*|[{}|]|[^\s{}|]+/g;

/** A cursor over the words of one statement. */
export class Statement {
  private position = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly line: number,
  ) {}

  /** Whether the statement, or the braces that the cursor is in, has more words. */
  get more(): boolean {
    return this.position < this.tokens.length && this.peek() !== "}";
  }

  peek(ahead = 0): string {
    return this.tokens[this.position + ahead] ?? "";
  }

  /** The next word, without its quotes if it has them. */
  word(): string {
    const token = this.tokens[this.position++];
    if (token === undefined) throw new Error("an operand is missing");
    return token.startsWith('"') ? JSON.parse(token) : token;
  }

  number(): number {
    const word = this.word();
    if (!Number.isInteger(Number(word))) throw new Error(`${word} is not an integer`);
    return Number(word);
  }

  accept(keyword: string): boolean {
    if (this.peek() !== keyword) return false;
    this.position++;
    return true;
  }

  expect(keyword: string): void {
    if (!this.accept(keyword)) throw new Error(`expected ${keyword}`);
  }

  /** Reads items up to the end, or up to `keyword`. */
  rest<T>(read: () => T, keyword?: string): T[] {
    const items: T[] = [];
    while (this.more && this.peek() !== keyword) items.push(read());
    return items;
  }

  /** Runs `read`, which must use every word, and names this statement in any error. */
  consume(read: () => void): void {
    try {
      read();
      if (this.position < this.tokens.length) throw new Error(`unexpected ${this.peek()}`);
    } catch (cause) {
      throw new Error(`line ${this.line}, "${this.tokens.join(" ")}": ${(cause as Error).message}`, { cause });
    }
  }
}

export function* statements(source: string): Generator<Statement> {
  for (const [index, line] of source.split("\n").entries()) {
    let tokens: string[] = [];
    for (const token of [...(line.match(TOKEN) ?? []), "|"]) {
      if (token.startsWith("//")) continue;
      const isLabel = tokens.length === 0 && token.endsWith(":");
      if (token !== "|") tokens.push(token);
      if ((token === "|" || isLabel) && tokens.length > 0) {
        yield new Statement(tokens, index + 1);
        tokens = [];
      }
    }
  }
}
