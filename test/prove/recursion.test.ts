// A call that never returns may not give back credit that was spent before it. Each forgery is held against the meter.
import { describe, expect, it } from "vitest";
import { CREDIT_SCALE, FactKind, Resource } from "../../assembly/format/proofs.js";
import { parsePolicy } from "../../host/policy/index.js";
import { blankContract, type Contract, type Step } from "../../host/prove/contract.js";
import { add, atom, constant, FALSE, type Poly, shift, ZERO } from "../../host/prove/polynomial.js";
import { run } from "../../host/run/index.js";
import { resultOf } from "../checker/support/run.js";
import { Forger } from "./forgeries.js";
import { inputOf, method, platform } from "./support.js";

const ENDLESS = method("()V", "invokestatic T.f()V | return");
const GHOST = atom(1);
const ghosts = (count: number) => add(ZERO, GHOST, count * CREDIT_SCALE);
/** After the call the postcondition is the newest fact, and it is false. */
const ABSURD: Step = { claim: { scale: 0, products: [{ multiplier: 1, factors: [FactKind.Path] }] } };

const limitOn = (resource: string, enforce: string) =>
  `[[limit]]\nentry = "T.f"\n${resource} = 100\nenforce = "${enforce}"`;

function stoppedBy(source: string, resource: string): string | undefined {
  const policy = parsePolicy(limitOn(resource, "meter"));
  return run(inputOf(source), { platform, entry: "T.f", policy }).stop?.resource;
}

describe("a bound that may be negative is refused", () => {
  const falling: [string, Poly, Poly][] = [
    ["a negative coefficient", ghosts(-1), shift(GHOST, 1)],
    ["a ghost with no sign", ghosts(1), shift(GHOST, -1)],
  ];
  describe.each([
    ["instructions", Resource.Instructions],
    ["stack", Resource.Stack],
  ])("on %s", (name, resource) => {
    it.each(falling)("with %s", async (_cause, bound, witness) => {
      const forger = await Forger.open(ENDLESS, limitOn(name, "proof"));
      const callee: Contract = {
        ...blankContract(forger.method(), { resource, safety: 0 }),
        sizes: [ZERO],
        bound,
        postconditions: [FALSE],
        steps: [{ callee: "self" }, { witness }, ABSURD, ABSURD],
      };
      expect(stoppedBy(ENDLESS, name)).toBe(name);
      expect(resultOf(forger.check([], [{ number: 0 }, { callee }, { witness: ZERO }]))).toBe("bad-proof");
    });
  });

  it("on the heap, where it would pay for what its caller has made", async () => {
    const source = method(
      "()V",
      "sipush 1000 | newarray byte | pop | invokestatic T.g()V | return | .method static g()V | invokestatic T.g()V | return",
    );
    const forger = await Forger.open(source, limitOn("heap", "proof"));
    const blank = (name: string) => blankContract(forger.method(name), { resource: Resource.Heap, safety: 0 });
    const bound = constant(-2000 * CREDIT_SCALE);
    const endless: Contract = { ...blank("T.g"), bound, steps: [{ callee: "self" }] };
    const callee: Contract = { ...blank("T.f"), steps: [{ callee: endless }] };
    expect(stoppedBy(source, "heap")).toBe("heap");
    expect(resultOf(forger.check([], [{ number: 0 }, { callee }]))).toBe("bad-proof");
  });
});
