// Searches for frames with which the checker accepts a class. Each method has up to three choices, and a fault in a
// method moves it on to its next:
//
//   1. Inferred frames in which a join that needs a missing class gives Object. That is often all the code asks for.
//   2. The frames that it has, which may know what a missing class would have told. They come first if the method has
//      unreachable code, since they leave that as it is.
//   3. Inferred frames that make the checker ask for the missing class. Their fault is the one to report.
import { Access, Java } from "../../assembly/format/classfile.js";
import type { ClassFile } from "../classfile/class-file.js";
import type { ClassEntry } from "../load/classes.js";
import type { ClassFacts } from "../platform/image.js";
import { type Proposal, proposeEdit } from "./method.js";
import { rewriteClass, withoutFrames } from "./rewrite.js";
import { faultyMethod, type Judged, type Scope } from "./scope.js";

export interface BlankedCode {
  readonly method: string;
  readonly start: number;
  /** The pc after the stretch. */
  readonly end: number;
}

export interface Mending {
  readonly before: Judged;
  /** The class with frames that the checker accepted. */
  readonly bytes?: Uint8Array;
  readonly blanked?: readonly BlankedCode[];
  /** What the checker has against the class even with inferred frames. */
  readonly remaining?: Judged;
  /** The frames need more constants or handlers than a class file can hold. */
  readonly isFull?: boolean;
}

/** By method index. A method without one keeps its frames. */
type Proposals = ReadonlyMap<number, Proposal>;

const ANY_INTERFACE: ClassFacts = { access: Access.Interface, superName: "java/lang/Object" };
/** Each round settles one method of a class, so only in the first few does unreachable code get a try as it is. */
const PATIENT_ROUNDS = 16;
const MAX_ROUNDS = 64;

/** Whether the fault could be that of a StackMapTable. */
export function isCandidate({ source, unit }: Judged): boolean {
  return source.file.major >= Java.V6 && source.file.attributes !== undefined && unit.faults[0]?.method !== undefined;
}

function propose(scope: Scope, failing: readonly Judged[], missing?: ClassFacts): Map<string, Proposals> {
  const stripped = failing.map(({ source }) => ({ path: source.entry.path, bytes: withoutFrames(source.file) }));
  const { frames, names } = scope.open(stripped).producer.declarable(missing);
  const proposals = new Map<string, Proposals>();
  for (const [{ file, name }, inferred] of frames) {
    const edits = new Map<number, Proposal>();
    for (const [index, method] of file.methods.entries()) {
      const [code, labels] = [file.code(method), inferred.get(index) ?? []];
      if (code && typeof labels !== "number") edits.set(index, proposeEdit(file, method, code, labels, names));
    }
    proposals.set(name, edits);
  }
  return proposals;
}

class Search {
  readonly file: ClassFile;
  private readonly edits: Map<number, Proposal>;
  /** The methods that have unreachable code and, so far, their own frames. */
  private readonly spared = new Set<number>();
  private readonly triedDeclared = new Set<number>();
  private readonly triedAll = new Set<number>();

  constructor(
    readonly before: Judged,
    private readonly lenient: Proposals,
  ) {
    this.file = before.source.file;
    this.edits = new Map(lenient);
    for (const [index, method] of this.file.methods.entries()) {
      const hasFrames = this.file.findAttributes(this.file.code(method)?.attributes, "StackMapTable").length > 0;
      if (!hasFrames || method.offset === before.fault?.member) this.triedDeclared.add(index);
      else if (lenient.get(index)?.blanked.length) this.spared.add(index);
    }
    for (const index of this.spared) this.edits.delete(index);
  }

  attempt(round: number): Uint8Array | undefined {
    if (round === PATIENT_ROUNDS) for (const index of this.spared) this.stopSparing(index);
    return rewriteClass(this.file, this.edits);
  }

  private stopSparing(index: number): void {
    this.spared.delete(index);
    this.triedDeclared.add(index);
    this.edits.set(index, this.lenient.get(index) as Proposal);
  }

  /** Moves the method at fault to its next choice. False if it has none. */
  advance(judged: Judged, strict: () => Proposals | undefined): boolean {
    const index = faultyMethod(judged);
    if (!this.lenient.has(index) || this.triedAll.has(index)) return false;
    if (this.spared.has(index)) {
      this.stopSparing(index);
    } else if (!this.triedDeclared.has(index)) {
      this.triedDeclared.add(index);
      this.edits.delete(index);
    } else {
      this.triedAll.add(index);
      const edit = strict()?.get(index);
      if (edit === undefined) return false;
      this.edits.set(index, edit);
    }
    return true;
  }

  /** The result, once the checker has accepted `bytes`. */
  accept(bytes: Uint8Array): Mending {
    const { before, file, edits } = this;
    if ([...edits.values()].some(({ blanksLiveCode }) => blanksLiveCode)) return { before };
    const blanked = file.methods.flatMap((method, index) =>
      (edits.get(index)?.blanked ?? []).map((span) => ({ method: file.signature(method), ...span })),
    );
    return { before, bytes, blanked };
  }
}

/** `failing` are candidates with distinct names. */
export function mend(scope: Scope, failing: readonly Judged[]): Mending[] {
  if (failing.length === 0) return [];
  const lenient = propose(scope, failing, ANY_INTERFACE);
  let strict: Map<string, Proposals> | undefined;
  const results = new Map(failing.map((before): [string, Mending] => [before.source.name, { before }]));
  const searches = new Map<string, Search>();
  for (const [name, proposals] of lenient)
    searches.set(name, new Search((results.get(name) as Mending).before, proposals));
  const finish = (name: string, result: Mending) => {
    results.set(name, result);
    searches.delete(name);
  };

  for (let round = 0; round < MAX_ROUNDS && searches.size > 0; round++) {
    const attempts: ClassEntry[] = [];
    for (const [name, search] of searches) {
      const bytes = search.attempt(round);
      if (bytes) attempts.push({ path: search.before.source.entry.path, bytes });
      else finish(name, { before: search.before, isFull: true });
    }
    for (const judged of scope.judge(attempts)) {
      const { name, entry } = judged.source;
      const search = searches.get(name) as Search;
      const strictProposals = () => {
        strict ??= propose(
          scope,
          Array.from(searches.values(), ({ before }) => before),
        );
        return strict.get(name);
      };
      if (judged.unit.verdict === "accepted") finish(name, search.accept(entry.bytes));
      else if (!search.advance(judged, strictProposals)) finish(name, { before: search.before, remaining: judged });
    }
  }
  return [...results.values()];
}
