/** Programs that javac does not write: rare instructions, and classes that verify and then fail to link. */
import { assemble } from "../support/assembler/index.js";

const OUT = "getstatic java/lang/System.out:Ljava/io/PrintStream;";
const INIT = "invokespecial java/lang/Object.<init>()V";
const CONSTRUCTOR = (parent: string) =>
  `.method public <init>()V | aload_0 | invokespecial ${parent}.<init>()V | return`;
const make = (name: string) => `new ${name} | dup | invokespecial ${name}.<init>()V`;
const show = (types: string) => [...types].map((type) => `invokestatic Rare.show(${type})V`).join(" | ");
const SHOWS = [..."IJFD"].map(
  (type, at) =>
    `.method static show(${type})V | ${OUT} | ${"ilfd"[at]}load_0 | invokevirtual java/io/PrintStream.println(${type})V | return`,
);

function locals(prefix: string, push: string, use: string): string {
  const slots = ["_0", "_1", "_2", "_3", " 9", " 300"];
  return slots.map((slot) => `${push} | ${prefix}store${slot} | ${prefix}load${slot} | ${use}`).join("\n");
}

const INTS = "iconst_1 | iconst_2 | iconst_3 | iconst_4";
const RARE: Record<string, string> = {
  locals: [
    locals("i", "ldc_w 70000", show("I")),
    locals("l", "lconst_1", show("J")),
    locals("f", "fconst_2", show("F")),
    locals("d", "dconst_1", show("D")),
    locals("a", 'ldc "text"', "pop"),
  ].join("\n"),
  shuffles: [
    `nop | ${INTS} | swap | ${show("IIII")}`,
    ...["dup", "dup_x1", "dup_x2"].map((op) => `${INTS} | ${op} | ${show("IIIII")}`),
    ...["dup2", "dup2_x1", "dup2_x2"].map((op) => `${INTS} | ${op} | ${show("IIIIII")}`),
    `lconst_1 | fconst_2 | dup_x2 | ${show("FJF")} | iconst_5 | dconst_1 | dup2_x1 | ${show("DID")}`,
    `lconst_1 | dconst_0 | dup2_x2 | ${show("DJD")} | ${INTS} | pop2 | lconst_0 | pop2 | ${show("II")}`,
  ].join("\n"),
  subroutines: `jsr near | jsr near | jsr_w far | goto_w end
    near: astore_1 | iconst_1 | ${show("I")} | ret 1
    far: astore 400 | ret 400 | end:`,
  narrowing: `sipush 386 | putstatic Rare.small:B | getstatic Rare.small:B | ${show("I")}
    iconst_2 | putstatic Rare.flag:Z | getstatic Rare.flag:Z | ${show("I")} | invokestatic Rare.wide()C | ${show("I")}
    iconst_1 | newarray boolean | dup | iconst_0 | iconst_3 | bastore | iconst_0 | baload | ${show("I")}
    getstatic Rare.constant:J | ${show("J")}`,
  unownedMonitor: 'ldc "lock" | monitorexit',
  noSuchField: "getstatic p/Other.absent:I",
  noSuchMethod: "invokestatic p/Other.absent()V",
  privateField: "getstatic p/Other.secret:I",
  packageMethod: "invokestatic p/Other.local()V",
  finalField: "iconst_1 | putstatic p/Other.fixed:I",
  hiddenClass: "aconst_null | checkcast p/Hidden | iconst_1 | anewarray p/Hidden",
  staticAsInstance: `${make("p/Other")} | getfield p/Other.fixed:I`,
  instanceAsStatic: "invokestatic p/Other.call()I",
  classAsInterface: `${make("p/Other")} | invokeinterface p/Other.call()I`,
  abstractClass: "new Left",
  notAnImplementer: 'ldc "text" | invokeinterface Left.pick()I',
  notImplemented: `${make("Both")} | invokeinterface Left.missing()V`,
  notPublic: `${make("Both")} | invokeinterface Left.shy()V`,
  conflictingDefaults: `${make("Both")} | invokevirtual Both.pick()I`,
  packageOverride: `${make("Stranger")} | invokevirtual p/Other.call()I | ${show("I")}
    ${make("Far")} | invokevirtual p/Other.call()I | ${show("I")}`,
};

export const RARE_ENTRIES = Object.keys(RARE).map((name) => `Rare.${name}`);

export const RARE_CLASSES = assemble(`
  .class public Rare | .version 49 | .field static small:B | .field static flag:Z | .field static constant:J = 77L
  ${SHOWS.join("\n")}
  .method static wide()C | iconst_m1 | ireturn
  ${Object.entries(RARE)
    .map(([name, code]) => `.method public static ${name}()V\n${code}\nreturn`)
    .join("\n")}

  .class public p/Other | .field private static secret:I | .field public static final fixed:I
  .method public <init>()V | aload_0 | ${INIT} | return
  .method static local()V | return
  .method inner()I | iconst_1 | ireturn
  .method public call()I | aload_0 | invokevirtual p/Other.inner()I | ireturn
  .class p/Hidden
  .class public Stranger | .super p/Other | ${CONSTRUCTOR("p/Other")} | .method public inner()I | iconst_2 | ireturn
  .class public p/Near | .super p/Other | ${CONSTRUCTOR("p/Other")} | .method public inner()I | iconst_3 | ireturn
  .class public Far | .super p/Near | ${CONSTRUCTOR("p/Near")} | .method public inner()I | iconst_4 | ireturn

  .interface public Left | .method public pick()I | iconst_1 | ireturn
  .method public abstract missing()V | .method public abstract shy()V
  .interface public Right | .method public pick()I | iconst_2 | ireturn
  .class public Both | .implements Left Right | ${CONSTRUCTOR("java/lang/Object")} | .method shy()V | return
`);
