// Resource proofs of the example programs: each one's size, the time to infer it, and what it adds to a check.
import { readFileSync } from "node:fs";
import { certifyWithPolicy, check, checkWithPolicy, type Input } from "../host/index.js";
import { checkOnDevice, checkOnDeviceWithPolicy, loadInputs } from "../host/node/index.js";
import { parsePolicy } from "../host/policy/parse.js";
import type { Policy } from "../host/policy/policy.js";
import { loadSolver } from "../host/prove/linear-program.js";
import { platform, type Row, type Table } from "./measure.js";

async function measure(input: Input, policy: Policy, onCard: boolean): Promise<Row> {
  const name = policy.limits.map(({ entry }) => `${entry.owner.replace(/.*\//, "")}.${entry.name}`).join();
  const start = performance.now();
  const { report, certificate } = await certifyWithPolicy(input, { platform, policy });
  const milliseconds = Math.round(performance.now() - start);
  if (!certificate) throw new Error(`${name} is ${report.verdict}`);
  const both = checkWithPolicy(input, certificate, { platform, policy }).footprint;
  const types = check(input, certificate, { platform }).footprint;
  const row = [name, report.sizes.proofBytes ?? 0, milliseconds, both.ramBytes, both.linkBytes - types.linkBytes];
  if (!onCard) return row;
  const card = { platform, device: "qemu" } as const;
  const proved = await checkOnDeviceWithPolicy(input, certificate, { ...card, policy });
  const typed = await checkOnDevice(input, certificate, card);
  if (proved.verdict !== "accepted") throw new Error(`${name} is ${proved.verdict} on the card`);
  const instructions = (proved.footprint.deviceInstructions ?? 0) - (typed.footprint.deviceInstructions ?? 0);
  return [...row, instructions, proved.footprint.deviceRamBytes ?? 0];
}

/** Each limit is proved alone, for its own class. `onCard` needs the tools that build and run the firmware. */
export async function proofs(onCard = true): Promise<Table[]> {
  await loadSolver();
  const rows: Row[] = [];
  const examples = parsePolicy(readFileSync("examples/bounds/policy.toml"));
  for (const limit of examples.limits) {
    const input = loadInputs([`examples/bounds/classes/${limit.entry.owner}.class`]);
    rows.push(await measure(input, { ...examples, limits: [limit] }, onCard));
  }
  const messenger = loadInputs(["Alerts", "Radio"].map((name) => `examples/classes/demo/${name}.class`));
  rows.push(await measure(messenger, parsePolicy(readFileSync("examples/policies/messenger-proved.toml")), onCard));
  const heading = ["Entry", "Proof bytes", "Certify, ms", "Arena bytes", "More link bytes, all paged"];
  const ofCard = onCard ? ["More Cortex-M0 instructions", "Device RAM bytes"] : [];
  return [{ title: "Resource proofs", heading: [...heading, ...ofCard], rows }];
}
