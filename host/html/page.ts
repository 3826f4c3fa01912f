// A report as one HTML file. It has no script, loads nothing, and its policy allows nothing but its own style sheet.
import { sha256 } from "@noble/hashes/sha2";
import type { BoundsReport } from "../prove/bounds.js";
import type { DiagnosedUnit } from "../repair/repair.js";
import type { Report } from "../report/report.js";
import { count } from "../report/text.js";
import type { RunReport } from "../run/report.js";
import { arenaSection, certificateSection, trafficSection } from "./costs.js";
import { measureCosts, type SessionCosts, type Subject } from "./evidence.js";
import { faultsSection, unitsAtFault } from "./faults.js";
import { html, Markup } from "./markup.js";
import { figure, section } from "./parts.js";
import { boundsSection, runSection } from "./resources.js";
import { STYLE } from "./style.js";

export type PageReport = Report | RunReport | BoundsReport;

export interface PageSubject extends Subject {
  /** Such as the names of the input files. */
  readonly title: string;
}

const HEADLINES = { accepted: "Accepted", rejected: "Rejected", undecided: "Undecided" };

function tally({ units, unitKind }: Report, members: readonly DiagnosedUnit[] = units): string {
  const parts = (["rejected", "undecided", "accepted"] as const).flatMap((kind) => {
    const amount = members.filter(({ verdict }) => verdict === kind).length;
    return amount === 0 ? [] : amount === members.length && amount > 1 ? `all ${kind}` : `${figure(amount)} ${kind}`;
  });
  return `${unitKind ? count(members.length, unitKind) : count(members.length, "class", "classes")}: ${parts.join(", ")}`;
}

function header(report: Report, title: string): Markup {
  const { verdict, footprint, sizes, notes } = report;
  const tiles = {
    Code: sizes.classBytes,
    Certificate: sizes.certificateBytes,
    "Checker RAM": footprint.ramBytes,
    "On the link": footprint.linkBytes,
    Hashed: footprint.hashedBytes,
  };
  return html`<p class="aside">Pinhole report · ${title}</p><h1 class="${verdict}">${HEADLINES[verdict]}</h1>
    <p class="message">${tally(report)}</p>${notes.map((note) => html`<p class="aside">Note: ${note}</p>`)}
    <dl class="tiles">${Object.entries(tiles).map(
      ([name, bytes]) => html`<div><dt>${name}</dt><dd>${figure(bytes)} <span class="aside">B</span></dd></div>`,
    )}</dl>`;
}

/** Closed groups cost a browser no layout, which keeps thousands of classes quick. */
function unitsSection(report: Report): Markup {
  const cards = new Map(unitsAtFault(report.units).map((unit, index) => [unit, index]));
  const groups = new Map<string, DiagnosedUnit[]>();
  const prefixOf = ({ name }: DiagnosedUnit) => (report.unitKind ? "" : name.slice(0, name.lastIndexOf("/") + 1));
  for (const unit of report.units) if (!groups.get(prefixOf(unit))?.push(unit)) groups.set(prefixOf(unit), [unit]);
  const item = (unit: DiagnosedUnit) => {
    const name = html`<code>${unit.name.slice(prefixOf(unit).length)}</code>`;
    if (unit.verdict === "accepted") return html`<li>${name}</li>`;
    const link = cards.has(unit) ? html`<a href="#fault-${cards.get(unit)}">${name}</a>` : name;
    return html`<li class="${unit.verdict}">${link} <span class="badge">${unit.verdict}</span></li>`;
  };
  const lists = Array.from(
    groups,
    ([
      prefix,
      units,
    ]) => html`<details class="group"><summary><code>${prefix || (report.unitKind ? "Java Card" : "(no package)")}</code>
    <span class="aside">${tally(report, units)}</span></summary><ul>${units.map(item)}</ul></details>`,
  );
  return section("units", report.unitKind ? "Packages" : "Classes", lists);
}

function receiptSection({ receipt }: Report): Markup | undefined {
  if (receipt === undefined) return undefined;
  const digests = {
    "Code digest": receipt.codeDigest,
    "Platform root": receipt.platformRoot,
    "Policy digest": receipt.policyDigest,
  };
  const rows = Object.entries(digests).map(
    ([name, digest]) => /[^0]/.test(digest) && html`<dt>${name}</dt><dd><code>${digest}</code></dd>`,
  );
  return section("receipt", "Receipt", html`<dl class="receipt">${rows}</dl>`);
}

/** Says why the measured session and the figures at the top differ, if they do. */
function scopeNote({ unitKind, units, footprint, sizes }: Report, costs: SessionCosts): Markup | undefined {
  const linkBytes = costs.traffic.reduce((sum, region) => sum + region.linkBytes, 0);
  if (linkBytes === footprint.linkBytes && costs.certificateBytes === sizes.certificateBytes) return undefined;
  const scope =
    unitKind && units.length > 1
      ? "The arena, certificate and traffic are those of the largest package."
      : "The arena and traffic are those of type checking alone, in process. The figures at the top also count any proofs, and a device's protocol.";
  return html`<p class="aside">${scope}</p>`;
}

/** The content of the page, for a document that has `STYLE`. It runs the check again, to measure it. */
export function reportMarkup(report: PageReport, subject: PageSubject): Markup {
  const costs = measureCosts(subject);
  const sections = {
    faults: faultsSection(report.units, subject),
    resources: "outcome" in report && runSection(report),
    bounds: !("outcome" in report) && "methods" in report && report.methods.length > 0 && boundsSection(report.methods),
    arena: arenaSection(costs),
    certificate: certificateSection(
      costs,
      report.unitKind ? 0 : Math.max(report.sizes.certificateBytes - costs.certificateBytes, 0),
    ),
    traffic: trafficSection(costs),
    units: unitsSection(report),
    receipt: receiptSection(report),
  };
  const names: Record<string, string> = { units: report.unitKind ? "packages" : "classes" };
  const links = Object.entries(sections).map(([id, body]) => body && html`<a href="#${id}">${names[id] ?? id}</a>`);
  const { faults, resources, bounds, arena, certificate, traffic, units, receipt } = sections;
  return html`${header(report, subject.title)}<nav aria-label="Sections">${links}</nav>
    ${faults}${resources}${bounds}<div class="pair">${arena}${certificate}</div>${traffic}${scopeNote(report, costs)}${units}${receipt}`;
}

export function pageAround(content: Markup, title: string): string {
  const styleHash = btoa(String.fromCharCode(...sha256(STYLE)));
  return html`<!doctype html><html lang="en"><head><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'sha256-${styleHash}'; base-uri 'none'; form-action 'none'">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title} · Pinhole report</title><style>${new Markup(STYLE)}</style></head>
    <body><main>${content}</main></body></html>
  `.source;
}

/** `subject` holds what `report` was made from. */
export function htmlReport(report: PageReport, subject: PageSubject): string {
  return pageAround(reportMarkup(report, subject), subject.title);
}
