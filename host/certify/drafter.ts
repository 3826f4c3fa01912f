// Runs assembly/draft, which writes the parts of a class's block that take reading all of it.
import { MAX_CLASS_LENGTH } from "../../assembly/format/classfile.js";
import { embeddedModule, faultBehind } from "../check/instance.js";
import { borrow } from "../check/reuse.js";
import type { ClassFile } from "../classfile/class-file.js";
import { DRAFTER } from "../generated/wasm.js";
import { MAX_DECLARED_BYTES, MAX_FRAME_SLOTS } from "./limits.js";

/** The bytes of a raw type. */
const LARGEST_SLOT = 5;

interface DrafterExports {
  readonly memory: WebAssembly.Memory;
  openClass(length: number): number;
  outputEnd(): number;
  draftPool(count: number, offsetSize: number): void;
  listMembers(): void;
  writeMembers(): number;
  hasFinalMethod(): number;
  draftFrames(maxSlots: number): void;
}

/** The hints for a class, encoded. Those for a broken class go as far as the break. */
export interface Hints {
  readonly isBroken: boolean;
  readonly offsetSize: number;
  readonly memberCount: number;
  readonly hasFinalMethods: boolean;
  readonly memberIndex: Uint8Array;
  readonly poolHints: Uint8Array;
  /** The frames that the class declares, if they were asked for. */
  readonly declared: Uint8Array;
}

export class Drafter {
  private readonly wasm: DrafterExports;
  private view: Uint8Array;
  /** Lets the next drafter have this one's memory. */
  readonly close: () => void;

  constructor(private bytesLeft = MAX_DECLARED_BYTES) {
    [this.wasm, this.view, this.close] = borrow<DrafterExports>(embeddedModule(DRAFTER), {}, 0);
  }

  /** A view is emptied when the memory grows. */
  private get memory(): Uint8Array {
    if (this.view.length === 0) this.view = new Uint8Array(this.wasm.memory.buffer);
    return this.view;
  }

  private passes(call: (first: number, second: number) => void, first = 0, second = 0): boolean {
    try {
      call(first, second);
      return true;
    } catch (error) {
      faultBehind(error, this.memory);
      return false;
    }
  }

  draft({ bytes, pool }: ClassFile, withFrames: boolean): Hints {
    const { wasm } = this;
    const offsetSize = bytes.length > 0xffff ? 3 : 2;
    const place = wasm.openClass(bytes.length);
    this.memory.set(bytes, place);
    const start = wasm.outputEnd();
    const hasPool = this.passes(wasm.draftPool, pool.count, offsetSize);
    const members = wasm.outputEnd() - start;
    const isWhole = hasPool && this.passes(wasm.listMembers);
    const memberCount = wasm.writeMembers();
    const frames = wasm.outputEnd() - start;
    // Where this stops short, at a malformed method, the checker stops too.
    if (isWhole && withFrames && bytes.length <= MAX_CLASS_LENGTH)
      this.passes(wasm.draftFrames, Math.min(MAX_FRAME_SLOTS, Math.floor(this.bytesLeft / LARGEST_SLOT)));
    const output = this.memory.slice(start, wasm.outputEnd());
    this.bytesLeft -= output.length - frames;
    return {
      isBroken: !isWhole,
      offsetSize,
      memberCount,
      hasFinalMethods: isWhole && wasm.hasFinalMethod() !== 0,
      memberIndex: output.subarray(members, frames),
      poolHints: output.subarray(0, members),
      declared: output.subarray(frames),
    };
  }
}
