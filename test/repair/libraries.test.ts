import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { bundledPlatform } from "../../host/node/platforms.js";
import { repairFile } from "../../host/repair/file.js";
import { temporaryFolder } from "../load/fixtures.js";
import { debianJar, describeWith, jdkHome } from "../support/environment.js";
import { linkJar } from "../support/hotspot.js";
import { strippedJar } from "./stripped.js";

const options = { platform: bundledPlatform() };

for (const name of ["guava", "commons-lang3"]) {
  const jar = debianJar(name);
  describeWith({ "JDK 17": jdkHome, [name]: jar }, `repair of ${name}`, () => {
    it("gives every stripped class frames that HotSpot accepts", () => {
      const { bytes, stripped } = strippedJar(jar as string);
      const { report, bytes: repaired } = repairFile(name, bytes, options);
      expect([report.verdict, report.repaired.length]).toEqual(["accepted", stripped]);
      expect(report.repaired.flatMap(({ blanked }) => blanked)).toEqual([]);
      const output = join(temporaryFolder(), "repaired.jar");
      writeFileSync(output, repaired);
      const { linked, failed } = linkJar(output);
      expect([failed, linked.length]).toEqual([[], report.units.length]);
    });

    it("changes nothing in the sound JAR", () => {
      const bytes = readFileSync(jar as string);
      expect(repairFile(name, bytes, options).bytes).toBe(bytes);
    });
  });
}
