import { execFileSync } from "node:child_process";
import { symlinkSync, truncateSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { className } from "../../host/load/class-name.js";
import { withFileErrors } from "../../host/node/file-errors.js";
import { loadInputs, openClassPath, readInputFile } from "../../host/node/files.js";
import { describeWith, onPath } from "../support/environment.js";
import { classFile, expectRefusal, jar, jimage, jmod, MULTI_RELEASE, temporaryFolder } from "./fixtures.js";

const A = classFile("demo/A");
const NEWER_A = classFile("demo/A", { minor: 1 });
const namesIn = (folder: string) => loadInputs([folder]).classes.map(({ path }) => relative(folder, path));

describe("readInputFile", () => {
  it("says why it cannot read", () => {
    const folder = temporaryFolder({ huge: "" });
    truncateSync(join(folder, "huge"), 2 ** 31);
    expectRefusal(() => readInputFile(join(folder, "absent")), /absent: cannot read: no such file/);
    expectRefusal(() => readInputFile(folder), /it is a folder/);
    expectRefusal(() => readInputFile(join(folder, "huge")), /2048 MiB, over the limit of 1024 MiB/);
  });

  it("words a denied permission", () => {
    // Simulated, as no file is closed to the root user that containers run tests as.
    const denied = () => {
      throw Object.assign(new Error("EACCES"), { code: "EACCES" });
    };
    expectRefusal(() => withFileErrors("read", "a.jar", denied), /^a\.jar: cannot read: permission denied$/);
  });
});

describe("loadInputs", () => {
  it("walks a folder in order, through links and not round them", () => {
    const folder = temporaryFolder({ "b/B.class": A, "a/A.class": "junk", "a/._A.class": "", "c.txt": "" });
    symlinkSync(folder, join(folder, "a", "up"));
    symlinkSync("self", join(folder, "self"));
    symlinkSync(temporaryFolder({ "C.class": A }), join(folder, "linked"));
    expect(namesIn(folder)).toEqual(["a/A.class", "b/B.class", "linked/C.class"]);
  });

  it("notes JARs and broken links in a folder", () => {
    const folder = temporaryFolder({ "A.class": A, "a.jar": "", "lib/b.jar": "" });
    symlinkSync("absent", join(folder, "B.class"));
    expect(loadInputs([folder]).notes).toEqual([
      expect.stringContaining("B.class: not a regular file"),
      expect.stringContaining("a.jar and 1 more"),
    ]);
  });

  it("refuses an oversize class from its size", () => {
    const folder = temporaryFolder({ "A.class": A });
    truncateSync(join(folder, "A.class"), 65 << 20);
    expectRefusal(() => loadInputs([folder]), /A\.class: holds 65 MiB/);
  });

  it("treats an exploded multi-release JAR as the JAR", () => {
    const files = { "META-INF/MANIFEST.MF": MULTI_RELEASE, "META-INF/versions/11/demo/A.class": NEWER_A };
    const folder = temporaryFolder({ ...files, "demo/A.class": A });
    expect(loadInputs([folder]).classes.map(({ release }) => release)).toEqual([11, undefined]);
    expect(openClassPath([folder]).find("demo/A")).toEqual(NEWER_A);
  });

  it("reads a JDK home from its image, or else from its jmods", () => {
    const home = { release: "", "jmods/app.jmod": jmod({ "classes/demo/A.class": A }) };
    const fromJmod = ["jmods/app.jmod!/classes/demo/A.class"];
    expect(namesIn(temporaryFolder({ ...home, "lib/modules": jimage() }))).toEqual(["lib/modules!/app/demo/A.class"]);
    expect(namesIn(temporaryFolder({ ...home, "lib/modules": jimage({ compressed: true }) }))).toEqual(fromJmod);
    expect(namesIn(temporaryFolder(home))).toEqual(fromJmod);
    expect(namesIn(temporaryFolder({ release: "", "A.class": A }))).toEqual(["A.class"]);
  });

  it("reads the examples", () => {
    const { classes } = loadInputs([fileURLToPath(new URL("../../examples/classes", import.meta.url))]);
    const names = classes.map(({ bytes }) => className(bytes));
    expect(names).toEqual(expect.arrayContaining(["demo/Purse", "demo/SensorLog", "demo/Tlv"]));
  });
});

describe("openClassPath", () => {
  it("searches folders, archives, class files and wildcards in order", () => {
    const folder = temporaryFolder({
      "classes/demo/A.class": A,
      "lib/1.jar": jar({ "demo/A.class": NEWER_A }),
      "lib/2.JAR": jar({ "demo/A.class": A, "B.class": A }),
      "lib/notes.txt": "",
      "Renamed.class": A,
    });
    const open = (...names: string[]) => openClassPath(names.map((name) => join(folder, name)));
    expect(open("classes", "lib/*").find("demo/A")).toEqual(A);
    expect(open("lib/*", "classes").find("demo/A")).toEqual(NEWER_A);
    expect(open("lib/*").find("B")).toEqual(A);
    expect(open("lib/*").find("C")).toBeUndefined();
    expect(open("Renamed.class").find("demo/A")).toEqual(A);
  });

  it("refuses a missing entry at once, and a foreign one when a search reaches it", () => {
    const folder = temporaryFolder({ "demo/A.class": A, "bad.jar": "junk" });
    expectRefusal(() => openClassPath([join(folder, "absent.jar")]), /no such file/);
    expectRefusal(() => openClassPath([join(folder, "absent", "*")]), /no such file/);
    const classPath = openClassPath([folder, join(folder, "bad.jar")]);
    expect(classPath.find("demo/A")).toEqual(A);
    expectRefusal(() => classPath.find("B"), /bad\.jar: not a class file/);
  });

  it("keeps names inside the folder", () => {
    const folder = temporaryFolder({ "Outside.class": A, "classes/demo/A.class": A });
    const classPath = openClassPath([join(folder, "classes")]);
    const escapes = ["../Outside", "demo/../../Outside", join(folder, "Outside")];
    for (const name of [...escapes, "/demo/A", "demo//A", "demo/A.class/B", "a\0b", "x".repeat(5000)]) {
      expect(classPath.find(name)).toBeUndefined();
    }
  });
});

describeWith({ mkfifo: onPath("mkfifo") }, "a named pipe", () => {
  it("is never opened for reading", () => {
    const folder = temporaryFolder({ "A.class": A });
    const pipe = join(folder, "Pipe.class");
    execFileSync("mkfifo", [pipe]);
    expect(namesIn(folder)).toEqual(["A.class"]);
    expect(openClassPath([folder]).find("Pipe")).toBeUndefined();
    expectRefusal(() => loadInputs([pipe]), /not a regular file/);
  });
});
