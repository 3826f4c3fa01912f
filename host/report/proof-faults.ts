// The resource checker's faults, in words.
import { Tag } from "../../assembly/format/classfile.js";
import { Fault } from "../../assembly/format/faults.js";
import { Claim, Obstacle } from "../../assembly/format/proofs.js";
import type { RawFault } from "../check/instance.js";
import type { Program } from "../check/program.js";
import { constantText } from "./disassemble.js";
import type { Scene } from "./messages.js";

/** The resource checker names a method by its address in the code region. Makes that a class and an offset. */
export function placeInUnit(fault: RawFault, { classes }: Program): RawFault {
  const unit =
    fault.unit < 0 && fault.member > 0 ? classes.findLastIndex(({ address }) => address <= fault.member) : -1;
  return unit < 0 ? fault : { ...fault, unit, member: fault.member - (classes[unit]?.address ?? 0) };
}

const CLAIMS: Readonly<Record<Claim, string>> = {
  [Claim.NonNull]: "the reference is not null",
  [Claim.InBounds]: "the index is within the array",
  [Claim.Size]: "the length is not negative",
  [Claim.NonZero]: "the divisor is not zero",
  [Claim.Arithmetic]: "the value is in range",
  [Claim.Unreachable]: "this edge, whose target has no label, is never taken",
  [Claim.Invariant]: "the facts of the next label hold",
  [Claim.Precondition]: "the precondition of the method called holds",
  [Claim.Postcondition]: "the postcondition holds",
  [Claim.Witness]: "a witness is at least the argument",
  [Claim.Credit]: "enough credit is left",
};

function methodAt({ pool }: Scene, index: number | undefined): string {
  if (!pool || index === undefined) return "this method";
  const isMethod = pool.tag(index) === Tag.Methodref || pool.tag(index) === Tag.InterfaceMethodref;
  return isMethod ? constantText(pool, index) : `pool entry ${index}`;
}

function obstacle(scene: Scene): string {
  const method = methodAt(scene, scene.operand);
  const reasons: Readonly<Record<Obstacle, string>> = {
    [Obstacle.Instruction]: "proofs do not cover invokedynamic, dynamic constants, monitors or subroutines",
    [Obstacle.NoCost]: `${method} may run a platform method whose cost the policy does not state; add a [[platform]] entry`,
    [Obstacle.Linkage]: `${method} does not resolve to a method of the kind that is called, or may be an inherited default method`,
    [Obstacle.Lambda]: `${method} may be implemented by a lambda`,
    [Obstacle.Grant]: `${method} may be a grant, and is not surely one grant`,
    [Obstacle.Argument]: "an amount of the policy counts an argument that is not an int, an array or a String",
    [Obstacle.Array]: "proofs do not cover a call on an array, such as clone()",
  };
  return reasons[scene.detail as Obstacle] ?? `proofs do not cover this code (obstacle ${scene.detail})`;
}

const CERTIFY_AGAIN = "certify the code with this policy";

export const PROOF_MESSAGES = {
  [Fault.NoReceipt]: "the resource checker was started without the class checker's receipt for these regions",
  [Fault.WrongPolicy]: `the certificate has no proofs for this policy; ${CERTIFY_AGAIN}`,
  [Fault.BadProof]: `a proof is malformed, or is for other code; ${CERTIFY_AGAIN}`,
  [Fault.FalseClaim]: ({ detail }: Scene) =>
    `it is not shown that ${CLAIMS[detail as Claim] ?? `claim ${detail} holds`}`,
  [Fault.ProofOverflow]: "a proof needs a larger number, a higher degree or more values than the checker handles",
  [Fault.Unprovable]: obstacle,
  [Fault.WrongContract]: "the proof relies on a contract that is not for this call",
  [Fault.UndeclaredEffect]: "the code may throw, write a field or initialise a class, and its contract does not say so",
  [Fault.MissingEntry]: "the policy wants a proof for an entry point that the code does not have",
  [Fault.ForbiddenCall]: (scene: Scene) =>
    `the policy forbids a method that ${methodAt(scene, scene.detail)} may reach`,
} as const;
