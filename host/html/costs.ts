// What a check costs a device: its arena, its link and its certificate.
import { Arena } from "../../assembly/format/abi.js";
import { PAGE_SIZE, Region } from "../../assembly/format/regions.js";
import { count } from "../report/text.js";
import type { SessionCosts } from "./evidence.js";
import { html, type Markup } from "./markup.js";
import type { RegionTraffic } from "./measure.js";
import { figure, percent, type Share, section, shares, table } from "./parts.js";

const REGION_NAMES = ["Code", "Certificate", "Platform", "Swap"];
const COLUMNS = 96;

function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function arenaSection({ arena }: SessionCosts): Markup | undefined {
  if (arena === undefined) return undefined;
  const parts: Share[] = [
    ["Roots and lengths", Arena.CodeDigest],
    ["Hashing", Arena.Memo - Arena.CodeDigest],
    ["Memo of type tests", Arena.Scratch - Arena.Memo],
    ["Scratch for frames", arena.scratch],
    [`Cache of ${count(arena.pages, "page")}`, arena.pageCache],
    [`Cache of ${count(arena.nodes, "Merkle node")}`, arena.nodeCache],
  ];
  return section("arena", "Arena", [
    html`<p class="aside">${count(arena.ram, "byte")}, at the peak of the room for frames.</p>`,
    shares("Part", parts),
  ]);
}

/** Transfers along a region, from its first page to its last. */
function profile({ region, transfers }: RegionTraffic): Markup {
  const columns = new Array<number>(Math.min(COLUMNS, transfers.length)).fill(0);
  transfers.forEach((amount, page) => {
    const column = Math.floor((page * columns.length) / transfers.length);
    columns[column] = Math.max(columns[column] ?? 0, amount);
  });
  const peak = Math.max(...columns);
  const bars = columns.map((amount, column) => {
    const height = amount && Math.max(amount, peak / 20);
    return html`<rect class="tone4" x="${percent(column, columns.length)}" width="${percent(0.8, columns.length)}" y="${percent(peak - height, peak)}" height="${percent(height, peak)}"></rect>`;
  });
  return html`<figure><svg class="profile" aria-hidden="true">${bars}</svg>
    <figcaption>${REGION_NAMES[region]}, first page to last. The busiest crossed ${count(peak, "time")}.</figcaption></figure>`;
}

export function trafficSection({ traffic }: SessionCosts): Markup {
  const busy = traffic.filter(({ linkBytes }) => linkBytes > 0);
  if (busy.length === 0) {
    const advice = html`<p class="aside">No page crossed the link. <code>--ram 2048</code> checks as a device does, a page at a time.</p>`;
    return section("traffic", "Page traffic", advice);
  }
  const rows = traffic
    .filter(({ region, linkBytes }) => region !== Region.Private || linkBytes > 0)
    .map(({ region, isResident, transfers, linkBytes }) => [
      `${REGION_NAMES[region]}${isResident ? " (resident)" : ""}`,
      ...[transfers.length, transfers.filter(Boolean).length, sum(transfers), linkBytes].map(figure),
    ]);
  return section("traffic", "Page traffic", [
    html`<p class="aside">Pages of ${PAGE_SIZE} bytes. Link bytes include their Merkle paths and cache advice.</p>`,
    table("figures", ["Region", "Pages", "Used", "Transfers", "Link bytes"], rows),
    busy.map(profile),
  ]);
}

/** `proofBytes` are what a policy or `bounds` added to the certificate that was measured. */
export function certificateSection({ certificateBytes, certificateParts }: SessionCosts, proofBytes: number): Markup {
  if (!certificateParts) return section("certificate", "Certificate", html`<p class="aside">It cannot be decoded.</p>`);
  const header = certificateBytes - sum(Object.values(certificateParts));
  const parts = [...Object.entries({ ...certificateParts, header, "policy and proofs": proofBytes })]
    .filter(([, bytes]) => bytes > 0)
    .map(([name, bytes]): Share => [name.charAt(0).toUpperCase() + name.slice(1), bytes]);
  return section("certificate", "Certificate", [
    html`<p class="aside">${count(certificateBytes + proofBytes, "byte")} of hints, each checked before it is relied on.</p>`,
    shares("Section", parts),
  ]);
}
