// Random sequences of commands, held against a model of when a card may have a receipt.
import { expect, it } from "vitest";
import { Control, Instruction, Status } from "../../assembly/format/card.js";
import { Region } from "../../assembly/format/regions.js";
import { Card, encodeCommand } from "../../host/card/card.js";
import { type CardSessionOptions, runCardSession } from "../../host/card/session.js";
import { runSession } from "../../host/check/session.js";
import { buildPlatform, type CardLink } from "../../host/index.js";
import type { Regions } from "../../host/terminal/terminal.js";
import { flipped } from "../checker/support/liar.js";
import { wideMethod } from "../checker/support/samples.js";
import { assemble } from "../support/assembler/index.js";
import { describeWith } from "../support/environment.js";
import { Random } from "../support/mutate/random.js";
import { DEVICES, regionsOf, sharedCard, statusOf } from "./support.js";

const { platform } = buildPlatform(assemble(".class public java/lang/Object | .super #0"));
const SOURCES = [
  ".class A | .method static m()V | return",
  ".class A | .method static m()V | pop | return",
  wideMethod(400),
];
const PROGRAMS = SOURCES.map((source) => regionsOf({ classes: assemble(source) }, platform));
const GET_RECEIPT = encodeCommand(Instruction.GetReceipt);
const ROUNDS = 60;

/** The commands of a session, up to its last event. */
async function record(link: CardLink, regions: Regions, options: CardSessionOptions) {
  const commands: Uint8Array[] = [];
  const exchange = (command: Uint8Array) => {
    commands.push(command);
    return link.exchange(command);
  };
  const { receipt } = await runCardSession({ exchange }, regions, options);
  return { receipt, commands: commands.slice(0, receipt ? -2 : -1) };
}

for (const { name, needs } of DEVICES) {
  describeWith(needs, `the ${name} card, given spliced and damaged sessions`, () => {
    const card = sharedCard(name, { platform });

    it("has a receipt only for good code, keeps its platform, and then checks as in process", async () => {
      const random = new Random(1);
      const pick = <Item>(items: readonly Item[]) => items[random.below(items.length)] as Item;
      const residencies = name === "qemu" ? [[], [Region.Code], [Region.Code, Region.Certificate]] : [[]];
      const sessions = [];
      for (const regions of PROGRAMS)
        for (const resident of residencies) sessions.push(await record(card(), regions, { resident }));
      const receipts = sessions.flatMap(({ receipt }) => (receipt ? [Buffer.from(receipt).toString("hex")] : []));
      const before = await new Card(card()).select();
      let given = 0;

      for (let round = 0; round < ROUNDS; round++) {
        const { commands } = pick(sessions);
        for (const command of commands) {
          const mishap = random.below(3 * commands.length);
          if (mishap === 0) card().signal(pick([Control.PowerOff, Control.PowerOn, Control.Reset] as const));
          if (mishap === 1) await card().exchange(pick(pick(sessions).commands));
          if (mishap === 2)
            await card().exchange(Uint8Array.from({ length: 2 + random.below(300) }, () => random.below(256)));
          if (mishap === 3) break;
          // Damaged resident code is other code, which may well be good.
          const isLoad = command[1] === (Instruction.Load & 0xff);
          await card().exchange(mishap === 4 ? flipped(command, random.below(isLoad ? 5 : command.length)) : command);
        }
        const response = Buffer.from(await card().exchange(GET_RECEIPT));
        if (response.length === 2) expect(await statusOf(card(), GET_RECEIPT)).toBe(Status.OutOfOrder);
        else expect(receipts).toContain(response.subarray(0, -2).toString("hex"));
        if (response.length > 2) given++;
        if (round % 4 > 0) continue;
        const [regions, resident] = [pick(PROGRAMS), pick(residencies)];
        const { faults, receipt } = runSession(regions, { ram: 2048, resident });
        expect(await runCardSession(card(), regions, { resident })).toMatchObject({ faults, receipt });
      }
      expect(given).toBeGreaterThan(0);
      expect(await new Card(card()).select()).toEqual(before);
    });
  });
}
