import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { readClasses } from "../../host/load/input.js";
import { openZip } from "../../host/load/zip.js";
import { bundledPlatform } from "../../host/node/platforms.js";
import { repairPath } from "../../host/node/repair.js";
import { verify } from "../../host/operations.js";
import { repairFile } from "../../host/repair/file.js";
import { formatRepair } from "../../host/repair/text.js";
import { exampleFiles } from "../cap/support/example.js";
import { BAD, classOf, GOOD } from "../cli/pinhole.js";
import { expectRefusal, jar, jmod, MULTI_RELEASE, temporaryFolder, type ZipSpec, zip } from "../load/fixtures.js";
import { describeWith, jdkHome } from "../support/environment.js";
import { jdkTool } from "../support/hotspot.js";
import { BRANCH, meeting } from "./damage.js";

const options = { platform: bundledPlatform() };
const BARE = classOf(`.class public Bare | .method static m(I)V | ${BRANCH}`);
const LAUNCHER = '#!/bin/sh\nexec java -jar "$0" "$@"\n';
const LAYOUTS: ZipSpec[] = [
  { descriptors: true, comment: "a comment" },
  { prefix: LAUNCHER },
  { prefix: LAUNCHER, adjusted: true },
  { zip64: true },
];
const verdictOf = (path: string, bytes: Uint8Array) => verify(readClasses(path, bytes), options).verdict;
const mixedJar = (spec: ZipSpec) =>
  zip(
    [
      { name: "Bare.class", data: BARE },
      { name: "notes.txt", data: "kept", method: 0 },
      { name: "copy/Bare.class", data: BARE, method: 0 },
      { name: "Good.class", data: GOOD },
    ],
    spec,
  );

describe("repair of an archive", () => {
  it.each(LAYOUTS)("keeps everything else of %j", (spec) => {
    const { bytes } = repairFile("a.jar", mixedJar(spec), options);
    expect(verdictOf("a.jar", bytes)).toBe("accepted");
    const entries = openZip("a.jar", bytes);
    expect([...entries.keys()]).toEqual(["Bare.class", "notes.txt", "copy/Bare.class", "Good.class"]);
    expect([...(entries.get("Good.class")?.read() ?? [])]).toEqual([...GOOD]);
    const text = Buffer.from(bytes).toString("latin1");
    expect([text.startsWith(spec.prefix ?? "PK"), text.endsWith(String(spec.comment ?? ""))]).toEqual([true, true]);
  });

  it("repairs a jmod", () => {
    expect(verdictOf("a.jmod", repairFile("a.jmod", jmod({ "classes/Bare.class": BARE }), options).bytes)).toBe(
      "accepted",
    );
  });

  it("repairs each version of a class, with frames that suit every view", () => {
    const user = classOf(`.class User | .method static m(I)V | ${meeting("A", "B", "nop", "pop")}`);
    const input = jar({
      "META-INF/MANIFEST.MF": MULTI_RELEASE,
      "Bare.class": BARE,
      "User.class": user,
      "A.class": classOf(".class public A"),
      "B.class": classOf(".class public B | .super A"),
      "META-INF/versions/11/B.class": classOf(`.class public B | .method static m(I)V | ${BRANCH}`),
      "META-INF/versions/11/Bare.class": classOf(`.class public Bare | .method static n(I)V | ${BRANCH}`),
    });
    const { report, bytes } = repairFile("a.jar", input, options);
    expect([report.repaired.length, verdictOf("a.jar", bytes)]).toEqual([4, "accepted"]);
  });

  it("lists the code that it blanked in a class which a later view repairs again", () => {
    const input = jar({
      "META-INF/MANIFEST.MF": MULTI_RELEASE,
      "User.class": classOf(`.class User | .method static dead()V | return | iconst_0 | pop | return
        .method static m(I)V | ${meeting("A", "B", "nop", "invokevirtual java/lang/Error.printStackTrace()V")}`),
      "A.class": classOf(".class public A | .super java/lang/Error"),
      "B.class": classOf(".class public B | .super A"),
      "META-INF/versions/11/B.class": classOf(".class public B | .super java/lang/Error"),
    });
    expect(repairFile("a.jar", input, options).report.repaired).toMatchObject([
      { name: "User", cause: { kind: "unreachable-code" }, blanked: [{ method: "dead()V", start: 1, end: 4 }] },
    ]);
  });

  it("warns of a signature only if a class changes", () => {
    const notesFor = (bytes: Uint8Array) =>
      repairFile("a.jar", jar({ "META-INF/KEY.SF": "", "A.class": bytes }), options).report.notes;
    expect(notesFor(BARE)).toEqual([expect.stringContaining("signature no longer holds")]);
    expect(notesFor(GOOD)).toEqual([]);
  });

  it("repairs what it can beside unsafe code", () => {
    const { report, bytes } = repairFile("a.jar", jar({ "Bare.class": BARE, "demo/Purse.class": BAD }), options);
    expect([...(openZip("a.jar", bytes).get("demo/Purse.class")?.read() ?? [])]).toEqual([...BAD]);
    expect(formatRepair(report, "b.jar")).toMatch(
      /^repaired {2}Bare.*rejected {2}demo\/Purse.*1 class repaired, 1 not accepted/s,
    );
  });

  it("refuses a CAP file", () => {
    expectRefusal(() => repairFile("a.cap", exampleFiles().get("wallet.cap") as Uint8Array, options), /no frames/);
  });
});

