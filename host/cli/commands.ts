// Each command is a thin layer over a function of the library.
import { CERTIFICATE_MAGIC, PLATFORM_MAGIC } from "../../assembly/format/regions.js";
import { buildCapPlatform } from "../cap/build-platform.js";
import { isExportFile, readExportFile } from "../cap/export-file.js";
import { inspectExportFile } from "../cap/inspect.js";
import { InputError } from "../errors.js";
import { hasMagic, requireKind } from "../format/container.js";
import { toHex } from "../format/merkle.js";
import { inspectCertificate, inspectCode, inspectPlatform } from "../inspect/index.js";
import type { Inspection } from "../inspect/inspect.js";
import { formatInspection } from "../inspect/text.js";
import { exportsAmong } from "../node/exports.js";
import { loadInputs, readInputFile } from "../node/files.js";
import { statIfPresent } from "../node/stat.js";
import { writeFileAtomic } from "../node/write.js";
import { certify, check, type Input, verify } from "../operations.js";
import { type BuiltPlatform, buildPlatform } from "../platform/build.js";
import { openPlatform } from "../platform/image.js";
import { count, printable } from "../report/text.js";
import { checkOnDeviceCommand, usesDevice, verifyOnDeviceCommand } from "./devices.js";
import { type Flags, requestFrom } from "./options.js";
import { keepReportOutOf, print, printReport } from "./output.js";
import { provingFrom } from "./proofs.js";
import { finishReport, requireNoInput } from "./reports.js";

function readCertificate(path: string): Uint8Array {
  const bytes = readInputFile(path);
  requireKind(bytes, CERTIFICATE_MAGIC, "certificate", path);
  return bytes;
}

/** The class files that were read from folders. */
function pathsOf({ classes }: Input): string[] {
  return classes.map(({ path }) => path).filter((path) => !path.includes("!/"));
}

export async function verifyCommand(paths: string[], flags: Flags): Promise<void> {
  if (usesDevice(flags)) return verifyOnDeviceCommand(paths, flags);
  const proving = await provingFrom(flags);
  const [input, options] = requestFrom(paths, flags);
  const report = proving
    ? await proving.verifyWithPolicy(input, { ...options, ...proving.options })
    : verify(input, options);
  printReport(flags.json, await finishReport(paths, flags, report, { input, options }));
}

export async function certifyCommand(
  paths: string[],
  flags: Flags & { output: string; full?: boolean; force?: boolean },
): Promise<void> {
  const proving = await provingFrom(flags);
  const { output, full, force } = flags;
  const [input, options] = requestFrom(paths, flags);
  requireNoInput(output, [
    ...paths,
    ...pathsOf(input),
    ...(flags.classpath ?? []),
    flags.platform,
    flags.policy,
    ...(flags.exports ?? []),
  ]);
  const { report, certificate } = proving
    ? await proving.certifyWithPolicy(input, { ...options, ...proving.options, full, force })
    : certify(input, { ...options, full, force });
  keepReportOutOf(output);
  if (certificate) writeFileAtomic(output, certificate);
  const afterword = certificate
    ? `wrote ${printable(output)}: ${count(certificate.length, "byte")}, for ${count(report.sizes.classBytes, "byte")} of ${input.packages ? "load file" : "classes"}\n`
    : "no certificate was written; --force writes one all the same\n";
  printReport(flags.json, report, afterword);
}

export async function checkCommand(paths: string[], flags: Flags & { cert: string }): Promise<void> {
  const certificate = readCertificate(flags.cert);
  if (usesDevice(flags)) return checkOnDeviceCommand(paths, certificate, flags);
  const [input, options] = requestFrom(paths, flags);
  const proving = await provingFrom(flags);
  const report = proving
    ? proving.checkWithPolicy(input, certificate, { ...options, ...proving.options })
    : check(input, certificate, options);
  printReport(flags.json, await finishReport(paths, flags, report, { input, options, certificate }));
}

function buildImage(paths: string[], output: string): BuiltPlatform {
  const exported = exportsAmong(paths);
  if (exported) {
    requireNoInput(output, [...paths, ...exported.files.map(({ path }) => path)]);
    const built = buildCapPlatform(exported.files);
    return { ...built, notes: [...exported.notes, ...built.notes] };
  }
  const loaded = loadInputs(paths);
  requireNoInput(output, [...paths, ...pathsOf(loaded)]);
  if (loaded.classes.length === 0) throw new InputError("the input holds no classes and no export files");
  const built = buildPlatform(loaded.classes);
  return { ...built, notes: [...loaded.notes, ...built.notes] };
}

export function platformCommand(paths: string[], { output, json }: Flags & { output: string }): void {
  const { platform, classCount, notes } = buildImage(paths, output);
  keepReportOutOf(output);
  writeFileAtomic(output, platform.file);
  const result = {
    root: toHex(platform.root),
    classes: classCount,
    bytes: platform.file.length,
    notes,
  };
  const lines = [
    ...result.notes.map((note) => `note: ${note}`),
    `wrote ${output}: ${count(classCount, "class", "classes")}, ${count(result.bytes, "byte")}`,
    `root ${result.root}`,
  ];
  print(json, result, () => `${lines.map(printable).join("\n")}\n`);
}

type InspectFlags = Flags & { cert?: string; class?: string };

function inspectFile(path: string, flags: InspectFlags): Inspection {
  const only = flags.class?.replaceAll(".", "/");
  const bytes = statIfPresent(path)?.isFile() ? readInputFile(path) : new Uint8Array();
  if (isExportFile(bytes)) return inspectExportFile(readExportFile(path, bytes), bytes.length);
  const isCertificate = hasMagic(bytes, CERTIFICATE_MAGIC);
  if (isCertificate || hasMagic(bytes, PLATFORM_MAGIC)) {
    if (flags.cert !== undefined) throw new InputError(`--cert goes with code, and ${path} is not code`);
    return isCertificate ? inspectCertificate(bytes, path, only) : inspectPlatform(openPlatform(bytes, path), only);
  }
  const [input, options] = requestFrom([path], flags);
  return inspectCode(input, { ...options, only }, flags.cert !== undefined ? readCertificate(flags.cert) : undefined);
}

export function inspectCommand(path: string, flags: InspectFlags): void {
  const inspection = inspectFile(path, flags);
  print(flags.json, inspection, () => formatInspection(inspection));
}
