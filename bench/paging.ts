// The cost of paging against the size of the arena, in process with every region paged.
import { writeFileSync } from "node:fs";
import { MIN_RAM } from "../assembly/format/abi.js";
import { check, type Report } from "../host/index.js";
import { drawCurves } from "./chart.js";
import { certificateFor, library, platform, type Table, times } from "./measure.js";

const ARENAS = [MIN_RAM, 1536, 2048, 3072, 4096, 8192, 16_384, 32_768, 65_536];
const CHART = "docs/link-bytes.svg";

function sent({ sizes }: Report): number {
  return sizes.classBytes + sizes.certificateBytes;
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
  const rows = curves.flatMap(({ name, reports }) =>
    reports.map(({ ram, report }) => {
      const { linkBytes, roundTrips, hashedBytes } = report.footprint;
      return [name, ram, linkBytes, times(linkBytes, sent(report)), roundTrips, hashedBytes];
    }),
  );
  const heading = ["Input", "Arena", "Link bytes", "Of code and certificate", "Round trips", "Hashed bytes"];
  return [{ title: "Everything paged, in process", heading, rows }];
}
