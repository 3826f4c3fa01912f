import { describe, expect, it, vi } from "vitest";
import { className } from "../../host/load/class-name.js";
import { chainClassPaths, classPathOf } from "../../host/load/classpath.js";
import { portableInflate } from "../../host/load/inflate.js";
import { readClasses } from "../../host/load/input.js";
import { declaresMultiRelease } from "../../host/load/multi-release.js";
import { classFile, concat, expectRefusal, jar, jimage, jmod, MODULE_INFO, MULTI_RELEASE, zip } from "./fixtures.js";

const A = classFile("demo/A");
const version = (minor: number) => classFile("demo/A", { minor });
const VERSIONED = {
  "demo/A.class": A,
  ...Object.fromEntries([7, 8, 9, 21, 26].map((n) => [`META-INF/versions/${n}/demo/A.class`, version(n)])),
  "META-INF/versions/9/module-info.class": MODULE_INFO,
};
const MULTI_RELEASE_JAR = jar({ "META-INF/MANIFEST.MF": MULTI_RELEASE, ...VERSIONED });
const paths = (bytes: Uint8Array) => readClasses("in", bytes).classes.map(({ path }) => path);

describe("className", () => {
  it("decodes modified UTF-8", () => {
    const nulAndPair = Uint8Array.of(0xc0, 0x80, 0xed, 0xa0, 0xbd, 0xed, 0xb8, 0x80);
    expect(className(classFile(concat("é財", nulAndPair)))).toBe("é財\0😀");
    expect(className(classFile(Uint8Array.of(0xe8, 0x80)))).toBeUndefined();
  });

  it("never throws on a damaged class", () => {
    for (let at = 0; at < A.length; at++) {
      expect([undefined, "demo/A"]).toContain(className(A.subarray(0, at)));
      for (let value = 0; value < 256; value++) className(A.with(at, value));
    }
  });
});

