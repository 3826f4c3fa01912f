// The commands of the card protocol, as a terminal sends them.
import { Option, ReceiptField } from "../../assembly/format/abi.js";
import {
  AID_HIGH,
  AID_LOW,
  CALIBRATION_INSTRUCTIONS,
  CardInfo,
  CHUNK_SIZE,
  FRAME_HEADER_SIZE,
  Instruction,
  LAST_BLOCK_NUMBER,
  Measure,
  PROTOCOL_VERSION,
  Provisioning,
  SELECT_BY_NAME,
  Status,
} from "../../assembly/format/card.js";
import { PAGE_SHIFT } from "../../assembly/format/regions.js";
import { viewOf } from "../load/bytes.js";
import type { Platform } from "../platform/image.js";
import { FIRMWARES, type Firmware } from "./jobs.js";
import { type CardLink, concatenate, DeviceError } from "./link.js";
import { explainStatus } from "./status.js";

/** What a card trusts. It is fixed once, before the card meets a terminal. */
export interface Trust {
  readonly platform: Platform;
  /** Whether code may come with class path classes, which are relied on and not judged. Default: false. */
  readonly classPath?: boolean;
  /** Whether the card keeps the platform image in its flash, and not only its root. Default: false. */
  readonly residentPlatform?: boolean;
  /** The digest of a policy. The card then gives a receipt only for code that is proved to keep to it. */
  readonly policyDigest?: Uint8Array;
}

export interface CardDescription {
  readonly job: number;
  readonly arenaSize: number;
  /** Bytes of flash for code and certificate. */
  readonly room: number;
  /** Absent on a blank card. */
  readonly trust?: {
    readonly platformRoot: Uint8Array;
    readonly classPath: boolean;
    readonly residentPlatform: boolean;
    readonly policyDigest?: Uint8Array;
  };
}

export interface Measures {
  readonly ramBytes: number;
  /** All of the device's RAM that was used: static data, which holds the arena, and the deepest stack. */
  readonly deviceRamBytes?: number;
  readonly flashBytes?: number;
  /** Executed outside the link's driver. Absent unless the device counted a loop of known length rightly. */
  readonly deviceInstructions?: number;
}

export interface Response {
  readonly data: Uint8Array;
  readonly status: number;
}

const NO_DATA: Uint8Array = new Uint8Array();
/** Reading the counter takes a few instructions itself. */
const CALIBRATION_TOLERANCE = CALIBRATION_INSTRUCTIONS / 1000;

export function words(...values: readonly number[]): Uint8Array {
  const bytes = new Uint8Array(4 * values.length);
  for (const [index, value] of values.entries()) viewOf(bytes).setUint32(4 * index, value);
  return bytes;
}

/** The bytes that a region takes in a card's flash, which is written by the word. */
export function storedSize(region: Uint8Array): number {
  return Math.ceil(region.length / 4) * 4;
}

export function encodeCommand(instruction: number, parameters = 0, data = NO_DATA): Uint8Array {
  const body = data.length > 0 ? [Uint8Array.of(data.length), data] : [];
  const le = instruction === Instruction.Load || instruction === Instruction.Provision ? [] : [Uint8Array.of(0)];
  return concatenate(words((instruction << 16) | parameters), ...body, ...le);
}

function requireSize(data: Uint8Array, size: number, what: string): DataView {
  if (data.length < size) throw new DeviceError(`the device's ${what} is cut short`);
  return viewOf(data);
}

export class Card {
  /** Every byte in both directions, with APDU headers, status words and each message's length. */
  linkBytes = 0;
  roundTrips = 0;

  constructor(private readonly link: CardLink) {}

  /** Throws if the card refuses. */
  async send(instruction: Instruction, parameters = 0, data = NO_DATA): Promise<Response> {
    const command = encodeCommand(instruction, parameters, data);
    const response = await this.link.exchange(command);
    this.linkBytes += command.length + response.length + 2 * FRAME_HEADER_SIZE;
    this.roundTrips++;
    const status = requireSize(response, 2, "response").getUint16(response.length - 2);
    if (status === Status.Done || status === Status.MoreEvents) return { data: response.subarray(0, -2), status };
    const name = Instruction[instruction].replace(/\B[A-Z]/g, " $&").toUpperCase();
    throw new DeviceError(`the device refused ${name} with status ${explainStatus(status)}`);
  }

