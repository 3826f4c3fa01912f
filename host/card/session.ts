// Runs a checker on a card, playing the terminal. The counterpart of host/check/session.ts, with the same outcome.
import { Option, Step } from "../../assembly/format/abi.js";
import { Instruction, Status } from "../../assembly/format/card.js";
import { CodeHeader, Region } from "../../assembly/format/regions.js";
import {
  DEFAULT_FUEL,
  type Footprint,
  MAX_RAM,
  type Outcome,
  rehearsedTerminal,
  runSession,
  type SessionOptions,
} from "../check/session.js";
import { toHex } from "../format/merkle.js";
import { readUint } from "../format/records.js";
import type { OnProgress } from "../progress.js";
import { type Regions, regionBytes, type Terminal } from "../terminal/terminal.js";
import { Card, type CardDescription, type Measures, requireJob, requireRoom, storedSize, words } from "./card.js";
import { Conversation } from "./conversation.js";
import { EventReader } from "./events.js";
import { jobNumbered } from "./jobs.js";
import { type CardLink, concatenate, DeviceError } from "./link.js";
import { requireReceiptFor } from "./receipt.js";

export interface CardSessionOptions {
  /** Default: the card's whole arena. */
  readonly ram?: number;
  /** Default: the code if it fits the card's flash, the certificate if it then fits, the platform if it is there. */
  readonly resident?: readonly Region[];
  readonly fuel?: number;
  readonly swap?: boolean;
  /** The digest of the policy that the card must have. */
  readonly policyDigest?: Uint8Array;
  /** Stands between the card and the terminal, to watch or to lie. */
  readonly intercept?: (terminal: Terminal) => Terminal;
  readonly onProgress?: OnProgress;
}

/** Here `linkBytes` and `roundTrips` count every APDU from SELECT to the receipt. */
export type DeviceFootprint = Footprint & Measures;

export interface CardOutcome extends Outcome {
  readonly footprint: DeviceFootprint;
  readonly resident: readonly Region[];
}

const LOADABLE = [Region.Code, Region.Certificate];

function requireSuitable(card: CardDescription, regions: Regions, options: CardSessionOptions): void {
  const { ram = 0, resident, policyDigest } = options;
  requireJob(card, readUint(regions.code, CodeHeader.Version + 2, 2));
  if (ram > card.arenaSize)
    throw new DeviceError(`the device's arena has ${card.arenaSize} bytes, so it cannot give the checker ${ram}`);
  if (!card.trust) throw new DeviceError("the device has not been provisioned with a platform");
  const [own, given] = [toHex(card.trust.platformRoot), toHex(regions.platform.root)];
  if (own !== given)
    throw new DeviceError(`the device's platform has the root ${own}, and the image given has ${given}`);
  const policy = card.trust.policyDigest ? `the policy ${toHex(card.trust.policyDigest)}` : "no policy";
  if (policyDigest && !policy.endsWith(toHex(policyDigest)))
    throw new DeviceError(`the device has ${policy}, and the policy given is ${toHex(policyDigest)}`);
  if (resident?.includes(Region.Platform) && !card.trust.residentPlatform)
    throw new DeviceError("the platform cannot be resident: the device was provisioned with its root only");
}

function chooseResident(card: CardDescription, regions: Regions, wanted: readonly Region[] | undefined): Region[] {
  const resident: Region[] = [];
  let room = card.room;
  for (const region of LOADABLE) {
    const size = storedSize(regionBytes(regions, region));
    if (wanted ? !wanted.includes(region) : size > room) continue;
    requireRoom(`the ${Region[region].toLowerCase()}`, size, room);
    room -= size;
    resident.push(region);
  }
  const hasPlatform = wanted?.includes(Region.Platform) ?? card.trust?.residentPlatform;
  return hasPlatform ? [...resident, Region.Platform] : resident;
}

/** Checks regions on a card that has been provisioned with their platform. */
export async function runCardSession(
  link: CardLink,
  regions: Regions,
  options: CardSessionOptions = {},
): Promise<CardOutcome> {
  const { fuel = DEFAULT_FUEL, swap = true, onProgress } = options;
  const card = new Card(link);
  const description = await card.select();
  requireSuitable(description, regions, options);
  const resident = chooseResident(description, regions, options.resident);
  const ram = options.ram ?? Math.min(description.arenaSize, MAX_RAM);
  const session: SessionOptions = {
    job: jobNumbered(description.job),
    ram,
    resident,
    fuel,
    swap,
    classPath: description.trust?.classPath,
    policyDigest: description.trust?.policyDigest,
  };
  const honest = rehearsedTerminal(regions, session, true);
  const terminal = options.intercept?.(honest) ?? honest;
  const isResident = (region: Region) => resident.includes(region);
  await card.load(
    LOADABLE.filter(isResident).map((region) => regionBytes(regions, region)),
    (done, total) => onProgress?.("loading", done, total),
  );

  const bits = resident.reduce((sum, region) => sum | (Option.ResidentCode << region), swap ? Option.Swap : 0);
  const lengths = LOADABLE.map((region) =>
    isResident(region) ? regionBytes(regions, region).length : terminal.length(region),
  );
  const roots = LOADABLE.filter((region) => !isResident(region)).map((region) => terminal.root(region));
  const announcement = concatenate(words(ram, fuel, ...lengths), ...roots);
  const conversation = new Conversation(regions, terminal, () => runSession(regions, session).footprint.roundTrips);
  const events = new EventReader();
  let response = await card.send(Instruction.Begin, bits, announcement);
  while (true) {
    for (const event of events.read(response)) conversation.handle(event);
    const hasMore = response.status === Status.MoreEvents;
    if (conversation.ending !== undefined && !hasMore) break;
    onProgress?.("checking", conversation.steps, conversation.totalSteps);
    response = await (hasMore
      ? card.send(Instruction.GetResponse)
      : card.send(Instruction.Serve, 0, conversation.nextChunk()));
  }

  const { accepted, faults, loaded, classes, ending } = conversation;
  const receipt = ending === Step.Receipt ? await card.receipt() : undefined;
  if (receipt) requireReceiptFor(receipt, regions, session.policyDigest);
  const { linkBytes, roundTrips } = card;
  const { ramBytes, ...ofDevice } = await card.measures();
  const hashedBytes = conversation.served.hashedBytes + (loaded > 0 ? regions.code.length : 0);
  const footprint = { ramBytes, linkBytes, hashedBytes, roundTrips, ...ofDevice };
  return { accepted, faults, isLoaded: loaded === classes, receipt, footprint, resident };
}
