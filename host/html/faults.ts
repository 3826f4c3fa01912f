// Each fault in its disassembly, with the frames beside the instructions.
import type { MethodView } from "../inspect/inspect.js";
import type { DiagnosedUnit } from "../repair/repair.js";
import type { FaultReport } from "../report/report.js";
import { count } from "../report/text.js";
import { type Listings, listingsOf, type Subject } from "./evidence.js";
import { type Content, html, type Markup } from "./markup.js";
import { remainder, section } from "./parts.js";

const MAX_OPEN = 10;
const MAX_DISASSEMBLED = 200;
const MAX_SHOWN = 5000;
/** Instructions on each side of a fault: at first sight, and on request. */
const NEAR = 6;
const FAR = 150;
const MAX_TEXT = 600;

function clipped(text: string): string {
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text;
}

/** With the instructions that `isShown` picks by index. A frame that is not at an instruction gets a row of its own. */
function listing({ instructions, frames }: MethodView, faultPc: number, isShown: (index: number) => boolean): Markup {
  const rows: Content[] = [];
  const frameCell = (texts: readonly { text: string }[]) =>
    html`<td class="frame">${texts.map(({ text }) => html`<div>${clipped(text)}</div>`)}</td>`;
  for (const [index, { pc, text }] of instructions.entries()) {
    if (!isShown(index)) {
      if (index === 0 || isShown(index - 1)) rows.push(html`<tr class="gap"><td></td><td>⋮</td><td></td></tr>`);
      continue;
    }
    const marks = pc === faultPc && html` class="at" aria-current="true"`;
    const next = instructions[index + 1]?.pc ?? Infinity;
    const own = frames.filter((frame) => frame.pc >= pc && frame.pc < next);
    rows.push(
      html`<tr${marks}><td>${pc}</td><td>${clipped(text)}</td>${frameCell(own.filter((frame) => frame.pc === pc))}</tr>`,
    );
    for (const stray of own.filter((frame) => frame.pc !== pc).slice(0, NEAR)) {
      rows.push(
        html`<tr><td>${stray.pc}</td><td class="aside">no instruction starts here</td>${frameCell([stray])}</tr>`,
      );
    }
  }
  return html`<table class="listing"><thead><tr><th scope="col">pc</th><th scope="col">Instruction</th>
    <th scope="col">Frame on arrival</th></tr></thead><tbody>${rows}</tbody></table>`;
}

function disassembly(
  { pc, method, listing: brief = [], message }: FaultReport,
  methods: readonly MethodView[],
): Content {
  // Two methods can read the same, and then only the fault's own lines are sure to be the right ones.
  const [found, twin] = methods.filter(({ name }) => name === method);
  const view = (twin ? undefined : found) ?? {
    name: "",
    instructions: brief,
    handlers: [],
    frames: [],
  };
  const { instructions, handlers } = view;
  if (pc === undefined || instructions.length === 0) return undefined;
  const indexOf = (wanted: number) => instructions.findLastIndex((instruction) => instruction.pc <= wanted);
  const at = indexOf(pc);
  // The other end of a bad edge is as much a part of the fault.
  const other = indexOf(Number(/\bpc (\d+)/.exec(message)?.[1] ?? pc));
  const isNear = (index: number) => Math.abs(index - at) <= NEAR || Math.abs(index - other) <= 1;
  const isWhole = instructions.every((_, index) => isNear(index));
  const more = instructions.length <= FAR ? "The whole method" : "More of the method";
  return [
    listing(view, pc, isNear),
    handlers.slice(0, FAR).map((handler) => html`<p class="handler">handler ${handler}</p>`),
    !isWhole &&
      html`<details class="more"><summary>${more}</summary>
      ${listing(view, pc, (index) => Math.abs(index - at) <= FAR)}</details>`,
  ];
}

function placeOf({ path }: DiagnosedUnit, { code, pc, sourceFile, line }: FaultReport): string {
  const source = line === undefined ? sourceFile : `${sourceFile ?? "line"}${sourceFile ? ":" : " "}${line}`;
  return [code, pc === undefined ? undefined : `pc ${pc}`, source, path].filter(Boolean).join(" · ");
}

function faultCard(unit: DiagnosedUnit, index: number, listings: Listings): Markup {
  const member = unit.faults[0]?.method ?? unit.faults[0]?.field;
  const bodies = unit.faults.map(
    (fault) => html`<p class="message">${fault.message}</p><p class="aside">${placeOf(unit, fault)}</p>
    ${disassembly(fault, listings.get(unit) ?? [])}`,
  );
  return html`<details class="fault ${unit.verdict}" id="fault-${index}"${index < MAX_OPEN && html` open`}>
    <summary><span class="badge">${unit.verdict}</span> <code>${unit.name}${member && `.${member}`}</code></summary>
    <div class="body">${bodies}
    ${unit.cause && html`<p><b>Cause:</b> ${unit.cause.message}.</p>`}
    ${unit.repairable && html`<p><b>Fix:</b> <code>pinhole repair</code> would fix this class.</p>`}</div></details>`;
}

/** The units that get a card, rejections first. */
export function unitsAtFault(units: readonly DiagnosedUnit[]): DiagnosedUnit[] {
  return ["rejected", "undecided"]
    .flatMap((kind) => units.filter(({ verdict }) => verdict === kind))
    .slice(0, MAX_SHOWN);
}

export function faultsSection(units: readonly DiagnosedUnit[], subject: Subject): Markup | undefined {
  const shown = unitsAtFault(units);
  if (shown.length === 0) return undefined;
  const inCode = shown.filter(({ faults }) => faults.some(({ pc }) => pc !== undefined));
  const listings = listingsOf(inCode.slice(0, MAX_DISASSEMBLED), subject);
  return section("faults", "Faults", [
    inCode.length > MAX_DISASSEMBLED &&
      html`<p class="aside">The first ${count(MAX_DISASSEMBLED, "fault")} have frames. For another, use <code>pinhole inspect</code>.</p>`,
    shown.map((unit, index) => faultCard(unit, index, listings)),
    remainder(units.filter(({ verdict }) => verdict !== "accepted").length, shown.length),
  ]);
}
