// Counts what a run uses, and stops it before it uses more than it may. It knows nothing of any one VM.
import { Grants } from "./grants.js";
import { ResourceManager } from "./manager.js";
import { PolicyStop } from "./stop.js";

export interface Allowance {
  readonly resource: string;
  /** Infinity: counted, and never refused. */
  readonly allowed: number;
  /** Present for a booked resource: the most that may be granted in all. */
  readonly approve?: number;
}

/** How many of the units that the policy would grant the device does grant, perhaps after asking its user. */
export type Approval = (resource: string, units: number, key: string) => number;

/** One resource's state. Only its meter changes it. */
export class Gauge {
  used = 0;
  /** The most that was in use before any was released. */
  peak = 0;
  granted = 0;
  readonly manager = new ResourceManager();

  constructor(
    readonly index: number,
    readonly allowance: Allowance,
  ) {}

  get left(): number {
    return this.allowance.allowed - this.used;
  }
}

/** Whoever is charged, usually a method. */
export class Account {
  calls = 0;
  /** By gauge index. */
  readonly used: Float64Array;

  constructor(
    readonly name: string,
    resources: number,
  ) {
    this.used = new Float64Array(resources);
  }
}

export class Meter {
  readonly gauges: readonly Gauge[];
  readonly accounts = new Map<string, Account>();
  /** Takes the charges. A VM sets it on each call and return. */
  payer: Account;
  /** Once set, every further charge throws it again, so swallowing the error gains nothing. */
  stopped: PolicyStop | undefined = undefined;

  constructor(
    allowances: readonly Allowance[],
    private readonly approval: Approval = (_, units) => units,
  ) {
    for (const { resource, allowed, approve = 0 } of allowances) {
      if (!(allowed >= 0 && approve >= 0)) throw new RangeError(`the allowance of ${resource} must be at least 0`);
    }
    this.gauges = allowances.map((allowance, index) => new Gauge(index, allowance));
    this.payer = new Account("", allowances.length);
  }

  gauge(resource: string): Gauge {
    const gauge = this.gauges.find(({ allowance }) => allowance.resource === resource);
    if (gauge === undefined) throw new RangeError(`the meter has no resource "${resource}"`);
    return gauge;
  }

  /** `key` tells apart payers that have the same name. */
  account(name: string, key = name): Account {
    const account = this.accounts.get(key) ?? new Account(name, this.gauges.length);
    this.accounts.set(key, account);
    return account;
  }

  /** By resource. For one that is released, such as stack, its peak. */
  get used(): Record<string, number> {
    return Object.fromEntries(
      this.gauges.map(({ allowance, used, peak }) => [allowance.resource, Math.max(used, peak)]),
    );
  }

  private stop(code: string, { allowance: { resource } }: Gauge, reason: string): never {
    this.stopped ??= new PolicyStop(code, `${resource}: ${reason}`, resource);
    throw this.stopped;
  }

  private refuse(gauge: Gauge, amount: number): never {
    if (Number.isNaN(amount)) throw new RangeError(`a charge of ${gauge.allowance.resource} is not a number`);
    const { used, allowance } = gauge;
    this.stop("limit-exceeded", gauge, `${used} used and ${amount} more needed, but the limit is ${allowance.allowed}`);
  }

  /** Call it before the effect. It takes all or, throwing a PolicyStop, nothing. A negative amount is 0. */
  charge(gauge: Gauge, amount: number): void {
    if (this.stopped !== undefined || !(amount <= gauge.left)) this.refuse(gauge, amount);
    if (amount <= 0) return;
    gauge.used += amount;
    (this.payer.used[gauge.index] as number) += amount;
  }

  /** Gives back a resource that is only borrowed, such as stack. */
  release(gauge: Gauge, amount: number): void {
    if (gauge.used > gauge.peak) gauge.peak = gauge.used;
    if (amount > 0) gauge.used = Math.max(gauge.used - amount, 0);
  }

  /**
   * Charges a named resource and, if it is booked, takes the units from those granted for `key`.
   * Returns the refund, which works once, for a call that certainly had no effect.
   */
  consume(gauge: Gauge, amount: number, key = ""): () => void {
    const price = new Grants([[key, amount]]);
    const paid = gauge.manager.split(price);
    if (gauge.allowance.approve !== undefined && !paid.held.includes(price)) {
      this.stop("not-granted", gauge, `${price} is needed, and ${paid.held} is left of what was granted`);
    }
    this.charge(gauge, amount);
    const { payer } = this;
    let owed = price.count(key);
    return () => {
      gauge.manager.join(paid);
      gauge.used -= owed;
      (payer.used[gauge.index] as number) -= owed;
      owed = 0;
    };
  }

  /** Books a block with one approval, and returns the units granted. With `whole`, that is all of them or none. */
  book(gauge: Gauge, request: number, { key = "", whole = false } = {}): number {
    if (this.stopped) throw this.stopped;
    const { resource, approve = 0 } = gauge.allowance;
    const offered = Math.min(request, Math.min(approve, Number.MAX_SAFE_INTEGER) - gauge.granted);
    if (!(offered > 0) || (whole && offered < request)) return 0;
    const units = Math.min(Math.floor(this.approval(resource, offered, key)), offered);
    if (!(units > 0) || (whole && units < request)) return 0;
    gauge.manager.enable((asked) => asked, new Grants([[key, units]]));
    gauge.granted += units;
    return units;
  }
}
