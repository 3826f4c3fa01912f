// Files that users may have stored. They are never made again: a new format version gets a new folder.
// cap-v1/wallet.cap is the example applet with one more method, whose subroutine has a frame for each caller.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { check, formatInspection, inspectCertificate, inspectPlatform } from "../../host/index.js";
import { loadInputs, loadPlatform } from "../../host/node/index.js";

const path = (name: string) => fileURLToPath(new URL(`cap-v1/${name}`, import.meta.url));
const certificate = readFileSync(path("wallet.cert"));
const platform = loadPlatform(path("card.platform"));

it("the version 1 CAP certificate gives the stored receipt with the stored platform image", () => {
  const { receipt } = check(loadInputs([path("wallet.cap")]), certificate, { platform });
  expect(receipt).toEqual(JSON.parse(readFileSync(path("receipt.json"), "utf8")));
});

it("both can be inspected whole", () => {
  expect(formatInspection(inspectCertificate(certificate)).match(/a return address/g)).toHaveLength(2);
  expect(inspectPlatform(platform).classes.at(-1)).toMatchObject({
    name: "demo/card/Program",
    superName: "java/lang/Object",
  });
});
