// Runs a check again with instruments on it. Only a page wants these figures, so no other check pays for them.
import { Arena } from "../../assembly/format/abi.js";
import { DIGEST_SIZE, PAGE_SIZE, Region } from "../../assembly/format/regions.js";
import { embeddedModule } from "../check/instance.js";
import { MODULES } from "../check/modules.js";
import { ALL_REGIONS, rehearsedTerminal, runSession, type SessionOptions } from "../check/session.js";
import { HonestTerminal, type Regions, regionBytes, type Terminal } from "../terminal/terminal.js";

/** The arena when scratch was at its largest, in bytes. assembly/format/abi.ts draws it. */
export interface ArenaMap {
  readonly ram: number;
  readonly scratch: number;
  readonly pageCache: number;
  readonly pages: number;
  readonly nodeCache: number;
  readonly nodes: number;
}

export interface RegionTraffic {
  readonly region: Region;
  readonly isResident: boolean;
  /** For each page of the region, how often it crossed the link. */
  readonly transfers: number[];
  /** Pages, digests and advice. */
  linkBytes: number;
}

/** A cached page or node costs its bytes and a word that names it. */
const KEY_SIZE = 4;

/** The rehearsal build tells of each new layout of its caches. */
export function measureArena(regions: Regions, session: SessionOptions): ArenaMap | undefined {
  let pages = Infinity;
  let nodes = 0;
  const rehearsal = {
    onPagesLaidOut: (sets: number, ways: number) => {
      pages = Math.min(pages, sets * ways);
    },
    onNodesForgotten: (count: number) => {
      nodes = count;
    },
    onPage: () => {},
  };
  const module = embeddedModule(MODULES[session.job ?? "class"].rehearsal);
  const terminal = new HonestTerminal(regions);
  runSession(regions, { ...session, resident: ALL_REGIONS, terminal, module, imports: { rehearsal } });

  const nodeCache = nodes * (KEY_SIZE + DIGEST_SIZE);
  const cacheEnd = (session.ram & ~3) - nodeCache;
  if (pages === Infinity) return undefined;
  const pageCache = pages * (KEY_SIZE + PAGE_SIZE);
  return { ram: session.ram, scratch: cacheEnd - pageCache - Arena.Scratch, pageCache, pages, nodeCache, nodes };
}

/** By region, with swapped-out state last. */
export function measureTraffic(regions: Regions, session: SessionOptions): RegionTraffic[] {
  const traffic = [...ALL_REGIONS, Region.Private].map((region): RegionTraffic => {
    const length = region === Region.Private ? 0 : regionBytes(regions, region).length;
    const transfers = new Array<number>(Math.ceil(length / PAGE_SIZE)).fill(0);
    return { region, isResident: session.resident.includes(region), transfers, linkBytes: 0 };
  });
  const charge = (region: Region, bytes: Uint8Array, page?: number) => {
    const counts = traffic[region] as RegionTraffic;
    counts.linkBytes += bytes.length;
    if (page !== undefined) counts.transfers[page] = (counts.transfers[page] ?? 0) + 1;
    return bytes;
  };
  const honest = rehearsedTerminal(regions, session);
  const terminal: Terminal = {
    length: (region) => honest.length(region),
    root: (region) => honest.root(region),
    resetSwap: (depth) => honest.resetSwap(depth),
    readPage: (region, page, siblings) => charge(region, honest.readPage(region, page, siblings), page),
    advise: (region, page) => charge(region, honest.advise?.(region, page) ?? new Uint8Array()),
    writeSwap: (page, bytes) => charge(Region.Private, honest.writeSwap(page, charge(Region.Private, bytes, page))),
  };
  runSession(regions, { ...session, terminal });
  return traffic;
}
