import { fileURLToPath } from "node:url";
import { bounds, formatBounds, type Input } from "../../host/index.js";
import { bundledPlatform } from "../../host/node/index.js";
import { parsePolicy } from "../../host/policy/index.js";
import { assemble } from "../support/assembler/index.js";

export const platform = bundledPlatform();

export const example = (path: string) => fileURLToPath(new URL(`../../examples/${path}`, import.meta.url));

/** At version 49, where code needs no frames. */
export function inputOf(source: string): Input {
  return { classes: assemble(source.replace(/^\s*\.(class|interface) [^|\n]*/gm, "$& | .version 49 ")) };
}

/** A class `T` with the static method `f`, and whatever follows its code. */
export function method(descriptor: string, code: string): string {
  return `.class public T | .method public static f${descriptor}\n${code}`;
}

export const constructorOf = (parent = "java/lang/Object") =>
  `.method public <init>()V | aload_0 | invokespecial ${parent}.<init>()V | return`;

/** What `pinhole bounds` prints for `T.f`. */
export async function findings(source: string, policy = ""): Promise<string> {
  const report = await bounds(inputOf(source), { platform, policy: parsePolicy(policy), method: "T.f", ram: 2048 });
  if (report.verdict !== "accepted") throw new Error(JSON.stringify(report.units));
  return formatBounds(report);
}

/** `for (i = 0; i < LIMIT; i++) BODY`, with i in local 5. */
export function loop(limit: string, body = "nop", name = ""): string {
  return `iconst_0 | istore 5 | top${name}: iload 5 | ${limit} | if_icmpge out${name}
    ${body}
    next${name}: iinc 5 1 | goto top${name} | out${name}: nop`;
}
