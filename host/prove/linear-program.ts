// Linear programs for the HiGHS solver, which is loaded when the first proof is wanted.
import type { Highs } from "highs";
import type { Poly } from "./polynomial.js";

export type Solver = Highs;

let loading: Promise<Solver> | undefined;

export function loadSolver(): Promise<Solver> {
  loading ??= import("highs").then((module) => (module.default as unknown as () => Promise<Solver>)());
  return loading;
}

interface Column {
  readonly cost: number;
  readonly isWhole: boolean;
  readonly entries: Map<number, number>;
}

/** One row for each monomial of a polynomial that must come to a number that is not negative. */
export type Identity = Map<number, number>;

/** Minimises a cost over unknowns that are not negative. */
export class LinearProgram {
  private readonly columns: Column[] = [];
  private readonly lower: number[] = [];
  private readonly isEquation: boolean[] = [];

  unknown(cost: number, isWhole = false): number {
    return this.columns.push({ cost, isWhole, entries: new Map() }) - 1;
  }

  private rowFor(identity: Identity, monomial: number): number {
    const known = identity.get(monomial);
    if (known !== undefined) return known;
    identity.set(monomial, this.lower.length);
    this.isEquation.push(monomial !== 0);
    return this.lower.push(0) - 1;
  }

  /** Adds `factor` times a polynomial, and times an unknown if one is given. */
  add(identity: Identity, polynomial: Poly, factor: number, unknown?: number): void {
    const entries = unknown === undefined ? undefined : this.columns[unknown]?.entries;
    for (const [monomial, coefficient] of polynomial) {
      const row = this.rowFor(identity, monomial);
      if (entries) entries.set(row, (entries.get(row) ?? 0) + factor * coefficient);
      else this.lower[row] = (this.lower[row] ?? 0) - factor * coefficient;
    }
  }

  /** The unknowns, or undefined if there is no solution or none was found in time. */
  solve(highs: Solver, seconds: number, inWholeNumbers = false): Float64Array | undefined {
    const { columns, lower } = this;
    const entries = columns.map((column) => [...column.entries].filter(([, value]) => value !== 0));
    const starts = [0];
    for (const { length } of entries) starts.push((starts.at(-1) ?? 0) + length);
    const size = { numCols: columns.length, numRows: lower.length };
    const flat = entries.flat();
    const { integer, continuous } = highs.constants.variableType;
    const data = {
      ...size,
      colCost: columns.map(({ cost }) => cost),
      colLower: columns.map(() => 0),
      colUpper: columns.map(() => highs.infinity),
      rowLower: lower,
      rowUpper: lower.map((value, row) => (this.isEquation[row] ? value : highs.infinity)),
      matrix: {
        ...size,
        format: "csc" as const,
        starts,
        indices: flat.map(([row]) => row),
        values: flat.map(([, x]) => x),
      },
      integrality: inWholeNumbers ? columns.map(({ isWhole }) => (isWhole ? integer : continuous)) : undefined,
    };
    const model = highs.createModel();
    try {
      model.options.set({ output_flag: false, time_limit: Math.max(seconds, 0.001), mip_rel_gap: 0.05 });
      model.passModel(data);
      model.run();
      return model.getModelStatus() === highs.constants.modelStatus.optimal ? model.getSolution().colValue : undefined;
    } catch (error) {
      // Numbers that are too far apart for the solver are one more way to have no solution.
      if (error instanceof highs.errors.HighsError) return undefined;
      throw error;
    } finally {
      model.dispose();
    }
  }
}
