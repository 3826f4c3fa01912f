import { isModuleDescriptor } from "./class-name.js";
import type { ClassEntry, LoadedClasses } from "./classes.js";
import { checkDeclaredSizes, type Member } from "./members.js";
import { declaresMultiRelease, FIRST_RELEASE, isManifest, releaseOf, VERSIONS } from "./multi-release.js";
import { readMembers, type ZipOptions } from "./zip.js";

/** A JVM also loads `A.class` from a JAR entry named `A.class/`. */
const CLASS_FILE = /\.class\/?$/;
const ARCHIVE = /\.(jar|war|ear|jmod)$/i;
const MODULE_INFO = /(^|[/\\])module-info\.class$/;
/** The resource forks that macOS adds. No class can have such a name, as it holds a dot. */
const APPLE_DOUBLE = /(^|\/)\._[^/]*$/;

export function isModuleInfo(path: string, bytes: Uint8Array): boolean {
  return MODULE_INFO.test(path) && isModuleDescriptor(bytes);
}

/** Whether `selectClasses` has any use for a member of this name. */
export function isRelevant(name: string): boolean {
  return (CLASS_FILE.test(name) || ARCHIVE.test(name) || isManifest(name)) && !APPLE_DOUBLE.test(name);
}

/** Reads the manifest only if its answer matters. */
export function isMultiRelease(members: readonly Member[]): boolean {
  if (!members.some(({ name }) => name.startsWith(VERSIONS))) return false;
  const manifest = members.findLast(({ name }) => isManifest(name));
  return manifest !== undefined && declaresMultiRelease(manifest.read());
}

/** One note about any number of names, or none if there are none. */
export function passedOver(path: string, names: readonly string[], reason: string): string[] {
  if (names.length === 0) return [];
  const others = names.length > 1 ? ` and ${names.length - 1} more` : "";
  return [`${path}: passed over ${names[0]}${others}: ${reason}`];
}

/** Reads the classes among the members of an archive or a folder, and notes what it leaves. */
export function selectClasses(path: string, members: readonly Member[], options: ZipOptions = {}): LoadedClasses {
  const relevant = members.filter(({ name }) => isRelevant(name));
  const multiRelease = isMultiRelease(relevant);
  const chosen: Member[] = [];
  const archives: string[] = [];
  const unreachable: string[] = [];
  for (const member of relevant) {
    const { name } = member;
    if (ARCHIVE.test(name)) archives.push(name);
    else if (!CLASS_FILE.test(name)) continue;
    else if (!name.startsWith(VERSIONS) || (multiRelease && releaseOf(name))) chosen.push(member);
    else if (!MODULE_INFO.test(name)) unreachable.push(name);
  }
  checkDeclaredSizes(path, chosen, options);

  const classes: ClassEntry[] = [];
  readMembers(chosen, options).forEach((bytes, index) => {
    const member = chosen[index] as Member;
    if (isModuleInfo(member.name, bytes)) return;
    const release = releaseOf(member.name);
    classes.push(release ? { path: member.path, bytes, release } : { path: member.path, bytes });
  });
  const whyUnreachable = multiRelease
    ? `a versioned folder must name a release from ${FIRST_RELEASE} on`
    : 'the manifest does not say "Multi-Release: true"';
  const notes = [
    ...passedOver(path, unreachable, whyUnreachable),
    ...passedOver(path, archives, "nested archives are not opened; give each as an input of its own"),
    ...(classes.length === 0 ? [`${path}: holds no classes`] : []),
  ];
  return { classes, notes };
}
