// The emulated Cortex-M0 card. Its link bytes include the loading of flash and every APDU header.
import type { CheckOptions, Input } from "../host/index.js";
import { checkOnDevice, loadInputs } from "../host/node/index.js";
import { certificateFor, library, platform, type Row, type Table, times } from "./measure.js";

/** Two packages of Commons Lang that fill most of the card's flash. */
function fittingPart(): Input {
  return { classes: library("Commons Lang").classes.filter(({ path }) => /\/lang3\/(time|math)\//.test(path)) };
}

async function measure(name: string, input: Input, resident: CheckOptions["resident"]): Promise<[Row, Row]> {
  const report = await checkOnDevice(input, certificateFor(input), { platform, device: "qemu", resident });
  if (report.verdict !== "accepted") throw new Error(`${name} is ${report.verdict} on the card`);
  const { classBytes, certificateBytes } = report.sizes;
  const {
    linkBytes,
    roundTrips,
    hashedBytes,
    ramBytes,
    deviceInstructions = 0,
    deviceRamBytes = 0,
    flashBytes = 0,
  } = report.footprint;
  const link = times(linkBytes, classBytes + certificateBytes);
  const inFlash = report.resident.join(", ") || "nothing";
  return [
    [name, inFlash, classBytes, link, roundTrips, hashedBytes, deviceInstructions / classBytes],
    [name, inFlash, flashBytes, ramBytes, deviceRamBytes],
  ];
}

export async function card(): Promise<Table[]> {
  const examples = loadInputs(["examples/classes"]);
  const runs = [
    await measure("The examples", examples, undefined),
    await measure("Part of Commons Lang", fittingPart(), undefined),
    await measure("Commons CLI", library("Commons CLI"), undefined),
    await measure("JSR 166y", library("JSR 166y"), undefined),
    await measure("JSR 305", library("JSR 305"), undefined),
    await measure("Part of Commons Lang", fittingPart(), ["code"]),
    await measure("Commons Lang", library("Commons Lang"), []),
  ];
  return [
    {
      title: "On the card",
      heading: [
        "Input",
        "In flash",
        "Class bytes",
        "Link, of code and certificate",
        "Round trips",
        "Hashed bytes",
        "Instructions a class byte",
      ],
      rows: runs.map(([costs]) => costs),
    },
    {
      title: "The card's memory",
      heading: ["Input", "In flash", "Firmware", "Arena", "All RAM"],
      rows: runs.map(([, memory]) => memory),
    },
  ];
}
