/* The JAR specification's multi-release layout: `META-INF/versions/N/` overrides the base for Java N and later. */

export const MANIFEST = "META-INF/MANIFEST.MF";
export const VERSIONS = "META-INF/versions/";
/** The specification starts at 9, but OpenJDK also loads classes from `versions/8`. */
export const FIRST_RELEASE = 8;
/** A class path is searched as this Java release would search it. */
export const NEWEST_RELEASE = 25;

const VERSIONED_NAME = /^META-INF\/versions\/([1-9]\d{0,8})\//;

export function isManifest(name: string): boolean {
  return name.length === MANIFEST.length && name.toUpperCase() === MANIFEST;
}

/** Whether the main section of a manifest says `Multi-Release: true`. */
export function declaresMultiRelease(manifest: Uint8Array): boolean {
  const text = new TextDecoder().decode(manifest).replace(/\r\n?/g, "\n");
  const [mainSection = ""] = `\n${text}`.split("\n\n", 1);
  const lines = mainSection.replaceAll("\n ", "").split("\n");
  const attribute = lines.findLast((line) => /^multi-release:/i.test(line));
  return /^multi-release: *true *$/i.test(attribute ?? "");
}

/** N, for a name under `META-INF/versions/N/` where N is a release that can have such a folder. */
export function releaseOf(name: string): number | undefined {
  const release = Number(VERSIONED_NAME.exec(name)?.[1]);
  return release >= FIRST_RELEASE ? release : undefined;
}

/** The folders in which to look for a class of a multi-release JAR, best first. */
export const SEARCH_ORDER: readonly string[] = [
  ...Array.from({ length: NEWEST_RELEASE - FIRST_RELEASE + 1 }, (_, age) => `${VERSIONS}${NEWEST_RELEASE - age}/`),
  "",
];