describeWith({ "JDK 17": jdkHome }, "a repaired archive in the JDK", () => {
  it("streams through the local headers", () => {
    const { bytes } = repairFile("a.jar", mixedJar({ comment: "a comment" }), options);
    const { status, stdout } = spawnSync(jdkTool("jar"), ["t"], { input: bytes, encoding: "utf8" });
    expect([status, stdout.trim().split("\n").length]).toEqual([0, 4]);
  });
});

describe("repair on disk", () => {
  function disk(files: Parameters<typeof temporaryFolder>[0]) {
    const folder = temporaryFolder(files);
    const at = (name: string) => join(folder, name);
    return {
      at,
      read: (name: string) => [...readFileSync(at(name))],
      run: (from: string, to: string) => repairPath(at(from), at(to), options),
    };
  }

  it("writes a class, and an executable JAR that stays executable", () => {
    const { at, run } = disk({ "Bare.class": BARE, app: mixedJar({ prefix: LAUNCHER }) });
    chmodSync(at("app"), 0o755);
    run("Bare.class", "Out.class");
    run("app", "out");
    expect(verdictOf("Out.class", readFileSync(at("Out.class")))).toBe("accepted");
    expect(statSync(at("out")).mode & 0o777).toBe(0o755);
  });

  it("copies a folder whole, and writes through no link", () => {
    const { at, read, run } = disk({ "in/notes.txt": "kept", "elsewhere/Bare.class": BARE });
    mkdirSync(at("in/empty"));
    symlinkSync(at("elsewhere"), at("in/linked"));
    expect(run("in", "out").repaired).toHaveLength(1);
    expect(readdirSync(at("out")).sort()).toEqual(["empty", "linked", "notes.txt"]);
    expect(verdictOf("Bare.class", readFileSync(at("out/linked/Bare.class")))).toBe("accepted");
    expect(read("elsewhere/Bare.class")).toEqual([...BARE]);
  });

  it("keeps the permissions in a folder, and those of an empty output", () => {
    const { at, run } = disk({ "in/Bare.class": BARE, "in/private/key": "secret" });
    const modes = { "": 0o750, "/private": 0o700, "/Bare.class": 0o666 };
    for (const [name, mode] of Object.entries(modes)) chmodSync(at(`in${name}`), mode);
    mkdirSync(at("empty"), 0o700);
    run("in", "out");
    run("in", "empty");
    const modeOf = (name: string) => statSync(at(name)).mode & 0o777;
    expect(Object.keys(modes).map((name) => modeOf(`out${name}`))).toEqual(Object.values(modes));
    expect(modeOf("empty")).toBe(0o700);
  });

  it("refuses an output that would cost something, and leaves nothing behind", () => {
    const { at, read, run } = disk({ "in/Bare.class": BARE, "full/notes.txt": "kept" });
    symlinkSync(at("in/Bare.class"), at("alias"));
    expectRefusal(() => run("in/Bare.class", "alias"), /is the input too/);
    expectRefusal(() => run("in", "in/out"), /inside the input/);
    expectRefusal(() => run("in", "full"), /exists already/);
    expectRefusal(() => run("in", "no/such/folder"), /cannot write/);
    symlinkSync(at("in"), at("in/loop"));
    expectRefusal(() => run("in", "out"), /leads back/);
    expect([readdirSync(at(".")).sort(), read("in/Bare.class")]).toEqual([["alias", "full", "in"], [...BARE]]);
  });
});
