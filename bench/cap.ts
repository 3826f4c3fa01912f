// Java Card packages: certificate against load file, and the cost of checking them with everything paged.
// PINHOLE_BENCH_CAPS names further CAP files or folders of them, and PINHOLE_BENCH_EXPORTS their kit; both are
// lists like PATH.
import { readdirSync, statSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { buildCapPlatform } from "../host/cap/build-platform.js";
import { CAP_FILE_NAME } from "../host/cap/cap-file.js";
import { certify, check, type Platform } from "../host/index.js";
import { loadExports, loadInputs } from "../host/node/index.js";
import { percent, type Row, type Table, times } from "./measure.js";

const RAM = 2048;

interface Cost {
  readonly name: string;
  readonly loadFile: number;
  readonly certificate: number;
  readonly linkBytes: number;
  readonly roundTrips: number;
}

function pathsIn(variable: string): string[] {
  return process.env[variable]?.split(delimiter).filter((path) => path !== "") ?? [];
}

function platformOf(paths: readonly string[]): Platform {
  return buildCapPlatform(loadExports(paths).files).platform;
}

function capFilesAt(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => CAP_FILE_NAME.test(name));
  return names.sort().map((name) => join(path, name));
}

function costOf(path: string, platform: Platform): Cost {
  const input = loadInputs([path]);
  const { certificate, report: certified } = certify(input, { platform, ram: RAM });
  const report = certificate ? check(input, certificate, { platform, ram: RAM }) : certified;
  if (report.verdict !== "accepted") throw new Error(`${path} is ${report.verdict}`);
  const { classBytes, certificateBytes } = report.sizes;
  return { name: basename(path), loadFile: classBytes, certificate: certificateBytes, ...report.footprint };
}

function rowOf({ name, loadFile, certificate, linkBytes, roundTrips }: Cost): Row {
  const link = [linkBytes, times(linkBytes, loadFile + certificate), roundTrips];
  return [name, loadFile, certificate, percent(certificate, loadFile), ...link];
}

/** A large set is shown by its extremes and its sum. */
function summarise(costs: readonly Cost[]): Cost[] {
  const sum = (amount: (cost: Cost) => number) => costs.reduce((total, cost) => total + amount(cost), 0);
  const most = (label: string, amount: (cost: Cost) => number): Cost => {
    const found = costs.reduce((a, b) => (amount(b) > amount(a) ? b : a));
    return { ...found, name: `${label}: ${found.name}` };
  };
  return [
    most("Smallest", ({ loadFile }) => -loadFile),
    most("Largest", ({ loadFile }) => loadFile),
    most("Highest share", ({ loadFile, certificate }) => certificate / loadFile),
    {
      name: `All ${costs.length}`,
      loadFile: sum(({ loadFile }) => loadFile),
      certificate: sum(({ certificate }) => certificate),
      linkBytes: sum(({ linkBytes }) => linkBytes),
      roundTrips: sum(({ roundTrips }) => roundTrips),
    },
  ];
}

function namedCosts(): Cost[] {
  const [paths, kit] = [pathsIn("PINHOLE_BENCH_CAPS"), pathsIn("PINHOLE_BENCH_EXPORTS")];
  if (paths.length === 0) return [];
  if (kit.length === 0) throw new Error("PINHOLE_BENCH_CAPS needs export files in PINHOLE_BENCH_EXPORTS");
  const platform = platformOf(kit);
  const costs = paths.flatMap(capFilesAt).map((path) => costOf(path, platform));
  if (costs.length === 0) throw new Error("PINHOLE_BENCH_CAPS names no CAP file");
  return costs.length > 4 ? summarise(costs) : costs;
}

export function cap(): Table[] {
  const example = costOf("examples/cap/wallet.cap", platformOf(["examples/cap/exports"]));
  return [
    {
      title: "CAP files, everything paged into 2,048 bytes",
      heading: [
        "Input",
        "Load file",
        "Certificate",
        "Of load file",
        "Link bytes",
        "Of code and certificate",
        "Round trips",
      ],
      rows: [example, ...namedCosts()].map(rowOf),
    },
  ];
}
