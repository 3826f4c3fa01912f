// A package against its own export file, which later packages are checked with.
import { describe, expect, it } from "vitest";
import { buildCapPlatform } from "../../host/cap/build-platform.js";
import { ExportAccess, type ExportedClass, readExportFile } from "../../host/cap/export-file.js";
import { verify } from "../../host/index.js";
import { Assembled, exportFileOf, type Package, parsePackage } from "./assembler/index.js";
import { init } from "./cases/case.js";
import { API, assemble, inputOf, platformOf, resultOf } from "./support/run.js";

const PUBLISHED = `.package test F000000099 1.0 | .export
  .class interface I implements Key | .method abstract take([LA;)V
  .class A extends Base | .field f [B | .field static g [S | ${init("Base")}
  .method static make(S)LA; | aconst_null | areturn | .method m(S)V | return
  .class abstract B | .method n()V | return`;
const platform = platformOf([...API, parsePackage(PUBLISHED, API)]);
const MISMATCH = "export-file-mismatch";

it.each([
  ["accepted", "the package that it was made of", "", ""],
  ["accepted", "another version, which is not compared", "1.0 | .export", "1.1"],
  [MISMATCH, "no Export component", "| .export", ""],
  [MISMATCH, "an interface method's parameter", "take([LA;)", "take([S)"],
  [MISMATCH, "a superinterface that it hides", "implements Key", "implements Key Shareable"],
  [MISMATCH, "an instance field's type", "f [B", "f [S"],
  [MISMATCH, "a static field's type", "g [S", "g [B"],
  [MISMATCH, "a static method's parameter", "make(S)", "make([B)"],
  [MISMATCH, "a static method's result", "LA; | aconst_null", "LB; | aconst_null"],
  [MISMATCH, "a static method for a constructor", init("Base"), ".method static first()V | return"],
  [MISMATCH, "a virtual method's parameter", "m(S)", "m([B)"],
  [MISMATCH, "a virtual method that it hides", "m(S)V | return", "m(S)V | return | .method extra()V | return"],
  [MISMATCH, "an abstract class", ".class A", ".class abstract A"],
  [MISMATCH, "an abstract method", "n()V | return", "abstract n()V"],
  [MISMATCH, "an interface for a class", "abstract B | .method n()V | return", "interface B"],
])("%s: %s", (expected, _name, from, to) => {
  expect(resultOf(verify(inputOf(assemble(PUBLISHED.replace(from, to))), { platform, ram: 2048 }))).toBe(expected);
});

it("names the member", () => {
  const { units } = verify(inputOf(assemble(PUBLISHED.replace("make(S)", "make([B)"))), { platform });
  expect(units[0].faults[0].message).toContain("test/A.make");
});

it("says so when there is no export file to compare with", () => {
  const notesFor = (source: string) => verify(inputOf(assemble(source)), { platform }).notes;
  expect(notesFor(PUBLISHED)).toEqual([]);
  expect(notesFor(PUBLISHED.replace("1.0", "1.1"))).toEqual([expect.stringContaining("version 1.1 to --exports")]);
});

it("does not take a class of the platform's next package for one that the export file leaves out", () => {
  // By its AID this package stands just before demo/card, whose second class is Command.
  const source = (parameter: string) =>
    `.package test F00000000000 1.0 | .export | .class A | .method static take(L${parameter};)V | return`;
  const honest = platformOf([...API, parsePackage(source("Command"), API)]);
  const resultFor = (parameter: string) =>
    resultOf(verify(inputOf(assemble(`${source(parameter)} | .class B | .class C`)), { platform: honest }));
  expect([resultFor("C"), resultFor("Command")]).toEqual([MISMATCH, "accepted"]);
});

const read = (home: Package) => readExportFile(home.name, exportFileOf(home));

/** The result for a package, if the first class in the export file of `published` is changed. */
function resultWith(source: string, published: string, change: (entry: ExportedClass) => Partial<ExportedClass>) {
  const file = read(parsePackage(published, API));
  const classes = file.classes.map((entry, index) => (index === 0 ? { ...entry, ...change(entry) } : entry));
  const changed = buildCapPlatform([...API.map(read), { ...file, classes }]).platform;
  return resultOf(verify(inputOf(assemble(source)), { platform: changed }));
}

describe("an export file that lies", () => {
  const INTERFACE = ".export | .class interface I implements Key Named";
  const without =
    (flag: ExportAccess) =>
    ({ methods }: ExportedClass) => ({ methods: methods.map((each) => ({ ...each, access: each.access & ~flag })) });

  it.each([
    ["gives an interface a superclass", INTERFACE, () => ({ supers: ["demo/library/Hidden", "java/lang/Object"] })],
    ["lists one superinterface for two", INTERFACE, () => ({ interfaces: ["demo/library/Key", "demo/library/Key"] })],
    ["lets a final method be overridden", ".export | .class abstract A extends Program", without(ExportAccess.Final)],
    ["makes a protected method public", ".export | .class A extends Base", without(ExportAccess.Protected)],
  ])("%s", (_name, source, lie) => {
    expect([resultWith(source, source, () => ({})), resultWith(source, source, lie)]).toEqual(["accepted", MISMATCH]);
  });

  it("does not stand in for another package by taking its name", () => {
    const source = ".package java/lang F000000099 9.0 | .export | .class Object | .class Throwable";
    const { classCount, notes } = buildCapPlatform([API[0], parsePackage(source, [])].map(read));
    expect(classCount).toBe(0);
    expect(notes).toEqual(new Array(2).fill(expect.stringContaining("same name or AID")));
  });

  const home = parsePackage(".export | .class A | .method m()V", API);
  const [entry] = home.classes;
  const hidden = entry.publicMethods.with(0, { ...entry.publicMethods[0], flags: new Set(["static"]) });

  it.each([
    ["takes a name in another package", [{ ...entry, home: API[1] }], /demo\/card\/A is not a class of test/],
    ["has two classes of one name", [entry, { ...entry, token: 1 }], /test\/A twice/],
    ["leaves out a method token", [{ ...entry, publicMethods: hidden }], /leaves out a method token/],
  ])("%s", (_name, classes, message) => {
    expect(() => read({ ...home, classes })).toThrow(message);
  });
});

describe("an imported superclass that has gained methods", () => {
  const OLD = ".package demo/library F000000003 2.1 | .class Base | .method size()S";
  const newer = read(parsePackage(`${OLD.replace("2.1", "2.2")} | .method added()V`, [API[0]]));

  function faultFor(inheritableTokens: number | undefined) {
    const classes = newer.classes.map((entry) => ({ ...entry, inheritableTokens }));
    const grown = buildCapPlatform([read(API[0]), { ...newer, classes }]).platform;
    const cap = new Assembled(".class A extends Base", [API[0], parsePackage(OLD, [API[0]])]);
    return verify(inputOf(cap), { platform: grown }).units[0].faults[0];
  }

  it("leaves the method table too short, and the message says what to do", () => {
    expect(faultFor(undefined)).toMatchObject({
      code: "bad-method-table",
      message: expect.stringContaining("Convert the package again"),
    });
  });

  it("is undecided if its export file tells the card to map the tokens", () => {
    expect(faultFor(2).code).toBe("unsupported-cap");
  });
});
