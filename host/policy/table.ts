// Typed reading of TOML values, with errors that name the line.
import { suggestion } from "./nearest.js";
import { inside, mistake, type Place } from "./place.js";

function describe(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (value instanceof Date) return "a date";
  return typeof value === "object" ? "a table" : typeof value === "string" ? `"${value}"` : String(value);
}

export class Item {
  constructor(
    readonly value: unknown,
    readonly place: Place,
  ) {}

  get name(): string {
    return this.place.path.findLast((step) => typeof step === "string") ?? "the policy";
  }

  wrong(wanted: string): never {
    throw mistake(this.place, `${this.name} must be ${wanted}, not ${describe(this.value)}`);
  }

  whole(low = 0, high = Number.MAX_SAFE_INTEGER): number {
    const { value } = this;
    if (typeof value === "number" && Number.isInteger(value) && value >= low && value <= high) return value;
    return this.wrong(`a whole number from ${low} to ${high === Number.MAX_SAFE_INTEGER ? "2^53 - 1" : high}`);
  }

  text(): string {
    return typeof this.value === "string" ? this.value : this.wrong("text in quotes");
  }

  flag(): boolean {
    return typeof this.value === "boolean" ? this.value : this.wrong("true or false");
  }

  oneOf<Choice extends string>(choices: readonly Choice[]): Choice {
    const text = this.text();
    const choice = choices.find((candidate) => candidate === text.trim());
    if (choice !== undefined) return choice;
    throw mistake(this.place, `${this.name} cannot be "${text}"${suggestion(text, choices)}`);
  }

  /** A single value stands for a list of one. */
  list(): Item[] {
    if (!Array.isArray(this.value)) return [this];
    return this.value.map((value, index) => new Item(value, inside(this.place, index)));
  }

  /** With `keys`, any other key is a mistake. */
  table(keys?: readonly string[]): Table {
    if (describe(this.value) !== "a table") this.wrong("a table");
    const table = new Table(this);
    for (const [key, value] of Object.entries(this.value as object)) {
      const place = inside(this.place, key);
      if (keys && !keys.includes(key))
        throw mistake(place, `unknown key "${key}" in ${this.name}${suggestion(key, keys)}`);
      table.items.set(key, new Item(value, place));
    }
    return table;
  }
}

export class Table {
  readonly items = new Map<string, Item>();

  constructor(private readonly whole: Item) {}

  optional(key: string): Item | undefined {
    return this.items.get(key);
  }

  required(key: string): Item {
    const item = this.items.get(key);
    if (item) return item;
    throw mistake(this.whole.place, `${this.whole.name} needs the key "${key}"`);
  }

  list(key: string): Item[] {
    return this.items.get(key)?.list() ?? [];
  }
}
