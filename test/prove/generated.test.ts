import fc from "fast-check";
import { expect, it } from "vitest";
import { parsePolicy } from "../../host/policy/index.js";
import { runProver } from "../../host/prove/for-run.js";
import { loadSolver } from "../../host/prove/linear-program.js";
import { run } from "../../host/run/index.js";
import { argumentLists, programs } from "./programs.js";
import { inputOf, platform } from "./support.js";

/** Set both to try more programs than the suite has time for. */
const SEED = Number(process.env.PROOF_SEED ?? 1);
const PROGRAMS = Number(process.env.PROOF_PROGRAMS ?? 16);
const CALLS = 12;

const policy = parsePolicy(`
[defaults]
instructions = 20000
heap = 100000
stack = 300
[resource.sms]
consume = [{ method = "T.send", amount = "arg0 + 1" }]`);

it("no run of a generated program uses more than a checked bound", { timeout: 15_000 * PROGRAMS }, async () => {
  const solver = await loadSolver();
  const compared = { all: 0, exact: 0 };
  for (const [index, source] of fc.sample(programs, { seed: SEED, numRuns: PROGRAMS }).entries()) {
    const input = inputOf(source);
    const options = { platform, policy, entry: "T.f", seconds: 3 };
    const prove = runProver(solver, options);
    for (const args of fc.sample(argumentLists, { seed: SEED + index, numRuns: CALLS })) {
      // The meter is told of no bound, so that it stops a run that a false one would let loose.
      let bounds: Readonly<Record<string, number | null | undefined>> = {};
      const { used, outcome, stop, allowed } = run(input, {
        ...options,
        args,
        prove: (request) => {
          ({ bounds } = prove(request));
          return { bounds: {} };
        },
      });
      expect(outcome, source).not.toBe("refused");
      for (const [resource, bound] of Object.entries(bounds)) {
        if (typeof bound !== "number") continue;
        const needed = stop?.resource === resource ? (allowed[resource] ?? 0) + 1 : used[resource];
        expect(needed, `${resource} for ${JSON.stringify(args)} in\n${source}`).toBeLessThanOrEqual(bound);
        compared.all++;
        if (bound > 0 && needed === bound) compared.exact++;
      }
    }
  }
  if (process.env.PROOF_PROGRAMS) console.log(compared);
  expect(compared.all).toBeGreaterThan(PROGRAMS * CALLS);
  expect(compared.exact).toBeGreaterThan(PROGRAMS);
});
