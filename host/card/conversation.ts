// The terminal's half of a running session: it answers the card's requests and keeps its results.
import { Step } from "../../assembly/format/abi.js";
import { ADVICE_GROUP, CHUNK_SIZE } from "../../assembly/format/card.js";
import { CodeHeader, DIGEST_SIZE, PAGE_SIZE, Region } from "../../assembly/format/regions.js";
import { embedder, type Footprint } from "../check/embedder.js";
import type { RawFault } from "../check/instance.js";
import { readUint } from "../format/records.js";
import type { Regions, Terminal } from "../terminal/terminal.js";
import { brokenProtocol, type SessionEvent } from "./events.js";
import { concatenate, DeviceError } from "./link.js";

/** As assembly/core/embedder.ts declares them. */
type PagingImports = {
  requestPage(region: Region, page: number, length: number, siblings: number, destination: number): number;
  nextSibling(destination: number): number;
  resetSwap(depth: number): void;
  writeSwap(page: number, siblings: number, source: number): void;
};

interface Piece {
  readonly bytes: Uint8Array;
  readonly advice: number;
}

/** Few steps make this many requests. One that does is held against what the whole session takes in process. */
const UNQUESTIONED_REQUESTS = 1 << 16;
/** A terminal that gives poor advice causes more requests. */
const REQUEST_MARGIN = 4;

function encodePieces(pieces: readonly Piece[]): Uint8Array {
  const adviceFrom = (first: number) =>
    Uint8Array.from({ length: ADVICE_GROUP }, (_, index) => pieces[first + index]?.advice ?? 0);
  return concatenate(
    ...pieces.flatMap(({ bytes }, index) => (index % ADVICE_GROUP ? [bytes] : [adviceFrom(index), bytes])),
  );
}

export class Conversation {
  readonly accepted = new Set<number>();
  readonly faults: RawFault[] = [];
  /** What the same requests would cost in process. */
  readonly served: Footprint = { ramBytes: 0, linkBytes: 0, hashedBytes: 0, roundTrips: 0 };
  readonly classes: number;
  readonly totalSteps: number;
  steps = 0;
  loaded = 0;
  ending: Step.Refused | Step.Receipt | undefined;
  private owed: Uint8Array = new Uint8Array();
  private requestsInStep = 0;
  private requestLimit: number | undefined;
  /** Each request goes through the imports of a checker in process, which work on this in place of an arena. */
  private readonly buffer = new Uint8Array(PAGE_SIZE);
  private readonly imports: PagingImports;

  constructor(
    regions: Regions,
    private readonly terminal: Terminal,
    private readonly countRequestsInProcess: () => number,
  ) {
    this.classes = readUint(regions.code, CodeHeader.ClassCount, 4);
    this.totalSteps = this.classes + readUint(regions.code, CodeHeader.UnitCount, 4);
    this.imports = embedder(regions, terminal, this.served, () => this.buffer) as PagingImports;
  }

  nextChunk(): Uint8Array {
    if (this.owed.length === 0) throw brokenProtocol("it waits for a page that it has not asked for");
    const chunk = this.owed.subarray(0, CHUNK_SIZE);
    this.owed = this.owed.subarray(CHUNK_SIZE);
    return chunk;
  }

  private piece(advice: number, size: number): Piece {
    return { advice, bytes: this.buffer.slice(0, size) };
  }

  private siblings(length: number): Piece[] {
    return Array.from({ length }, () => this.piece(this.imports.nextSibling(0), DIGEST_SIZE));
  }

  private readPage(region: Region, page: number, siblings: number): void {
    const left = region === Region.Private ? PAGE_SIZE : this.terminal.length(region) - page * PAGE_SIZE;
    if (left <= 0) throw brokenProtocol("it asks for a page past the end of its region");
    const size = Math.min(left, PAGE_SIZE);
    const first = this.piece(this.imports.requestPage(region, page, size, siblings, 0), size);
    this.owed = encodePieces([first, ...this.siblings(siblings)]);
  }

  /** The one way in which the next step can pass. After the units comes the receipt, or a fault and a refusal. */
  private dueStep(): Step | undefined {
    if (this.steps < this.classes) return Step.Loaded;
    if (this.steps < this.totalSteps) return this.loaded === this.classes ? Step.UnitAccepted : undefined;
    return this.faults.length === 0 ? Step.Receipt : undefined;
  }

  private refuse(): void {
    if (this.faults.length === 0) {
      if (this.steps < this.totalSteps) throw brokenProtocol("it refuses the code and names no fault");
      throw new DeviceError(
        "the device accepted every unit and gave no receipt; a card with a policy needs the `policy` firmware",
      );
    }
    this.ending = Step.Refused;
  }

  private pass(step: Step): void {
    if (step !== this.dueStep()) throw brokenProtocol(`step ${this.steps} cannot end in event ${step}`);
    if (step === Step.Loaded) this.loaded++;
    if (step === Step.UnitAccepted) this.accepted.add(this.steps - this.classes);
    if (step === Step.Receipt) this.ending = step;
  }

  private finishStep(): void {
    this.requestsInStep = 0;
    if (++this.steps > this.totalSteps + 2) throw brokenProtocol("it takes more steps than there are classes");
  }

  /** A device that answers promptly and never finishes has stalled too. */
  private countRequest(): void {
    if (++this.requestsInStep <= UNQUESTIONED_REQUESTS) return;
    this.requestLimit ??= REQUEST_MARGIN * this.countRequestsInProcess();
    if (this.requestsInStep > this.requestLimit)
      throw new DeviceError("the device stalled: it asks for far more pages than the check needs");
  }

  handle(event: SessionEvent): void {
    if (this.ending !== undefined) throw brokenProtocol("it sends events after the end of the session");
    if (event.kind !== "step" && event.kind !== "fault") this.countRequest();
    switch (event.kind) {
      case "step":
        if (event.step === Step.Refused) this.refuse();
        else this.pass(event.step);
        this.finishStep();
        break;
      case "fault":
        this.faults.push(event.fault);
        this.finishStep();
        break;
      case "read-page":
        this.readPage(event.region, event.page, event.siblings);
        break;
      case "reset-swap":
        this.imports.resetSwap(event.depth);
        break;
      case "write-swap":
        this.buffer.set(event.bytes);
        this.imports.writeSwap(event.page, event.siblings, 0);
        this.owed = encodePieces(this.siblings(event.siblings));
        break;
    }
  }
}
