import { createHash } from "node:crypto";
import { afterEach, describe, expect, it, vi } from "vitest";
import { portableCrc32 } from "../../host/load/crc32.js";

const bytes = Uint8Array.from({ length: 1000 }, (_, index) => index * 37).subarray(3);

afterEach(() => {
  vi.restoreAllMocks();
});

describe.each([true, false])("with Node's own modules at hand: %s", (isAtHand) => {
  it("digests, checksums and decodes alike", async () => {
    vi.resetModules();
    if (!isAtHand && "getBuiltinModule" in process) vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
    const { sha256, crc32, decodeBase64 } = await import("../../host/native.js");
    expect(Buffer.from(sha256(bytes))).toEqual(createHash("sha256").update(bytes).digest());
    expect([crc32(bytes), crc32(new Uint8Array())]).toEqual([portableCrc32(bytes), 0]);
    expect([...decodeBase64(Buffer.from(bytes).toString("base64"))]).toEqual([...bytes]);
  });
});
