import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const JVMS = "/usr/lib/jvm";

/** The home of an installed JDK whose release is wanted. */
export function findJdk(isWanted: (release: number) => boolean): string | undefined {
  const homes = [
    process.env.JAVA_HOME ?? "",
    ...(existsSync(JVMS) ? readdirSync(JVMS).map((name) => join(JVMS, name)) : []),
  ];
  return homes.find((home) => {
    if (!existsSync(join(home, "bin", "javac")) || !existsSync(join(home, "release"))) return false;
    return isWanted(Number(/JAVA_VERSION="(\d+)/.exec(readFileSync(join(home, "release"), "utf8"))?.[1]));
  });
}
