// The cost of paging against the size of the arena, in process with every region paged.
import { writeFileSync } from "node:fs";
import { MIN_RAM } from "../assembly/format/abi.js";
import { DEVICE_RAM } from "../host/check/session.js";
import { check, type Report } from "../host/index.js";
import { drawCurves } from "./chart.js";
import { certificateFor, library, platform, type Row, SMALL_JARS, type Table, times } from "./measure.js";

const ARENAS = [MIN_RAM, 1536, 2048, 3072, 4096, 8192, 16_384, 32_768, 65_536];
const CHART = "docs/link-bytes.svg";

function sent({ sizes }: Report): number {
  return sizes.classBytes + sizes.certificateBytes;
}

function rowOf(name: string, ram: number, report: Report): Row {
  const { linkBytes, roundTrips, hashedBytes } = report.footprint;
  return [name, ram, linkBytes, times(linkBytes, sent(report)), roundTrips, hashedBytes];
}

export function paging(): Table[] {
  const curves = (["Commons Lang", "Guava"] as const).map((name) => {
    const input = library(name);
    const reports = ARENAS.map((ram) => ({ ram, report: check(input, certificateFor(input, ram), { platform, ram }) }));
    if (reports.some(({ report }) => report.verdict !== "accepted"))
      throw new Error(`${name} is not accepted in every arena`);
    return { name, reports };
  });
  const points = curves.map(({ name, reports }) => ({
    name,
    points: reports.map(({ ram, report }) => ({ ram, ratio: report.footprint.linkBytes / sent(report) })),
  }));
  writeFileSync(CHART, drawCurves(points));
  const rows = curves.flatMap(({ name, reports }) => reports.map(({ ram, report }) => rowOf(name, ram, report)));
  const heading = ["Input", "Arena", "Link bytes", "Of code and certificate", "Round trips", "Hashed bytes"];
  const small = (Object.keys(SMALL_JARS) as (keyof typeof SMALL_JARS)[]).map((name) => {
    const input = library(name);
    return rowOf(name, DEVICE_RAM, check(input, certificateFor(input), { platform }));
  });
  return [{ title: "Everything paged, in process", heading, rows: [...rows, ...small] }];
}
