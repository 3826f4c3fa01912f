// Java Card packages on a device cost what they do in process.
import { expect, it } from "vitest";
import { verify } from "../../host/index.js";
import { verifyOnDevice } from "../../host/node/index.js";
import { WALLET } from "../cap/support/example.js";
import { assemble, inputOf, platform } from "../cap/support/run.js";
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
