// What the sections of a page are made of. Charts are SVG, since the page's policy forbids style attributes.
import { type Content, html, type Markup } from "./markup.js";

export function figure(value: number | null | undefined): string {
  return value?.toLocaleString("en-US") ?? "–";
}

export function percent(part: number, whole: number): string {
  return `${whole > 0 ? +((100 * part) / whole).toFixed(3) : 0}%`;
}

export function section(id: string, title: string, body: Content): Markup {
  return html`<section id="${id}"><h2>${title}</h2>${body}</section>`;
}

/** The first cell of a row is its heading. It can scroll sideways, so it takes the focus. */
export function table(kind: "figures" | "words", heads: readonly string[], rows: readonly Content[][]): Markup {
  const row = ([head, ...cells]: Content[]) =>
    html`<tr><th scope="row">${head}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`;
  return html`<div class="scroll" tabindex="0" role="group" aria-label="${heads.join(", ")}"><table class="${kind}">
    <thead><tr>${heads.map((head) => html`<th scope="col">${head}</th>`)}</tr></thead>
    <tbody>${rows.map(row)}</tbody></table></div>`;
}

export type Share = readonly [name: string, bytes: number];

const TONES = 9;

/** One bar cut into shares, and a table that is its key. */
export function shares(heading: string, parts: readonly Share[]): Markup {
  const total = parts.reduce((sum, [, bytes]) => sum + bytes, 0);
  let before = 0;
  const bars = parts.map(([name, bytes], index) => {
    const x = percent(before, total);
    before += bytes;
    return html`<rect class="tone${index % TONES}" x="${x}" width="${percent(bytes, total)}" height="100%"><title>${name}</title></rect>`;
  });
  const rows = parts.map(([name, bytes], index) => [
    html`<span class="key tone${index % TONES}"></span>${name}`,
    figure(bytes),
    `${((100 * bytes) / Math.max(total, 1)).toFixed(1)}%`,
  ]);
  return html`<svg class="shares" aria-hidden="true">${bars}</svg>${table("figures", [heading, "Bytes", "Share"], rows)}`;
}

export function remainder(total: number, shown: number): Content {
  return (
    total > shown && html`<p class="aside">… and ${figure(total - shown)} more; <code>--json</code> lists them all.</p>`
  );
}
