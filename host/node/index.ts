// The library's edge on Node: files in and out, and devices.
export { buildFirmware } from "./device/firmware.js";
export type { DeviceName } from "./device/name.js";
export { type DeviceOptions, openDevice, withDevice } from "./device/open.js";
export { checkOnDevice, type DeviceCheckOptions, verifyOnDevice } from "./device/operations.js";
export { checkOnDeviceWithPolicy, verifyOnDeviceWithPolicy } from "./device/proofs.js";
export { attachToReader, type ReaderOptions } from "./device/vpcd.js";
export { type LoadedExports, loadExports } from "./exports.js";
export { loadInputs, openClassPath, readInputFile } from "./files.js";
export { bundledPlatform, loadPlatform } from "./platforms.js";
export { repairPath } from "./repair.js";
export { writeFileAtomic } from "./write.js";
