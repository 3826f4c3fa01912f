// `(`, `:` and spaces are legal in names, so a name and a descriptor cannot just be joined to tell members apart.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { ClassFile } from "../../host/classfile/class-file.js";
import { htmlReport } from "../../host/html/page.js";
import { bounds, formatBounds, runWithProofs, verify } from "../../host/index.js";
import { ClassView } from "../../host/policy/class-view.js";
import { parsePolicy } from "../../host/policy/index.js";
import { run } from "../../host/run/index.js";
import { loop } from "../prove/support.js";
import { describeWith } from "../support/environment.js";
import { oddlyNamed } from "../support/odd-names.js";
import { JVM_REQUIREMENTS, runOnJvm } from "./jvm.js";
import { constructorOf, faultsOf, limit, make, platform } from "./support.js";

const OUT = "getstatic java/lang/System.out:Ljava/io/PrintStream;";
const show = (code: string) => `${OUT} | ${code} | invokevirtual java/io/PrintStream.println(I)V`;
const main = (code: string) => `.class public T | .method public static m()V\n${code}\nreturn`;
const type = (name: string, parent = "java/lang/Object") =>
  `.class public ${name} | .super ${parent} | ${constructorOf(parent)}`;

// Each pair reads the same when joined.
const [SHORT, LONG] = ["m(La_OPEN_Lb;)I", "m_OPEN_La(Lb;)I"];
const [FIELD, OTHER_FIELD] = ["x:La_COLON_Lb;", "x_COLON_La:Lb;"];
const returning = (method: string, value: number) => `.method public ${method} | bipush ${value} | ireturn`;
const call = (receiver: string, method: string) => show(`${make(receiver)} | aconst_null | invokevirtual ${method}`);

const TWINS = `${main(`${call("A", `A.${SHORT}`)} | ${call("A", `A.${LONG}`)}`)}
  ${type("A")} | ${returning(SHORT, 1)} | ${returning(LONG, 2)}`;

const CASES: readonly (readonly [title: string, source: string, output: string, ending?: string])[] = [
  [
    "a method does not override one that only reads like it",
    `${main(call("B", `A.${SHORT}`))}
     ${type("A")} | ${returning(SHORT, 1)}
     ${type("B", "A")} | ${returning(LONG, 2)}`,
    "1\n",
  ],
  ["a class may have both methods", TWINS, "1\n2\n"],
  [
    "a call does not resolve to the other method",
    `${main(call("A", `A.${SHORT}`))}\n${type("A")} | ${returning(LONG, 2)}`,
    "",
    "java/lang/NoSuchMethodError",
  ],
  [
    "a default method is not replaced by the other method",
    `${main(call("A", `A.${SHORT}`))}
     .interface public I | .version 52 | ${returning(SHORT, 1)}
     .class public A | .implements I | ${constructorOf()} | ${returning(LONG, 2)}`,
    "1\n",
  ],
  [
    "a class may have both fields",
    `${main(`${make("b")} | putstatic A.${OTHER_FIELD} | ${show(`getstatic A.${FIELD} | instanceof b`)}`)}
     ${type("A")} | .field public static ${FIELD} | .field public static ${OTHER_FIELD}
     ${type("b")}
     ${type("a_COLON_Lb")}`,
    "0\n",
  ],
  [
    "an object is not read as one of another class",
    `${main(`${make("b")} | putstatic A.${OTHER_FIELD} | ${show(`getstatic A.${FIELD} | getfield a_COLON_Lb.n:I`)}`)}
     ${type("A")} | .field public static ${OTHER_FIELD}
     ${type("b")} | .field public s:Ljava/lang/String;
     ${type("a_COLON_Lb")} | .field public n:I`,
    "",
    "java/lang/NoSuchFieldError",
  ],
  [
    "calls whose class names join to the same text are both linked",
    // `p` and `q r.f()I`, against `p q` and `r.f()I`.
    `${main(`${show(`${make("p")} | invokevirtual p.f()I`)} | ${show(`${make("p_SPACE_q")} | invokevirtual p_SPACE_q.f()I`)}`)}
     ${type("q_SPACE_r")} | ${returning("f()I", 1)}
     ${type("p", "q_SPACE_r")}
     ${type("r")} | ${returning("f()I", 2)}
     ${type("p_SPACE_q", "r")}`,
    "1\n2\n",
  ],
  [
    "the names of JavaScript's own properties are ordinary",
    `${main(
      `${show(`${make("__proto__")} | invokevirtual constructor.__proto__()I`)} | ${show("getstatic __proto__.constructor:I")}`,
    )}
     ${type("constructor")} | ${returning("__proto__()I", 1)}
     ${type("__proto__", "constructor")} | .field public static constructor:I | ${returning("__proto__()I", 2)}`,
    "2\n0\n",
  ],
];

