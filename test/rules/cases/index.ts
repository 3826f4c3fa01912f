import type { ClassEntry, ClassPath } from "../../../host/load/classes.js";
import { assemble } from "../../support/assembler/index.js";
import { ACCESS_CASES } from "./access.js";
import type { RuleCase } from "./case.js";
import { CLASS_FILE_CASES } from "./class-file.js";
import { DECLARATION_CASES } from "./declarations.js";
import { FRAME_AND_HANDLER_CASES } from "./frames.js";
import { HIERARCHY_CASES } from "./hierarchy.js";
import { INFERENCE_CASES } from "./inference.js";
import { INITIALIZATION_CASES } from "./initialization.js";
import { INSTRUCTION_CASES } from "./instructions.js";
import { REFERENCE_CASES } from "./references.js";
import { STACK_AND_LOCAL_CASES } from "./stack-and-locals.js";
import { STATIC_CONSTRAINT_CASES } from "./static-constraints.js";

export type { RuleCase };

export const FAMILIES: Readonly<Record<string, readonly RuleCase[]>> = {
  "class file": CLASS_FILE_CASES,
  declarations: DECLARATION_CASES,
  hierarchy: HIERARCHY_CASES,
  "static constraints": STATIC_CONSTRAINT_CASES,
  instructions: INSTRUCTION_CASES,
  "stack and locals": STACK_AND_LOCAL_CASES,
  references: REFERENCE_CASES,
  "frames and handlers": FRAME_AND_HANDLER_CASES,
  initialization: INITIALIZATION_CASES,
  access: ACCESS_CASES,
  inference: INFERENCE_CASES,
};

export const RULE_CASES: readonly RuleCase[] = Object.values(FAMILIES).flat();

const UNDECIDED_FAULTS = ["unsupported-version", "class-too-large", "shadows-platform", "missing-class", "frame-limit"];

export function expectedVerdict({ expected }: RuleCase): "accepted" | "rejected" | "undecided" {
  if (expected === "accepted") return expected;
  return UNDECIDED_FAULTS.includes(expected) ? "undecided" : "rejected";
}

/** A case's classes, and its class path both as a list and in the form that `verify` takes. */
export function buildCase(ruleCase: RuleCase): { classes: ClassEntry[]; library: ClassEntry[]; classpath: ClassPath } {
  const { source, edit } = ruleCase;
  const classes = assemble(source).map((entry, i) =>
    edit && i === 0 ? { ...entry, bytes: edit(entry.bytes) } : entry,
  );
  const library = assemble(ruleCase.library ?? "");
  const find = (name: string) => library.find(({ path }) => path === `${name}.class`)?.bytes;
  return { classes, library, classpath: { find } };
}
