// Java Card packages on a device.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { verify } from "../../host/index.js";
import { verifyOnDevice } from "../../host/node/index.js";
import { packageFile } from "../../host/node/platforms.js";
import { WALLET } from "../cap/support/example.js";
import { assemble, inputOf, platform } from "../cap/support/run.js";
import { temporaryFolder } from "../load/fixtures.js";
import { describeWith } from "../support/environment.js";
import { DEVICES } from "./support.js";

const wallet = assemble(WALLET);

for (const { name: device, needs } of DEVICES) {
  describeWith(needs, `packages on the ${device} card`, () => {
    it("get the receipt and the cache advice of a check in process", async () => {
      const options = { platform, ram: 2048, resident: [] };
      const { receipt, footprint } = await verifyOnDevice(inputOf(wallet), { ...options, device });
      const expected = verify(inputOf(wallet), options);
      expect(receipt).toBeDefined();
      expect([receipt, footprint.hashedBytes]).toEqual([expected.receipt, expected.footprint.hashedBytes]);
    });

    it("have a footprint that counts all of them", async () => {
      const one = (await verifyOnDevice(inputOf(wallet), { platform, device })).footprint;
      const two = (await verifyOnDevice(inputOf(wallet, wallet), { platform, device })).footprint;
      expect(two).toMatchObject({ ramBytes: one.ramBytes, linkBytes: 2 * one.linkBytes });
      if (device === "qemu") expect(Number(two.deviceInstructions) / Number(one.deviceInstructions)).toBeCloseTo(2, 1);
    });
  });
}

it("a blank card with the class checker is not provisioned for packages", async () => {
  const log = join(temporaryFolder({}), "commands");
  const [runner, module] = ["run-wasi", "wasm/class-wasi.wasm"].map(packageFile);
  // The host sends a command only once the one before is answered, so `tee` has written all but the last.
  const device = `exec:tee '${log}' | '${process.execPath}' '${runner}' '${module}'` as const;
  await expect(verifyOnDevice(inputOf(wallet), { platform, device })).rejects.toThrow("job 1, not for job 2");
  expect(readFileSync(log).includes(Buffer.from(platform.root))).toBe(false);
});
