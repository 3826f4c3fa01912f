import { describe, expect, it } from "vitest";
import type { Inspection } from "../../host/index.js";
import { jar } from "../load/fixtures.js";
import { BASE, CHILD, classOf, verdictsOf, workspace } from "./pinhole.js";

const OBJECT = classOf(".class public java/lang/Object | .super #0");
const FILES = {
  "core.jar": jar({ "java/lang/Object.class": OBJECT }),
  "api.jar": jar({ "Base.class": BASE }),
  "Child.class": CHILD,
};

describe("pinhole platform", () => {
  it("builds an image from JARs, whose root is in the receipt and whose classes cannot be replaced", () => {
    const { json } = workspace(FILES);
    const built = json<{ root: string }>("platform", "core.jar", "api.jar", "-o", "a.image");
    expect(built).toMatchObject({ status: 0, root: expect.stringMatching(/^[0-9a-f]{64}$/), classes: 2, notes: [] });
    expect(json("verify", "Child.class", "--platform", "a.image").receipt?.platformRoot).toBe(built.root);
    const shadowing = json("verify", "Child.class", "api.jar", "--platform", "a.image");
    expect([shadowing.status, verdictsOf(shadowing)]).toEqual([3, { Base: "shadows-platform", Child: "accepted" }]);
    expect(json<Inspection>("inspect", "a.image")).toMatchObject({
      kind: "platform image",
      root: built.root,
      classes: [{ name: "Base", superName: "java/lang/Object" }, { name: "java/lang/Object" }],
    });
  });

  it("prints the root, and the superclasses that the image lacks", () => {
    const { stdout } = workspace(FILES).run("platform", "api.jar", "-o", "a.image");
    expect(stdout).toMatch(
      /^note: .* lacks: java\/lang\/Object\..*\nwrote a\.image: 1 class, .*\nroot [0-9a-f]{64}\n$/,
    );
  });

  it("verifies a JDK's own classes only with --platform none", () => {
    const { run } = workspace(FILES);
    const { status, stdout } = run("verify", "core.jar");
    expect([status, stdout]).toEqual([3, expect.stringContaining("--platform none")]);
    expect(run("verify", "core.jar", "--platform", "none").status).toBe(0);
  });

  it("refuses a damaged image", () => {
    const { run, read, write } = workspace(FILES);
    run("platform", "core.jar", "api.jar", "-o", "a.image");
    const whole = read("a.image");
    const flipped = (at: number) => whole.with(at, (whole.at(at) as number) ^ 1);
    for (const bytes of [flipped(-1), flipped(whole.length >> 1), whole.subarray(0, 20)]) {
      write("b.image", bytes);
      const { status, stderr } = run("verify", "Child.class", "--platform", "b.image");
      expect([status, stderr]).toEqual([2, expect.stringMatching(/^pinhole: b\.image is damaged: /)]);
    }
  });

  it("writes no image from a broken class", () => {
    const { run, has } = workspace({ "Base.class": BASE.subarray(0, 20) });
    const { status, stderr } = run("platform", "Base.class", "-o", "a.image");
    expect([status, stderr]).toEqual([2, expect.stringContaining("Base.class is not a well-formed class file")]);
    expect(has("a.image")).toBe(false);
  });
});
