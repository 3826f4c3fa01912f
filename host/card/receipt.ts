// A device's receipt counts only if it names what the device was given.

import { RECEIPT_MAGIC, ReceiptField } from "../../assembly/format/abi.js";
import { CodeHeader, DIGEST_SIZE } from "../../assembly/format/regions.js";
import { sha256 } from "../native.js";
import type { Regions } from "../terminal/terminal.js";
import { words } from "./card.js";
import { DeviceError } from "./link.js";

export function requireReceiptFor(receipt: Uint8Array, { code, platform }: Regions, policyDigest?: Uint8Array): void {
  const fields: readonly [ReceiptField, Uint8Array, string][] = [
    [ReceiptField.Magic, words(RECEIPT_MAGIC), "is not a Pinhole receipt"],
    [ReceiptField.Version, code.subarray(CodeHeader.Version, CodeHeader.Size), "is for other code"],
    [ReceiptField.CodeDigest, sha256(code), "is for other code"],
    [ReceiptField.PlatformRoot, platform.root, "is for another platform"],
    [ReceiptField.PolicyDigest, policyDigest ?? new Uint8Array(DIGEST_SIZE), "is for another policy"],
  ];
  for (const [field, expected, complaint] of fields) {
    if (expected.some((byte, at) => receipt[field + at] !== byte))
      throw new DeviceError(`the device's receipt ${complaint}`);
  }
}
