// Whatever a device answers, the host gives a verdict that the answers support, or an error that blames the device.
import { createHash } from "node:crypto";
import { describe, expect, it } from "vitest";
import { RECEIPT_MAGIC, ReceiptField } from "../../assembly/format/abi.js";
import { Instruction, Status } from "../../assembly/format/card.js";
import { Fault } from "../../assembly/format/faults.js";
import { words } from "../../host/card/card.js";
import { concatenate } from "../../host/card/link.js";
import { MAX_RAM } from "../../host/check/session.js";
import { type CardLink, codeRegion, DeviceError, provisionCard, verifyOnCard } from "../../host/index.js";
import { withDevice } from "../../host/node/index.js";
import { flipped } from "../checker/support/liar.js";
import { GOOD } from "../cli/pinhole.js";
import { platform } from "./support.js";

const input = { classes: [{ path: "Good.class", bytes: GOOD }] };
const code = codeRegion(input, { platform });
const RECEIPT = concatenate(
  words(RECEIPT_MAGIC),
  code.subarray(4, 16),
  createHash("sha256").update(code).digest(),
  platform.root,
  new Uint8Array(32),
);
const hex = (text: string) => Buffer.from(text, "hex");
const fault = (...fields: number[]) =>
  `04${Buffer.from(Int32Array.from({ length: 7 }, (_, at) => fields[at] ?? 0).buffer).toString("hex")}`;
const BAD_HINT = fault(Fault.BadHint);

/** A provisioned card that answers BEGIN, SERVE and GET RESPONSE with the same events each time. */
function mock(events: string, { status = Status.Done, receipt = RECEIPT, arena = 2048 } = {}): CardLink {
  const answers = new Map<number, Uint8Array>([
    [Instruction.Select, concatenate(hex("6f36853401070001"), words(arena, 0, 0, 0), platform.root)],
    [Instruction.GetReceipt, receipt],
    [Instruction.GetMeasures, words(0)],
  ]);
  const ofSession = concatenate(hex(events), words(status).subarray(2));
  let commands = 0;
  return {
    async exchange(command) {
      if (++commands > 200_000) throw new Error("the host never gives up");
      const answer = answers.get(Buffer.from(command).readUint16BE());
      return answer ? concatenate(answer, hex("9000")) : ofSession;
    },
  };
}

async function expectBlamed(link: CardLink, message: string): Promise<void> {
  const run = verifyOnCard(link, input, { platform });
  await expect(run).rejects.toThrow(message);
  await expect(run).rejects.toBeInstanceOf(DeviceError);
}

describe("a misbehaving device", () => {
  it("is believed where it keeps to the protocol", async () => {
    expect((await verifyOnCard(mock("010203"), input, { platform })).verdict).toBe("accepted");
    expect((await verifyOnCard(mock(`01${BAD_HINT}00`), input, { platform })).verdict).toBe("rejected");
  });

  it.each([
    [ReceiptField.Magic, "is not a Pinhole receipt"],
    [ReceiptField.Version, "is for other code"],
    [ReceiptField.ClassCount + 3, "is for other code"],
    [ReceiptField.CodeDigest, "is for other code"],
    [ReceiptField.PlatformRoot, "is for another platform"],
    [ReceiptField.Size - 1, "is for another policy"],
  ])("gets no verdict for a receipt that differs at byte %i", (at, message) =>
    expectBlamed(mock("010203", { receipt: flipped(RECEIPT, at) }), message),
  );

  it.each([
    ["a receipt and no steps", "03"],
    ["a unit accepted in place of a class loaded", "020203"],
    ["a unit accepted though a class was not loaded", `${BAD_HINT}0200`],
    ["a receipt after a fault", `01${BAD_HINT}03`],
    ["a receipt after a refusal", `01${BAD_HINT}0003`],
    ["a fault after the receipt", `010203${BAD_HINT}`],
    ["a refusal with no fault", "0100"],
  ])("gets no verdict for %s", (_what, events) => expectBlamed(mock(events), "broke the card protocol"));

  it.each([
    ["empty responses", "", Status.MoreEvents, "broke the card protocol"],
    ["steps", "01", Status.MoreEvents, "broke the card protocol"],
    ["new swap regions", "0500".repeat(127), Status.MoreEvents, "stalled"],
    ["requests for a page", "80000000", Status.Done, "stalled"],
  ])("is given up after endless %s", (_what, events, status, message) =>
    expectBlamed(mock(events, { status }), message),
  );

  it.each([
    fault(Fault.BadFlags, 0, 2 ** 31 - 1, -1, 2 ** 31 - 1, 2 ** 31 - 1, 2 ** 30),
    fault(Fault.Unprovable, 0, 0, -1, 0, 0, 99),
  ])("has its refusal reported, whatever the numbers of the fault", async (event) => {
    const { verdict, units } = await verifyOnCard(mock(`01${event}00`), input, { platform });
    expect([verdict, units[0]?.faults[0]?.message]).toEqual(["rejected", expect.stringMatching(/\w/)]);
  });

  it("cannot make the host rehearse in an arena of any size", async () => {
    const card = mock("010203", { arena: 2 * MAX_RAM });
    let ram = 0;
    const exchange = (command: Uint8Array) => {
      if (Buffer.from(command).readUint16BE() === Instruction.Begin) ram = Buffer.from(command).readUint32BE(5);
      return card.exchange(command);
    };
    await verifyOnCard({ exchange }, input, { platform });
    expect(ram).toBe(MAX_RAM);
  });
});

it("a card with a policy and no resource checker is named as such", () =>
  withDevice("wasm", { job: "class" }, async (device) => {
    await provisionCard(device, { platform, policyDigest: new Uint8Array(32) });
    await expectBlamed(device, "needs the `policy` firmware");
  }));
