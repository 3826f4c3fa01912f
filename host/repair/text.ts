// What repair did, as a person reads it in a terminal.
import { count, formatReport, printable } from "../report/text.js";
import type { RepairedClass, RepairReport } from "./repair.js";

const MAX_NAMED = 20;

function repairedLines({ name, cause, blanked }: RepairedClass): string[] {
  return [
    `repaired  ${name}${cause ? `  (${cause.kind})` : ""}`,
    ...blanked.map(
      ({ method, start, end }) => `  ${method}: unreachable pc ${start} to ${end - 1} is now nop … athrow`,
    ),
  ];
}

export function formatRepair(report: RepairReport, output: string): string {
  const { repaired, units } = report;
  // A change to instructions is always shown.
  const named = repaired.filter(({ blanked }, index) => index < MAX_NAMED || blanked.length > 0);
  const more = repaired.length - named.length;
  const left = units.filter(({ verdict }) => verdict !== "accepted").length;
  const done = [...named.flatMap(repairedLines), ...(more > 0 ? [`… and ${more} more; --json lists them all`] : [])];
  const outcome = `wrote ${output}: ${count(repaired.length, "class", "classes")} repaired${left > 0 ? `, ${left} not accepted and left unchanged` : ""}`;
  return `${done.map((line) => `${printable(line)}\n`).join("")}${done.length > 0 ? "\n" : ""}${formatReport(report)}${printable(outcome)}\n`;
}