  async select(): Promise<CardDescription> {
    const { data } = await this.send(Instruction.Select, SELECT_BY_NAME, words(AID_HIGH, AID_LOW));
    const view = requireSize(data, CardInfo.Provisioning, "answer to SELECT");
    if (data[CardInfo.Version] !== PROTOCOL_VERSION || data[CardInfo.PageShift] !== PAGE_SHIFT)
      throw new DeviceError("the device was built from another version of Pinhole; build it again");
    const card = {
      job: view.getUint16(CardInfo.Job),
      arenaSize: view.getUint32(CardInfo.ArenaSize),
      room: view.getUint32(CardInfo.Room),
    };
    const record = data.subarray(CardInfo.Provisioning);
    if (record.length === 0) return card;
    const options = requireSize(record, Provisioning.Size, "answer to SELECT").getUint32(Provisioning.Options);
    if (options & Option.Policy) requireSize(record, Provisioning.SizeWithPolicy, "answer to SELECT");
    const trust = {
      platformRoot: record.slice(Provisioning.PlatformRoot, Provisioning.Size),
      classPath: (options & Option.ClassPath) !== 0,
      residentPlatform: (options & Option.ResidentPlatform) !== 0,
      ...((options & Option.Policy) !== 0 && {
        policyDigest: record.slice(Provisioning.PolicyDigest, Provisioning.SizeWithPolicy),
      }),
    };
    return { ...card, trust };
  }

  /** Writes regions to the card's flash, one after another. */
  async load(regions: readonly Uint8Array[], onBlock?: (done: number, total: number) => void): Promise<void> {
    const bytes = concatenate(
      ...regions.flatMap((region) => [region, new Uint8Array(storedSize(region) - region.length)]),
    );
    for (let at = 0, block = 0; at < bytes.length; at += CHUNK_SIZE, block = (block % LAST_BLOCK_NUMBER) + 1) {
      onBlock?.(at, bytes.length);
      await this.send(Instruction.Load, block, bytes.subarray(at, at + CHUNK_SIZE));
    }
  }

  async receipt(): Promise<Uint8Array> {
    const { data } = await this.send(Instruction.GetReceipt);
    requireSize(data, ReceiptField.Size, "receipt");
    return data.slice();
  }

  async measures(): Promise<Measures> {
    const { data } = await this.send(Instruction.GetMeasures);
    const view = requireSize(data, Measure.RamBytes, "answer to GET MEASURES");
    const ramBytes = view.getUint32(Measure.ArenaBytes);
    if (data.length < Measure.Size) return { ramBytes };
    const isCalibrated =
      Math.abs(view.getUint32(Measure.Calibration) - CALIBRATION_INSTRUCTIONS) <= CALIBRATION_TOLERANCE;
    return {
      ramBytes,
      deviceRamBytes: view.getUint32(Measure.RamBytes),
      flashBytes: view.getUint32(Measure.FlashBytes),
      ...(isCalibrated && { deviceInstructions: Number(view.getBigUint64(Measure.Instructions)) }),
    };
  }
}

export function requireJob(card: CardDescription, job: number): void {
  if (card.job !== job) throw new DeviceError(`the device has the checker for job ${card.job}, not for job ${job}`);
}

/**
 * Fixes what a blank card trusts, for good. Returns false, and changes nothing, if the card is not blank.
 * With `job`, a blank card that has another checker is refused and stays blank.
 */
export async function provisionCard(link: CardLink, trust: Trust, job?: Firmware): Promise<boolean> {
  const card = new Card(link);
  const description = await card.select();
  if (description.trust) return false;
  if (job) requireJob(description, FIRMWARES[job]);
  const { region, root } = trust.platform;
  if (trust.residentPlatform) {
    requireRoom("the platform image", storedSize(region), description.room);
    await card.load([region]);
  }
  const options = (trust.classPath ? Option.ClassPath : 0) | (trust.residentPlatform ? Option.ResidentPlatform : 0);
  const [policy, digest] = trust.policyDigest ? [Option.Policy, trust.policyDigest] : [0, new Uint8Array()];
  await card.send(Instruction.Provision, 0, concatenate(words(options | policy, region.length), root, digest));
  return true;
}

export function requireRoom(what: string, size: number, room: number): void {
  if (size <= room) return;
  throw new DeviceError(`${what} cannot be resident: it takes ${size} bytes of flash, and the device has ${room} free`);
}
