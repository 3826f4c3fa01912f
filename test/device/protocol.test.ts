// Whatever a terminal does wrong, the card accepts nothing and stays usable.
import { expect, it } from "vitest";
import { Option } from "../../assembly/format/abi.js";
import { CALIBRATION_INSTRUCTIONS, Control, Instruction, Measure, Status } from "../../assembly/format/card.js";
import { Fault } from "../../assembly/format/faults.js";
import { Region } from "../../assembly/format/regions.js";
import { Card, encodeCommand, words } from "../../host/card/card.js";
import { concatenate } from "../../host/card/link.js";
import { runCardSession } from "../../host/card/session.js";
import { buildPlatform, type CardLink, classPathOf, provisionCard } from "../../host/index.js";
import { withDevice } from "../../host/node/index.js";
import { assemble } from "../support/assembler/index.js";
import { describeWith } from "../support/environment.js";
import { DEVICES, FIRMWARE_TOOLS, platform as javaSe, regionsOf, sharedCard, statusOf } from "./support.js";

// A platform of one class keeps the sessions short enough to break at every point.
const { platform } = buildPlatform(assemble(".class public java/lang/Object | .super #0"));
const regions = regionsOf({ classes: assemble(".class A | .method static m()V | return") }, platform);

const SELECT = "00a4040008f050494e484f4c4500";
const GET_RECEIPT = encodeCommand(Instruction.GetReceipt);
const ROOTS = new Uint8Array(64);
const load = (block: number, size = 4) => encodeCommand(Instruction.Load, block, new Uint8Array(size));
const begin = (options: number, ...data: Uint8Array[]) =>
  encodeCommand(Instruction.Begin, options, concatenate(...data));

async function expectAccepts(link: CardLink): Promise<void> {
  expect((await runCardSession(link, regions)).receipt).toBeDefined();
}

/** The commands of a good session, from SELECT to the last SERVE. */
async function recordSession(link: CardLink): Promise<Uint8Array[]> {
  const commands: Uint8Array[] = [];
  const exchange = (command: Uint8Array) => {
    commands.push(command);
    return link.exchange(command);
  };
  await expectAccepts({ exchange });
  return commands.slice(0, -2);
}

const REFUSALS: readonly [string, Uint8Array | string, Status][] = [
  ["an empty message", "", Status.WrongLength],
  ["half a header", "8018", Status.WrongLength],
  ["less data than Lc", "8012000008010203", Status.WrongLength],
  ["more data than Lc", "8012000004010203040506", Status.WrongLength],
  ["an extended length", `80120000000400${"00".repeat(1024)}`, Status.WrongLength],
  ["data for GET RECEIPT", "801800000100", Status.WrongLength],
  ["a LOAD that is not whole words", load(0, 5), Status.WrongLength],
  ["a BEGIN without its roots", begin(0, words(2048, 1, 64, 64)), Status.WrongLength],
  ["an unknown instruction", "80ee0000", Status.UnknownInstruction],
  ["an unknown class", "a0180000", Status.UnknownClass],
  ["another application", "00a4040005a000000001", Status.UnknownApplication],
  ["SELECT of a file", "00a40000023f00", Status.WrongParameters],
  ["SERVE with no session", "801600000100", Status.OutOfOrder],
  ["GET RESPONSE with no session", "00c0000000", Status.OutOfOrder],
  ["a LOAD that skips a block", load(1), Status.OutOfOrder],
  ["a second PROVISION", encodeCommand(Instruction.Provision, 0, new Uint8Array(40)), Status.AlreadyProvisioned],
  [
    "a terminal that allows class path classes",
    begin(Option.ClassPath, words(2048, 1, 64, 64), ROOTS),
    Status.WrongParameters,
  ],
  [
    "a terminal that calls the platform resident",
    begin(Option.ResidentPlatform, words(2048, 1, 64, 64), ROOTS),
    Status.WrongParameters,
  ],
  ["resident code that was not loaded", begin(3, words(2048, 1, 64, 64)), Status.WrongData],
  ["resident lengths that add up to zero", begin(3, words(2048, 1, 2 ** 31, 2 ** 31)), Status.WrongData],
  ["more RAM than the arena", begin(0, words(2052, 1, 64, 64), ROOTS), Status.NoRoom],
];

