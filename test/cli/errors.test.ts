import { describe, expect, it } from "vitest";
import { MAX_ENTRY_BYTES } from "../../host/load/limits.js";
import { jar, MODULE_INFO, zip } from "../load/fixtures.js";
import { BASE, GOOD, workspace } from "./pinhole.js";

const FILES = {
  "Good.class": GOOD,
  "Empty.class": "",
  "Good.java": "class Good {}",
  "module-info.class": MODULE_INFO,
  "cut.jar": jar({ "Good.class": GOOD }).subarray(0, -30),
  "resources.jar": jar({ "a.txt": "a" }),
  "twice.jar": zip([GOOD, BASE].map((data) => ({ name: "Good.class", data }))),
  "huge.jar": zip([{ name: "Good.class", data: GOOD, size: MAX_ENTRY_BYTES + 1 }]),
};

const ERRORS: [words: string, message: RegExp][] = [
  ["verfy", /unknown command 'verfy' \(Did you mean verify\?\)/],
  ["verify", /missing required argument 'input'/],
  ["verify Good.class --fast", /unknown option '--fast'/],
  ["verify Good.class --ram lots", /--ram.*must be a number of bytes/],
  ["verify Good.class --ram 0", /ram must be a whole number from 1/],
  ["verify Good.class --resident flash", /The regions are code, certificate, platform/],
  ["certify Good.class", /--output.* not specified/],
  ["check Good.class", /--cert.* not specified/],
  ["verify absent.jar", /absent\.jar: cannot read: no such file/],
  ["verify ", /cannot read a file with an empty name/],
  ["verify Empty.class", /Empty\.class: the file is empty/],
  ["verify Good.java", /Good\.java: not a class file, JAR/],
  ["verify module-info.class", /no classes to judge.*describes a module/],
  ["verify cut.jar", /cut\.jar: .*truncated/],
  ["verify resources.jar", /resources\.jar: holds no classes/],
  ["verify twice.jar", /twice\.jar.*Good\.class/],
  ["verify huge.jar", /huge\.jar.*over the limit of/],
  ["verify Good.class --classpath absent", /absent: cannot read/],
  ["verify Good.class --platform Good.java", /Good\.java is not a Pinhole platform image/],
  ["certify Good.class -o absent/a.cert", /absent\/a\.cert: cannot write/],
  ["inspect Good.class --class Absent", /there is no class named Absent/],
];

describe("wrong usage and unreadable input", () => {
  it.each(ERRORS)("pinhole %s: exit 2, one line, and one JSON document", (words, message) => {
    const { status, stdout, stderr } = workspace(FILES).run(...words.split(" "), "--json");
    expect(status).toBe(2);
    expect(stderr).toMatch(message);
    expect(stderr).toMatch(/^pinhole: .*\n$/);
    expect(JSON.parse(stdout)).toEqual({ error: stderr.slice("pinhole: ".length, -1) });
  });

  it("prints nothing on standard output without --json", () => {
    expect(workspace().run("verify", "absent.jar")).toMatchObject({ status: 2, stdout: "" });
  });

  it("gives help and its version, and exits 2 without a command", () => {
    const { run } = workspace();
    const help = run("--help");
    expect(help.status).toBe(0);
    for (const command of ["verify", "certify", "check", "platform", "inspect"]) {
      expect(help.stdout).toContain(`\n  ${command} `);
    }
    expect(run()).toEqual({ status: 2, stdout: "", stderr: help.stdout });
    expect(run("--version")).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/) });
  });
});
