// Resource managers, after Aspinall, Maier and Stark, in MOBIUS deliverable D2.6.
import { Grants } from "./grants.js";
import { PolicyStop } from "./stop.js";

/** Decides what part of a request to grant: a rule, or a question to the user. More than the request is ignored. */
export type Approver = (request: Grants) => Grants;

/** Holds grants. Only `enable` brings new ones in; the other operations move or destroy them. */
export class ResourceManager {
  /** Changed in place, so that an operation takes time by the size of its argument. */
  readonly #counts = new Map<string, number>();

  get held(): Grants {
    return new Grants(this.#counts);
  }

  #heldFor(keys: Grants): Grants {
    return new Grants(keys.entries().map(([key]) => [key, this.#counts.get(key) ?? 0]));
  }

  #replace(keys: Grants, counts: Grants): void {
    for (const [key] of keys.entries()) {
      if (counts.count(key) > 0) this.#counts.set(key, counts.count(key));
      else this.#counts.delete(key);
    }
  }

  #add(grants: Grants): void {
    this.#replace(grants, this.#heldFor(grants).plus(grants));
  }

  /** Adds what the approver grants of the request, and returns the rest, which is denied. */
  enable(approver: Approver, request: Grants): Grants {
    const granted = request.intersect(approver(request));
    this.#add(granted);
    return request.minus(granted);
  }

  /** Moves as much of `bound` as is held into a new manager. */
  split(bound: Grants): ResourceManager {
    const held = this.#heldFor(bound);
    const part = new ResourceManager();
    part.#add(held.intersect(bound));
    this.#replace(bound, held.minus(part.held));
    return part;
  }

  /** Moves all that `other` holds here. Joining itself changes nothing, and nor does an overflow, which throws. */
  join(other: ResourceManager): void {
    if (other === this) return;
    this.#add(other.held);
    other.clear();
  }

  clear(): void {
    this.#counts.clear();
  }

  assertEmpty(): void {
    if (this.#counts.size > 0) throw new PolicyStop("grants-left", `grants are left over: ${this.held}`);
  }

  assertAtLeast(needed: Grants): void {
    const held = this.#heldFor(needed);
    if (!held.includes(needed)) throw new PolicyStop("not-granted", `${needed} is needed, and ${held} is booked`);
  }

  /** Pays for an action, then runs it. The price comes back only for an error that `hadNoEffect` vouches for. */
  guard<T>(price: Grants, action: () => T, hadNoEffect: (error: unknown) => boolean = () => false): T {
    this.assertAtLeast(price);
    const paid = this.split(price);
    try {
      return action();
    } catch (error) {
      if (hadNoEffect(error)) this.join(paid);
      throw error;
    }
  }
}