const STRING_LENGTH = '[[platform]]\nmethod = "java/lang/String.length"\nthrows = false';
const runOdd = (source: string) => run({ classes: oddlyNamed(source) }, { platform, entry: "T.m" });

describe("members with odd names", () => {
  it.each(CASES)("%s", (_title, source, output, ending = "returned") => {
    const report = runOdd(source);
    expect(faultsOf(report)).toEqual([]);
    expect([report.output, report.exception?.class ?? report.outcome]).toEqual([output, ending]);
  });

  it("cannot run past a proved limit", async () => {
    const classes = oddlyNamed(`${main(`${make("B")} | aconst_null | invokevirtual A.${SHORT} | pop`)}
      ${type("A")} | ${returning(SHORT, 1)}
      ${type("B", "A")} | .method public ${LONG}\n${loop("sipush 8000")} | iconst_2 | ireturn`);
    const policy = parsePolicy(limit('instructions = 100\nenforce = "proof"'));
    const { outcome, used } = await runWithProofs({ classes }, { platform, policy, entry: "T.m" });
    expect(outcome).toBe("returned");
    expect(used.instructions).toBeLessThanOrEqual(100);
  });

  it("are charged apart, under the names that a JVM would print", () => {
    const twins = runOdd(TWINS).methods.filter(({ method }) => method === "A.m(La(Lb;)I");
    expect(twins.map(({ calls }) => calls)).toEqual([1, 1]);
  });

  it("do not hide a method from a policy", () => {
    const source = `${type("A")} | ${returning(SHORT, 1)}\n${type("B", "A")} | ${returning(LONG, 2)}`;
    const files = oddlyNamed(source).map(({ bytes }) => new ClassFile(bytes));
    const found = new ClassView(files, platform).matching({ owner: "B", name: "m" });
    expect(found.map(({ owner }) => owner)).toEqual(["A"]);
  });

  it("do not hide a field from the prover", async () => {
    const counted = "x_COLON_La:Ljava/lang/String;";
    const length = `getstatic T.${counted} | invokevirtual java/lang/String.length()I`;
    const boundWith = async (other: string) => {
      const classes = oddlyNamed(`.class public T | .field static volatile ${other} | .field static ${counted}
        .method static m()V\n${loop(length)} | return`);
      return formatBounds(await bounds({ classes }, { platform, policy: parsePolicy(STRING_LENGTH), method: "T.m" }));
    };
    const plain = await boundWith("y:I");
    expect(plain).toContain("instructions <=");
    expect(await boundWith("x:La_COLON_Ljava/lang/String;")).toBe(plain);
  });

  it("do not put another method's code on a page", () => {
    const classes = oddlyNamed(`${type("A")} | ${returning(SHORT, 77)} | .method public ${LONG} | fconst_2 | ireturn`);
    const subject = { title: "A", input: { classes }, options: { platform } };
    const page = htmlReport(verify(subject.input, subject.options), subject);
    expect([page.includes("fconst_2"), page.includes("bipush 77")]).toEqual([true, false]);
  });
});

describeWith(JVM_REQUIREMENTS, "members with odd names on HotSpot", () => {
  it("behave the same", () => {
    const folder = mkdtempSync(join(tmpdir(), "pinhole-names-"));
    try {
      const jobs = CASES.map(([, source]) => {
        const path = mkdtempSync(join(folder, "case-"));
        for (const entry of oddlyNamed(source)) writeFileSync(join(path, entry.path), entry.bytes);
        return { path, entry: "T.m" };
      });
      expect(runOnJvm(jobs, 1000, folder).map(({ output, ending }) => [output, ending])).toEqual(
        CASES.map(([, , output, ending = "returned"]) => [output, ending]),
      );
    } finally {
      rmSync(folder, { recursive: true });
    }
  });
});
