// The best lower bound on a linear goal that Farkas' lemma gives. Finding invariants asks this some ten thousand
// times for a method, over a dozen rows, where a call into the LP library would cost far more than the answer.
import { constantOf, type Poly } from "./polynomial.js";

const PIVOT_TOLERANCE = 1e-9;
/** Costs reach 2^31, so their rounding errors are larger. */
const COST_TOLERANCE = 1e-5;
const MAX_PIVOTS = 400;
/** From here on the first improving column is taken, which cannot cycle. */
const CAREFUL_PIVOTS = 100;

export interface Combination {
  /** goal >= bound. -Infinity if nothing follows, and Infinity if the facts contradict each other. */
  readonly bound: number;
  /** For each fact. In a contradiction they add up to a negative number. */
  readonly multipliers: readonly number[];
}

/** Minimises the sum of the facts' constants, times multipliers that make their other terms equal the goal's. */
export class Simplex {
  private readonly rows = new Map<number, number>();
  private readonly width: number;
  private readonly start: Float64Array;
  private table: Float64Array;
  /** The column that each row solves for, or -1 while the row is still met by an artificial. */
  private basis: number[] = [];

  constructor(private readonly facts: readonly Poly[]) {
    for (const fact of facts) {
      for (const monomial of fact.keys())
        if (monomial && !this.rows.has(monomial)) this.rows.set(monomial, this.rows.size);
    }
    // The last column is the goal. The last two rows are the cost in artificials, which counts first, and in constants.
    this.width = facts.length + 1;
    this.start = new Float64Array((this.rows.size + 2) * this.width);
    this.table = this.start.slice();
    for (const [column, fact] of facts.entries()) {
      for (const [monomial, value] of fact) {
        this.start[(this.rows.get(monomial) ?? this.rows.size + 1) * this.width + column] = value;
      }
    }
  }

  private at(row: number, column: number): number {
    return this.table[row * this.width + column] as number;
  }

  private addRow(to: number, from: number, factor: number): void {
    const { table, width } = this;
    if (factor === 0) return;
    for (let a = to * width, b = from * width, end = a + width; a < end; a++, b++) {
      table[a] = (table[a] as number) + factor * (table[b] as number);
    }
  }

  private entering(isCareful: boolean): number {
    const costs = this.rows.size;
    let best = -1;
    let [bestFirst, bestSecond] = [0, -COST_TOLERANCE];
    for (let column = 0; column < this.facts.length; column++) {
      const first = Math.abs(this.at(costs, column)) < PIVOT_TOLERANCE ? 0 : this.at(costs, column);
      const second = this.at(costs + 1, column);
      if (first > bestFirst || (first === bestFirst && second >= bestSecond)) continue;
      if (isCareful) return column;
      best = column;
      bestFirst = first;
      bestSecond = second;
    }
    return best;
  }

  private leaving(column: number): number {
    let best = -1;
    let least = Infinity;
    for (let row = 0; row < this.rows.size; row++) {
      if (this.at(row, column) < PIVOT_TOLERANCE) continue;
      const ratio = this.at(row, this.facts.length) / this.at(row, column);
      const isTie = ratio < least + PIVOT_TOLERANCE && (this.basis[row] as number) < (this.basis[best] as number);
      if (ratio >= least - PIVOT_TOLERANCE && !isTie) continue;
      best = row;
      least = ratio;
    }
    return best;
  }

  private combination(bound: number, column: number, sign: number): Combination {
    const multipliers = new Array<number>(this.facts.length).fill(0);
    if (sign < 0) multipliers[column] = 1;
    for (const [row, fact] of this.basis.entries()) if (fact >= 0) multipliers[fact] = sign * this.at(row, column);
    return { bound, multipliers };
  }

  /** Stops at the first bound that reaches `enough`. */
  lowerBound(goal: Poly, enough = Infinity): Combination {
    const [costs, last] = [this.rows.size, this.facts.length];
    this.table.set(this.start);
    this.basis = new Array<number>(costs).fill(-1);
    let isExpressible = true;
    for (const [monomial, value] of goal) {
      const row = this.rows.get(monomial);
      if (row === undefined) isExpressible &&= monomial === 0;
      else this.table[row * this.width + last] = value;
      if (row !== undefined && value < 0) this.addRow(row, row, -2);
    }
    for (let row = 0; row < costs; row++) this.addRow(costs, row, -1);

    for (let pivots = 0; ; pivots++) {
      const isMet = isExpressible && Math.abs(this.at(costs, last)) < COST_TOLERANCE;
      const bound = isMet ? constantOf(goal) + this.at(costs + 1, last) : -Infinity;
      const column = bound >= enough || pivots === MAX_PIVOTS ? -1 : this.entering(pivots >= CAREFUL_PIVOTS);
      if (column < 0) return this.combination(bound, last, 1);
      const row = this.leaving(column);
      if (row < 0) return this.combination(Infinity, column, -1);
      this.addRow(row, row, 1 / this.at(row, column) - 1);
      for (let other = 0; other < costs + 2; other++)
        if (other !== row) this.addRow(other, row, -this.at(other, column));
      this.basis[row] = column;
    }
  }
}
