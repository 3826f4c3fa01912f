// The compiled policy and the resource proofs of a certificate. docs/proofs.md says what they mean.
//
//   v           an unsigned LEB128 number of at most 8 bytes
//   block       v size | that many bytes
//   text        u16 length | modified UTF-8
//   polynomial  v terms | { v magnitude << 1 | negative, v monomial }
//   monomial    up to four atoms, one in each byte
//
// An atom is a number from 1 that names an integer. In a contract they are, in order: the argument slots and the
// cells as they were at entry, the ghosts, and then either the result or the slots of the frame at a label.

/**
 *   Policy     v version | a v for each CostField | block { v opcode, v weight } | block { block rule } | digest
 *   Contracts  u32 count | { u32 offset from the section's start } | contracts
 *   Limits     the steps that prove the policy's Limit rules, in their order
 *
 *   rule       text name | text descriptor, or empty | text class | v RuleKind | v resource | v flags
 *              | v a bit for each argument used | polynomial, in which atom n + 1 is argument n
 *   contract   v method address | v resource | v Safety | v Effect | v offset of the class's record in Classes
 *              | v ghosts | block { v cell } | block preconditions | block postconditions | block bound
 *              | v a bit for each local that is never written | block { label } | steps
 *   cell       index of a Fieldref << 1 | static
 *   label      v pc | v stack depth | block facts | block potentials
 *
 * Steps answer the checker's questions in the order that it asks them:
 *
 *   claim      v products, or 0 for no proof | v scale | { v multiplier | { v FactKind, index << 3, 4 if more } }
 *   credit     v which potential, if there is a choice | claim
 *   contract   v index
 *   witness    polynomial
 */
export enum ProofSection {
  Policy = 32,
  Contracts = 33,
  Limits = 34,
}
export const PROOF_VERSION = 1;

export enum CostField {
  ObjectHeader = 0,
  ArrayHeader = 1,
  Reference = 2,
  Align = 3,
  Frame = 4,
  Slot = 5,
  Exception = 6,
  UsualWeight = 7,
}

export enum RuleKind {
  /** What a platform method costs. Flag 1: it may throw. */
  Cost = 0,
  Consume = 1,
  Grant = 2,
  /** The platform method returns its receiver's length. */
  Length = 3,
  Forbid = 4,
  /** What an entry must be proved to keep to. The flags are Safety bits. */
  Limit = 5,
}

/** Named resource n is `Named + 2n`. The number after it is its balance: what is granted and not yet consumed. */
export enum Resource {
  None = 0,
  Instructions = 1,
  Heap = 2,
  Stack = 3,
  Named = 4,
}

export enum Safety {
  NonNull = 1,
  InBounds = 2,
  NonZero = 4,
}

/** What a call may do besides spending. Fields and classes share bits, by the hash of their names. */
export enum Effect {
  Throws = 1,
  /** What it throws may have been made by the VM. Whoever catches it pays for it, or else the entry point. */
  Raises = 2,
  Exceptions = 3,
  FirstField = 4,
  Fields = 0x7fffc,
  FirstInitializer = 0x80000,
  Initializers = 0x7ff80000,
}
export const FIELD_BITS = 17;
export const INITIALIZER_BITS = 12;

/** The key of `<clinit>()V` in a member index. */
export const INITIALIZER_KEY = 0x80b9;

export enum FactKind {
  /** Learnt since the last label, counted from the newest. */
  Path = 0,
  Label = 1,
  Precondition = 2,
  /** Index 2a: atom a is at least -2^31. Index 2a + 1: it is below 2^31. */
  Range = 3,
}
export const MORE_FACTORS = 4;
export const FACT_SHIFT = 3;

/** What a claim is about. The first three are the Safety bits. */
export enum Claim {
  NonNull = 1,
  InBounds = 2,
  Size = 3,
  NonZero = 4,
  /** A result does not wrap, or an operand has a sign. */
  Arithmetic = 5,
  Unreachable = 6,
  Invariant = 7,
  Precondition = 8,
  Postcondition = 9,
  Witness = 10,
  Credit = 11,
}

/** Why no proof can cover an instruction. */
export enum Obstacle {
  Instruction = 0,
  NoCost = 1,
  Linkage = 2,
  Lambda = 3,
  Grant = 4,
  Argument = 5,
  Array = 6,
}

/** Credit is counted in parts of a unit, so that a potential such as n(n - 1)/2 has whole coefficients. */
export const CREDIT_SCALE = 120;
export const MAX_ATOM = 255;
export const MAX_DEGREE = 4;

/**
 * In the arena a polynomial is one word. A term is a monomial, then the low and the high half of its coefficient.
 *
 *   | offset: 23 | atom: 8 | 1 |     an atom, or none, plus a small number
 *   | start: 16  | end: 16     |     the terms between two addresses
 */
export const OFFSET_SHIFT = 9;
export const TERM_SIZE = 12;
/** The credit is wanted for no label: it must only not be negative. */
export const NO_LABEL = -1;
