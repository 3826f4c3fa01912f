import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { writeFileAtomic } from "../../host/node/write.js";
import { describeWith, onPath } from "../support/environment.js";
import { expectRefusal, temporaryFolder } from "./fixtures.js";

vi.mock("node:fs", async (importOriginal) => {
  const real = await importOriginal<typeof fs>();
  return { ...real, fsyncSync: vi.fn(real.fsyncSync) };
});

function openForTest(path: string, flags: fs.OpenMode): number {
  const descriptor = fs.openSync(path, flags);
  onTestFinished(() => fs.closeSync(descriptor));
  return descriptor;
}

describe("writeFileAtomic", () => {
  it("creates and replaces files, keeping permissions and links", () => {
    const folder = temporaryFolder();
    const [file, link] = [join(folder, "file"), join(folder, "link")];
    writeFileAtomic(file, Uint8Array.of(1));
    fs.chmodSync(file, 0o600);
    fs.symlinkSync("file", link);
    writeFileAtomic(link, "new");
    expect(fs.readFileSync(file, "utf8")).toBe("new");
    expect(fs.statSync(file).mode & 0o777).toBe(0o600);
    expect(fs.readdirSync(folder).sort()).toEqual(["file", "link"]);
  });

  it("leaves the old file and nothing else when the disk is full", () => {
    const folder = temporaryFolder({ file: "old" });
    vi.mocked(fs.fsyncSync).mockImplementationOnce(() => {
      throw Object.assign(new Error("ENOSPC"), { code: "ENOSPC" });
    });
    expect(() => writeFileAtomic(join(folder, "file"), "new")).toThrow(/file: cannot write: no space left/);
    expect(fs.readFileSync(join(folder, "file"), "utf8")).toBe("old");
    expect(fs.readdirSync(folder)).toEqual(["file"]);
  });

  it("says why it cannot write", () => {
    const folder = temporaryFolder();
    expectRefusal(() => writeFileAtomic(folder, ""), /cannot write: it is a folder/);
    expectRefusal(() => writeFileAtomic(join(folder, "absent", "file"), ""), /cannot write: no such file or folder/);
  });

  it("writes through a named descriptor, so that appending still appends", () => {
    const file = join(temporaryFolder({ log: "old " }), "log");
    writeFileAtomic(`/dev/fd/${openForTest(file, "a")}`, "new");
    expect(fs.readFileSync(file, "utf8")).toBe("old new");
  });
});

describeWith({ mkfifo: onPath("mkfifo") }, "writeFileAtomic on a named pipe", () => {
  it("writes into it and leaves it in place", () => {
    const pipe = join(temporaryFolder(), "pipe");
    execFileSync("mkfifo", [pipe]);
    const reader = openForTest(pipe, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    writeFileAtomic(pipe, "data");
    expect(fs.readFileSync(reader, "utf8")).toBe("data");
    expect(fs.statSync(pipe).isFIFO()).toBe(true);
  });
});