for (const { name, needs } of DEVICES) {
  describeWith(needs, `the protocol of the ${name} card`, () => {
    const card = sharedCard(name, { platform });

    it.each(REFUSALS)("refuses %s, and drops the receipt", async (_what, command, status) => {
      await expectAccepts(card());
      expect(await statusOf(card(), command)).toBe(status);
      expect(await statusOf(card(), GET_RECEIPT)).toBe(Status.OutOfOrder);
    });

    it("accepts nothing after a reset, a stray command or a wrong length at any point of a session", async () => {
      const commands = await recordSession(card());
      expect(commands.length).toBeGreaterThan(3);
      const disturbances = [
        async () => card().signal(Control.Reset),
        async () => card().signal(Control.PowerOff),
        async () => expect(await statusOf(card(), load(9))).toBe(Status.OutOfOrder),
        async () => expect(await statusOf(card(), "8016000005")).toBe(Status.WrongLength),
        async () => expect(await statusOf(card(), SELECT)).toBe(Status.Done),
      ];
      // Disturbed before BEGIN, a card with no flash has lost nothing that the rest does not bring again.
      const first = name === "qemu" ? 2 : commands.findIndex(([, ins]) => ins === (Instruction.Begin & 0xff)) + 1;
      for (const disturb of disturbances) {
        for (let point = first; point <= commands.length; point++) {
          for (const command of commands.slice(0, point)) expect(await statusOf(card(), command)).toBe(Status.Done);
          await disturb();
          for (const command of commands.slice(point)) expect(await statusOf(card(), command)).not.toBe(Status.Done);
          expect(await statusOf(card(), GET_RECEIPT)).toBe(Status.OutOfOrder);
        }
      }
      await expectAccepts(card());
    });

    it("ends a session at a SERVE of the wrong size, or at an attempt to change the code", async () => {
      const commands = await recordSession(card());
      const intruders = [
        { command: encodeCommand(Instruction.Serve, 0, new Uint8Array(1)), status: Status.WrongLength },
        { command: load(0), status: name === "qemu" ? Status.Done : Status.NoRoom },
      ];
      for (const { command, status } of intruders) {
        for (const earlier of commands.slice(0, -1)) await card().exchange(earlier);
        expect(await statusOf(card(), command)).toBe(status);
        expect(await statusOf(card(), commands.at(-1) as Uint8Array)).toBe(Status.OutOfOrder);
        expect(await statusOf(card(), GET_RECEIPT)).toBe(Status.OutOfOrder);
      }
    });

    it("takes nothing but SELECT after a reset", async () => {
      card().signal(Control.Reset);
      for (const command of [load(0), begin(0, words(2048, 1, 64, 64), ROOTS), GET_RECEIPT])
        expect(await statusOf(card(), command)).toBe(Status.OutOfOrder);
      await expectAccepts(card());
    });

    it("gives its answer to reset in the middle of a session, and goes on", async () => {
      const answers = new Set<string>();
      const exchange = async (command: Uint8Array) => {
        answers.add(Buffer.from(await card().exchange(Uint8Array.of(Control.GetAtr))).toString("hex"));
        return card().exchange(command);
      };
      await expectAccepts({ exchange });
      expect([...answers]).toEqual(["3b870150494e484f4c45df"]);
    });

    it("counts every byte of a session on the link", async () => {
      const sizes: number[] = [];
      const exchange = async (command: Uint8Array) => {
        const response = await card().exchange(command);
        sizes.push(2 + command.length + 2 + response.length);
        return response;
      };
      const { footprint } = await runCardSession({ exchange }, regions);
      const session = sizes.slice(0, -1);
      expect(footprint).toMatchObject({ linkBytes: session.reduce((a, b) => a + b), roundTrips: session.length });
    });

    it("keeps its platform through resets and attempts to provision it again", async () => {
      card().signal(Control.PowerOff);
      expect(await provisionCard(card(), { platform: javaSe, classPath: true })).toBe(false);
      const other = { ...regions, platform: javaSe };
      await expect(runCardSession(card(), other)).rejects.toThrow(/the device's platform has the root [0-9a-f]{64}/);
      await expectAccepts(card());
    });

    it("refuses class path classes, as it was not provisioned for them", async () => {
      const input = { classes: assemble(".class B | .super A"), classpath: classPathOf(assemble(".class A")) };
      const { faults, receipt } = await runCardSession(card(), regionsOf(input, platform));
      expect([faults[0]?.code, receipt]).toEqual([Fault.BadCodeRegion, undefined]);
    });

    it("checks nothing while it is blank, and the host puts the status word in words", () =>
      withDevice(name, {}, async (device) => {
        const blank = new Card(device);
        expect((await blank.select()).trust).toBeUndefined();
        await expect(blank.send(Instruction.Begin)).rejects.toThrow(
          "the device refused BEGIN with status 6984: the card has not been provisioned with a platform",
        );
      }));
  });
}

describeWith(FIRMWARE_TOOLS, "the firmware", () => {
  const card = sharedCard("qemu", { platform, residentPlatform: true });

  it("reads a platform that was locked in its flash, whatever is loaded afterwards", async () => {
    const paged = await runCardSession(card(), regions, { resident: [] });
    const resident = await runCardSession(card(), regions);
    expect(resident.resident).toEqual([Region.Code, Region.Certificate, Region.Platform]);
    expect(resident.footprint.hashedBytes).toBe(regions.code.length);
    expect(resident.receipt).toBeDefined();
    expect(resident.receipt).toEqual(paged.receipt);
  });

  it("counts the instructions of a known loop, and the same work alike each time", async () => {
    const { data } = await new Card(card()).send(Instruction.GetMeasures);
    const counted = Buffer.from(data).readUint32BE(Measure.Calibration);
    expect(Math.abs(counted - CALIBRATION_INSTRUCTIONS)).toBeLessThan(100);
    const count = async () => (await runCardSession(card(), regions)).footprint.deviceInstructions as number;
    expect((await count()) / (await count())).toBeCloseTo(1, 2);
  });
});
