import { describe, expect, it } from "vitest";
import { Step } from "../../assembly/format/abi.js";
import { inMethod } from "../rules/cases/case.js";
import { forge, LIES } from "./lies/index.js";
import { Device } from "./support/device.js";
import { Coprocessor } from "./support/direct.js";
import { flipped } from "./support/liar.js";
import { inputOf, regionsOf, runPaged, wasmFile } from "./support/run.js";
import { paddedClass, SHOP } from "./support/samples.js";

const shop = regionsOf(inputOf(SHOP));

describe("one instance, used for one session after another", () => {
  it("gives each the result that a new instance would", () => {
    const device = new Device("class.wasm");
    const { receipt } = runPaged(shop);
    for (const lie of LIES) {
      expect(device.run(forge(lie))).toBe(lie.caughtAs);
      expect(device.run(shop)).toEqual(receipt);
    }
  });

  it("remembers no subclass from a safe twin", () => {
    const twin = (parent: string) =>
      regionsOf(
        inputOf(`.class U | .super ${parent} | .class V | .class W\n${inMethod("(LU;)LV;", "aload_0 | areturn")}`),
      );
    const device = new Device("class.wasm");
    expect(device.run(twin("V"))).toBeInstanceOf(Uint8Array);
    expect(device.run(twin("W"))).toBe("wrong-type");
  });

  it("refuses a step before a session, after a receipt, and after a session that failed to begin", () => {
    const device = new Device("class.wasm");
    expect(device.checker.step()).toBe(Step.Refused);
    expect(device.run(shop)).toBeInstanceOf(Uint8Array);
    expect(device.checker.step()).toBe(Step.Refused);
    expect(device.run(regionsOf(inputOf(inMethod("()V", "pop"))))).toBe("stack-underflow");
    expect(device.run({ ...shop, code: flipped(shop.code, 0) })).toBe("bad-code-region");
    expect(device.checker.step()).toBe(Step.Refused);
  });
});

describe("the device builds", () => {
  it("give the same receipts with the embedder's hash", () => {
    const coprocessor = new Coprocessor();
    const device: Device = new Device("class-external-hash.wasm", {
      sha256Block: (state, block) => coprocessor.compress(device.memory, state, block),
    });
    const padded = Array.from({ length: 16 }, (_, number) => regionsOf(inputOf(paddedClass("T", 4 * number))));
    for (const regions of [shop, ...padded]) expect(device.run(regions)).toEqual(runPaged(regions).receipt);
  });

  it.each(["class.wasm", "class-external-hash.wasm", "class-direct.wasm"])("keep %s within 24 KiB", (name) => {
    expect(wasmFile(name).length).toBeLessThanOrEqual(24 * 1024);
  });
});
