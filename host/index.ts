// The library's core. It takes bytes and returns data, and imports nothing from Node. `pinhole/node` adds files.

export { buildCapPlatform } from "./cap/build-platform.js";
export type { CapFile } from "./cap/cap-file.js";
export { type ExportFile, readExportFile, readExports } from "./cap/export-file.js";
export { inspectExportFile } from "./cap/inspect.js";
export { provisionCard, type Trust } from "./card/card.js";
export type { Job } from "./card/jobs.js";
export { type CardLink, type Device, DeviceError } from "./card/link.js";
export { checkOnCard, type DeviceReport, verifyOnCard } from "./card/operations.js";
export type { DeviceFootprint } from "./card/session.js";
export type { Footprint } from "./check/session.js";
export { InputError } from "./errors.js";
export { htmlReport, type PageReport, type PageSubject } from "./html/page.js";
export { inspectCertificate, inspectCode, inspectPlatform } from "./inspect/index.js";
export type { Inspection } from "./inspect/inspect.js";
export { formatInspection } from "./inspect/text.js";
export type { ClassEntry, ClassPath, LoadedClasses } from "./load/classes.js";
export { chainClassPaths, classPathOf } from "./load/classpath.js";
export { type ReadOptions, readClasses } from "./load/input.js";
export * from "./meter/index.js";
export {
  type Certified,
  type CertifyOptions,
  type CheckOptions,
  certify,
  check,
  codeRegion,
  type Input,
  type Options,
  type RegionName,
  verify,
} from "./operations.js";
export { type BuiltPlatform, buildPlatform, emptyPlatform } from "./platform/build.js";
export { openPlatform, type Platform } from "./platform/image.js";
export { type Policy, PolicyError, parsePolicy } from "./policy/index.js";
export type { OnProgress } from "./progress.js";
export * from "./prove/index.js";
export type { Cause } from "./repair/causes.js";
export { type RepairOptions, repairFile } from "./repair/file.js";
export { type DiagnosedUnit, diagnose, type Repaired, type RepairReport, repair } from "./repair/repair.js";
export type { FaultReport, Receipt, Report, UnitReport, Verdict } from "./report/report.js";
export { type SarifOptions, sarifReport } from "./report/sarif.js";
export { formatReport } from "./report/text.js";
export * from "./run/index.js";
export type { Terminal } from "./terminal/terminal.js";