describe("readClasses", () => {
  it("tells inputs apart by content", () => {
    expect(paths(A.subarray(0, 5))).toEqual(["in"]);
    expect(paths(jar({ "demo/A.class": A }, { prefix: "#!/bin/sh\n" }))).toEqual(["in!/demo/A.class"]);
    expect(paths(concat(A, jar({ "B.class": A })))).toEqual(["in!/B.class"]);
    expect(paths(jmod({ "classes/A.class": A, "lib/B.class": A }))).toEqual(["in!/classes/A.class"]);
    expect(paths(jimage())).toEqual(["in!/app/demo/A.class"]);
    expect(readClasses("in", jimage({ bigEndian: true })).classes[0]?.bytes).toEqual(A);
  });

  it("refuses empty, foreign, compressed and truncated files", () => {
    expectRefusal(() => paths(concat()), /^in: the file is empty/);
    expectRefusal(() => paths(concat("class A {}")), /^in: not a class file/);
    expectRefusal(() => paths(jimage({ compressed: true })), /^in: compressed runtime images/);
    const image = jimage();
    for (let length = 4; length < image.length; length++) {
      expectRefusal(() => paths(image.subarray(0, length)), /^in: truncated/);
    }
  });

  it("returns class entries whatever they hold, and skips only true descriptors and resource forks", () => {
    const kept = {
      "Empty.class": "",
      "Flagged.class": MODULE_INFO,
      "Slash.class/": A,
      "plain/module-info.class": A,
      "broken/module-info.class": MODULE_INFO.subarray(0, 20),
      "old/module-info.class": classFile("module-info", { access: 0x8000, major: 52 }),
    };
    const bytes = jar({ ...kept, "module-info.class": MODULE_INFO, "__MACOSX/._A.class": "fork", "dir.class/": "" });
    expect(paths(bytes)).toEqual(Object.keys(kept).map((name) => `in!/${name}`));
    expect(readClasses("in", bytes).notes).toEqual([]);
    expect(readClasses("module-info.class", MODULE_INFO).classes).toEqual([]);
  });

  it("never reads resources, and notes nested archives once", () => {
    const unreadable = ["data.bin", "a.jar", "b.jar"].map((name) => ({ name, data: "", size: 2 ** 31, flags: 1 }));
    const { classes, notes } = readClasses("in", zip([...unreadable, { name: "A.class", data: A }]));
    expect(classes).toHaveLength(1);
    expect(notes).toEqual([expect.stringMatching(/a\.jar and 1 more: nested archives are not opened/)]);
  });

  it("notes an archive without classes", () => {
    expect(readClasses("in", jar({ a: "1" }))).toEqual({ classes: [], notes: ["in: holds no classes"] });
  });

  it("refuses from declared sizes, before inflating", () => {
    const inflate = vi.fn(portableInflate);
    const bomb = zip(Array.from({ length: 8 }, (_, n) => ({ name: `${n}.class`, data: A, size: 60 << 20 })));
    expectRefusal(() => readClasses("in", bomb, { inflate }), /^in: unpacks to 480 MiB, over the limit of 448 MiB/);
    expectRefusal(() => readClasses("in", bomb, { inflate, maxEntryBytes: 9 }), /^in!\/0\.class: .* of 9 bytes/);
    expect(inflate).not.toHaveBeenCalled();
  });

  it("returns versioned classes only from a multi-release JAR", () => {
    const multi = readClasses("in", MULTI_RELEASE_JAR);
    expect(multi.classes.map(({ release }) => release)).toEqual([undefined, 8, 9, 21, 26]);
    expect(multi.notes).toEqual([expect.stringContaining("versions/7/")]);
    const plain = readClasses("in", jar(VERSIONED));
    expect(plain.classes).toEqual([{ path: "in!/demo/A.class", bytes: A }]);
    expect(plain.notes).toEqual([expect.stringMatching(/4 more: the manifest does not say/)]);
  });

  it.each([
    ["multi-release: TRUE\n", true],
    ["A: b\rMulti-Release: true\r", true],
    ["Multi-Release: tr\r\n ue\r\n", true],
    ["Multi-Release: false\n", false],
    ["X-Multi-Release: true\n", false],
    ["A: b\n Multi-Release: true\n", false],
    ["A: b\r\n\r\nName: c\r\nMulti-Release: true\r\n", false],
    ["\nMulti-Release: true\n", false],
  ])("reads the manifest %j as %s", (manifest, expected) => {
    expect(declaresMultiRelease(concat(manifest))).toBe(expected);
  });
});

describe("classPathOf", () => {
  it("inflates only what is asked for", () => {
    const inflate = vi.fn(portableInflate);
    const classPath = classPathOf("in", jar({ "demo/A.class": A, "demo/B.class": A }), { inflate });
    expect(classPath.find("demo/A")).toEqual(A);
    expect(classPath.find("demo/C")).toBeUndefined();
    expect(inflate).toHaveBeenCalledTimes(1);
  });

  it("searches every kind of file", () => {
    for (const bytes of [A, jmod({ "classes/demo/A.class": A }), jimage(), jar({ "demo/A.class/": A })]) {
      expect(classPathOf("in", bytes).find("demo/A")).toEqual(A);
    }
  });

  it("takes the highest release that it knows", () => {
    expect(classPathOf("in", MULTI_RELEASE_JAR).find("demo/A")).toEqual(version(21));
    expect(classPathOf(readClasses("in", MULTI_RELEASE_JAR).classes).find("demo/A")).toEqual(version(21));
    expect(classPathOf("in", jar(VERSIONED)).find("demo/A")).toEqual(A);
  });

  it("keys entries by their own names, and lets the first win", () => {
    const of = (...files: Uint8Array[]) => classPathOf(files.map((bytes) => ({ path: "Other.class", bytes })));
    const chain = chainClassPaths([of(concat("junk")), of(version(1), version(2)), of(version(3))]);
    expect(chain.find("demo/A")).toEqual(version(1));
    expect(chain.find("Other")).toBeUndefined();
  });
});
