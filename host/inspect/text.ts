import { count, printable } from "../report/text.js";
import type { ClassView, Inspection, MethodView } from "./inspect.js";

function methodLines({ name, maxStack, maxLocals, instructions, handlers, frames }: MethodView): string[] {
  const limits = maxStack === undefined ? "" : `  (stack ${maxStack}, locals ${maxLocals})`;
  // The sort is stable, so a frame stands before its instruction.
  const lines = [...frames.map(({ pc, text }) => ({ pc, text: `frame: ${text}` })), ...instructions].sort(
    (a, b) => a.pc - b.pc,
  );
  return [
    `  ${name}${limits}`,
    ...lines.map(({ pc, text }) => `  ${String(pc).padStart(6)}  ${text}`),
    ...handlers.map((handler) => `    handler ${handler}`),
  ];
}

function classLines({ name, superName, facts, verdict, faults = [], methods }: ClassView): string[] {
  const heading = `${name}${superName ? ` extends ${superName}` : ""}${facts.length ? `  (${facts.join(", ")})` : ""}`;
  const problems = faults.map(({ method, field, pc, message }) => {
    const member = method ?? field;
    return `  ${verdict}${member ? ` in ${member}` : ""}${pc === undefined ? "" : ` at pc ${pc}`}: ${message}`;
  });
  return [heading, ...problems, ...methods.flatMap(methodLines)];
}

export function formatInspection({
  kind,
  formatVersion,
  bytes,
  root,
  parts,
  packages = [],
  classes,
}: Inspection): string {
  const version = formatVersion === undefined ? "" : `, format ${formatVersion}`;
  const lines = [
    `${kind}${version}: ${count(classes.length, "class", "classes")}, ${count(bytes, "byte")}`,
    ...(root === undefined ? [] : [`  root ${root}`]),
    ...Object.entries(parts).map(([part, size]) => `  ${part}: ${count(size, "byte")}`),
    "",
    ...packages.flatMap((view) => classLines({ ...view, name: `package ${view.name}` })),
    ...classes.flatMap(classLines),
  ];
  return `${lines.map(printable).join("\n")}\n`;
}
