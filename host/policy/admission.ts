// The rules of a policy that are settled at load time without a proof: forbidden calls and load limits.
import { Access, Tag } from "../../assembly/format/classfile.js";
import type { ClassFile } from "../classfile/class-file.js";
import { decodeAll } from "../classfile/instructions.js";
import type { FaultReport } from "../report/report.js";
import type { ClassView } from "./class-view.js";
import { fitsSignature, formatMethod, type MethodPattern } from "./method-pattern.js";
import type { Policy } from "./policy.js";

/** Whether a reference that names the class `named` could end in the forbidden method. In doubt, it could. */
function mayReach(named: string, forbidden: MethodPattern, classes: ClassView): boolean {
  const { owner } = forbidden;
  if (forbidden.name === "<init>") return named === owner;
  if (classes.ancestry(named).includes(owner) || classes.ancestry(owner).includes(named)) return true;
  const declared = classes.matching(forbidden);
  if (declared.length > 0 && declared.every(({ access }) => access & Access.Static)) return false;
  // No object of a final platform class has a type that the input brings. An image does not list interfaces.
  const isClosed = (name: string) => classes.hasFlag(name, Access.Final) && !classes.file(name);
  if ((isClosed(owner) && classes.file(named)) || (isClosed(named) && classes.file(owner))) return false;
  return classes.isInterface(named) || classes.isInterface(owner);
}

function firstUse(file: ClassFile, index: number): Partial<FaultReport> {
  for (const method of file.methods) {
    const code = file.code(method);
    const pc = code && decodeAll(file, code).find((instruction) => instruction.index === index)?.pc;
    if (code === undefined || pc === undefined) continue;
    return { method: file.signature(method), pc, sourceFile: file.sourceFile, line: file.lineAt(code, pc) };
  }
  return {};
}

/** Looks at the constant pool of an accepted class, and so sees method handles as well as invoke instructions. */
export function forbiddenCalls(policy: Policy, file: ClassFile, classes: ClassView): FaultReport[] {
  const { pool } = file;
  const faults: FaultReport[] = [];
  for (let index = 1; index < pool.count && policy.forbid.length > 0; index++) {
    if (pool.tag(index) !== Tag.Methodref && pool.tag(index) !== Tag.InterfaceMethodref) continue;
    const owner = pool.className(pool.reference(index, 0)) ?? "";
    const part = (position: 0 | 1) => pool.text(pool.reference(pool.reference(index, 1), position)) ?? "";
    const [name, descriptor] = [part(0), part(1)];
    const rule = policy.forbid.find((it) => fitsSignature(it, name, descriptor) && mayReach(owner, it, classes));
    if (rule === undefined) continue;
    const route = owner === rule.owner ? "" : `, which ${owner}.${name} may reach`;
    faults.push({
      code: "forbidden-call",
      ...firstUse(file, index),
      message: `the policy forbids ${formatMethod(rule)}${route}`,
    });
  }
  return faults;
}

/** `fuel` is not here: it is given to the checker, which stops itself. */
export function loadFaults({ load }: Policy, measured: { codeBytes: number; linkBytes: number }): FaultReport[] {
  const keys = { codeBytes: "code_bytes", linkBytes: "link_bytes" };
  return (["codeBytes", "linkBytes"] as const)
    .filter((size) => measured[size] > (load[size] ?? Infinity))
    .map((size) => ({
      code: "load-limit",
      message: `loading takes ${measured[size]} ${keys[size]}, and the policy allows ${load[size]}`,
    }));
}
