// Random changes to certificates.
import { Container } from "../../../assembly/format/regions.js";
import { seal } from "../../../host/format/container.js";
import type { Regions } from "../../../host/terminal/terminal.js";
import type { Random } from "../../support/mutate/random.js";

function changedByte(byte: number, random: Random): number {
  return random.pick([byte ^ (1 << random.below(8)), byte + random.nudge(), random.below(16), random.below(256), 0xff]);
}

/** Changes a few bytes past the header, and makes the checksum right again. */
export function withRandomHints(regions: Regions, random: Random): Regions {
  const certificate = regions.certificate.slice();
  for (let left = random.pick([1, 1, 1, 2, 3]); left > 0; left--) {
    const at = random.between(Container.Sections, certificate.length - 1);
    certificate[at] = changedByte(certificate[at] ?? 0, random);
  }
  return { ...regions, certificate: seal(certificate) };
}
