import { createRequire } from "node:module";
import { emptyPlatform } from "../platform/build.js";
import { openPlatform, Platform } from "../platform/image.js";
import { readInputFile } from "./read.js";

let bundled: Platform | undefined;

/** The path of a file that the package exports. */
export function packageFile(name: string): string {
  return createRequire(import.meta.url).resolve(`pinhole/${name}`);
}

/** The Java SE image that comes with Pinhole. It is as trusted as the code beside it, so it is not hashed again. */
export function bundledPlatform(): Platform {
  bundled ??= new Platform(readInputFile(packageFile("java-se.platform")));
  return bundled;
}

/** An image file; the bundled image if there is no path; the empty platform for `none`. */
export function loadPlatform(path?: string): Platform {
  if (path === undefined) return bundledPlatform();
  return path === "none" ? emptyPlatform() : openPlatform(readInputFile(path), path);
}
