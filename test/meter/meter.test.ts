import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Grants, Meter, PolicyStop, ResourceManager } from "../../host/meter/index.js";

const KEYS = ["a", "b"];
const grants = fc
  .array(fc.tuple(fc.constantFrom(...KEYS), fc.integer({ min: -3, max: 6 })))
  .map((entries) => new Grants(entries));

function holding(counts: Record<string, number>): ResourceManager {
  const manager = new ResourceManager();
  manager.enable((request) => request, Grants.of(counts));
  return manager;
}

describe("resource managers", () => {
  it("never hold or spend more than was granted, whatever is done with them", () => {
    const action = fc.constantFrom("enable", "split", "join", "clear", "use", "fail", "refund");
    const steps = fc.array(fc.tuple(action, fc.nat(), fc.nat(), grants, grants), { maxLength: 60, size: "max" });
    const property = fc.property(steps, (script) => {
      const managers = [new ResourceManager()];
      let [granted, gone] = [Grants.NONE, Grants.NONE];
      for (const [what, first, second, amount, approved] of script) {
        const manager = managers[first % managers.length];
        if (what === "enable") granted = granted.plus(amount.minus(manager.enable(() => approved, amount)));
        else if (what === "split") managers.push(manager.split(amount));
        else if (what === "join") manager.join(managers[second % managers.length]);
        else if (what === "clear") {
          gone = gone.plus(manager.held);
          manager.clear();
        } else {
          const act = () => {
            if (what !== "refund") gone = gone.plus(amount);
            if (what !== "use") throw what;
          };
          try {
            manager.guard(amount, act, (error) => error === "refund");
          } catch (error) {
            if (error !== what) expect(error).toBeInstanceOf(PolicyStop);
          }
        }
        const total = managers.reduce((sum, { held }) => sum.plus(held), gone);
        expect(KEYS.map((key) => total.count(key))).toEqual(KEYS.map((key) => granted.count(key)));
      }
    });
    fc.assert(property, { seed: 1 });
  });

  it("grant no more than was asked, and return what is denied", () => {
    const manager = new ResourceManager();
    const denied = manager.enable(() => Grants.of({ a: 9, b: 1, c: 9 }), Grants.of({ a: 2, b: 3 }));
    expect([`${manager.held}`, `${denied}`]).toEqual(['2 for "a", 1 for "b"', '2 for "b"']);
  });

  it("assert that they are empty, or hold enough", () => {
    const manager = holding({ a: 2, b: -5 });
    manager.assertAtLeast(Grants.of({ a: 2 }));
    expect(() => manager.assertAtLeast(Grants.of({ a: 3 }))).toThrow(PolicyStop);
    expect(() => manager.assertEmpty()).toThrow('2 for "a"');
    manager.clear();
    manager.assertEmpty();
  });

  it("keep an infinite count until all of it is moved", () => {
    const manager = holding({ a: Infinity });
    expect([manager.split(Grants.of({ a: 5 })).held.count("a"), manager.held.count("a")]).toEqual([5, Infinity]);
    expect([manager.split(manager.held).held.count("a"), manager.held.count("a")]).toEqual([Infinity, 0]);
  });

  it("refuse an overflow, a fraction and NaN, and change nothing", () => {
    const [full, other] = [holding({ a: Number.MAX_SAFE_INTEGER }), holding({ b: 1, a: 1 })];
    expect(() => full.join(other)).toThrow(RangeError);
    expect([full.held.count("b"), other.held.count("a")]).toEqual([0, 1]);
    for (const a of [0.5, Number.NaN]) expect(() => Grants.of({ a })).toThrow(RangeError);
  });
});

describe("the meter", () => {
  it("lets through no more than the limit, the approval and each key's grants, even if stops are swallowed", () => {
    const step = fc.tuple(
      fc.constantFrom("book", "book", "use", "refund"),
      fc.constantFrom(...KEYS),
      fc.integer({ min: -4, max: 4 }),
    );
    const property = fc.property(
      fc.nat(20),
      fc.nat(20),
      fc.array(step, { maxLength: 40, size: "max" }),
      (allowed, approve, script) => {
        const meter = new Meter([{ resource: "sms", allowed, approve }], () => 1000);
        const gauge = meter.gauge("sms");
        const left: Record<string, number> = { a: 0, b: 0 };
        let sent = 0;
        for (const [what, key, amount] of script) {
          const wasStopped = meter.stopped !== undefined;
          try {
            if (what === "book") left[key] += meter.book(gauge, amount, { key });
            else {
              const refund = meter.consume(gauge, amount, key);
              const effect = what === "use" ? Math.max(amount, 0) : 0;
              if (what === "refund") for (const _ of [1, 2]) refund();
              left[key] -= effect;
              sent += effect;
            }
            expect(wasStopped).toBe(false);
          } catch (error) {
            if (!(error instanceof PolicyStop)) throw error;
          }
          expect(left[key]).toBeGreaterThanOrEqual(0);
        }
        expect(meter.used.sms).toBe(sent);
        expect(sent).toBeLessThanOrEqual(Math.min(allowed, gauge.granted));
        expect(gauge.granted).toBeLessThanOrEqual(approve);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("reports the peak of what is released, and refuses a charge that is no number", () => {
    const meter = new Meter([{ resource: "stack", allowed: 5 }]);
    const gauge = meter.gauge("stack");
    meter.charge(gauge, 5);
    meter.release(gauge, 9);
    meter.charge(gauge, 2);
    expect([meter.used.stack, gauge.left]).toEqual([5, 3]);
    expect(() => meter.charge(gauge, Number.NaN)).toThrow(RangeError);
  });
});
