// The library's edge on Node: files in and out.
export { loadInputs, openClassPath, readInputFile } from "./files.js";
export { bundledPlatform, loadPlatform } from "./platforms.js";
export { writeFileAtomic } from "./write.js";
