// Bound against use against limit for a run, and the proved bounds of each method.
import type { Finding, MethodBounds } from "../prove/bounds.js";
import type { RunReport } from "../run/report.js";
import { type Content, html, type Markup } from "./markup.js";
import { figure, percent, remainder, section, table } from "./parts.js";

const MAX_METHODS = 2000;
const MAX_OPEN = 20;

function ending({ outcome, result, exception, exitStatus, stop }: RunReport): string {
  if (exception) return `threw ${exception.class}${exception.message === null ? "" : `: ${exception.message}`}`;
  if (outcome === "returned") return result === null ? "returned" : `returned ${JSON.stringify(result)}`;
  if (outcome === "exited") return `exited with status ${exitStatus}`;
  return stop ? `was stopped: ${stop.message}` : "was not run";
}

function gauge(name: string, { used, bound, allowed }: RunReport): Markup {
  const amounts = [
    ["Used", used[name], 4],
    ["Bound", bound[name], 3],
    ["Limit", allowed[name], 0],
  ] as const;
  const most = Math.max(...amounts.map(([, amount]) => amount ?? 0));
  const rows = amounts.map(
    ([label, amount, tone]) => html`<tr><th scope="row">${label}</th>
    <td><svg aria-hidden="true"><rect class="tone${tone}" width="${percent(amount ?? 0, most)}" height="100%"></rect></svg></td>
    <td>${amount === null || amount === undefined ? "none" : figure(amount)}</td></tr>`,
  );
  return html`<table class="gauge"><caption>${name}</caption>${rows}</table>`;
}

export function runSection(report: RunReport): Markup {
  const names = Object.keys(report.methods[0]?.used ?? {});
  const rows = report.methods
    .slice(0, MAX_METHODS)
    .map(({ method, calls, used }) => [
      html`<code>${method}</code>`,
      figure(calls),
      ...names.map((name) => figure(used[name])),
    ]);
  return section("resources", "Resources", [
    html`<p class="message"><code>${report.entry ?? "The entry"}</code> ${ending(report)}</p>`,
    html`<div class="gauges">${Object.keys(report.used).map((name) => gauge(name, report))}</div>`,
    rows.length > 0 && table("figures", ["Method", "Calls", ...names], rows),
    remainder(report.methods.length, rows.length),
  ]);
}

function findingRow({ kind, name, proved, bound, requires = [], reason }: Finding): Content[] {
  const condition = requires.length > 0 && html` if <code>${requires.join(" and ")}</code>`;
  const answer = proved
    ? html`${bound === undefined ? "proved" : html`<code>≤ ${bound}</code>`}${condition}`
    : html`<span class="aside">not proved${reason && `: ${reason}`}</span>`;
  return [kind === "booking" ? `${name} (booked)` : name, answer];
}

export function boundsSection(methods: readonly MethodBounds[]): Markup {
  const cards = methods.slice(0, MAX_METHODS).map(
    ({ class: owner, method, findings }, index) => html`<details class="group"${index < MAX_OPEN && html` open`}>
    <summary><code>${owner}.${method}</code> <span class="aside">${findings.filter(({ proved }) => proved).length} of ${findings.length} proved</span></summary>
    ${table("words", ["Resource or property", "Finding"], findings.map(findingRow))}</details>`,
  );
  return section("bounds", "Bounds", [cards, remainder(methods.length, cards.length)]);
}
