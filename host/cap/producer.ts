// Makes the hints for a package: the Descriptor's types, and frames inferred with the checker's own rules. For a bad
// package it gives what it has, and leaves the verdict to the checker.
import { CapHandler, COMPONENT_PREFIX, Component, POOL_ENTRY_SIZE, PoolTag } from "../../assembly/format/cap.js";
import { ARRAY, OBJECT, THROWABLE } from "../../assembly/format/cap-hints.js";
import { Fault } from "../../assembly/format/faults.js";
import { readUint } from "../format/records.js";
import { contentOf } from "./cap-file.js";
import { writeCapCertificate } from "./certificate.js";
import { type Descriptor, Mismatch } from "./descriptor.js";
import { type CapHints, declaredHints, type MethodClaim, refusing, type Stretch } from "./hints.js";
import { Inference } from "./infer.js";
import { codeStart } from "./instructions.js";
import type { LinkedPackage, PortableType } from "./linked.js";
import { Subroutines } from "./subroutines.js";
import { CapTracer } from "./tracer.js";

function methodsAgree({ cap }: LinkedPackage, { methods }: Descriptor): boolean {
  const content = contentOf(cap, Component.Method);
  const targets = Array.from({ length: content[0] ?? 0 }, (_, index) =>
    readUint(content, 1 + index * CapHandler.Size + CapHandler.Target, 2),
  );
  return methods.every(({ offset, codeLength, handlerCount, firstHandler }, index) => {
    const end = methods[index + 1]?.offset ?? content.length;
    const isOwn = (target: number) => target >= offset && target < end;
    return (
      codeStart(content, offset) + codeLength === end &&
      targets.filter(isOwn).length === handlerCount &&
      (handlerCount === 0 || targets.findIndex(isOwn) === firstHandler)
    );
  });
}

/** The first pool entry whose type in the Descriptor is not that of the definition that it leads to, or -1. */
function findFalsePoolType(linked: LinkedPackage, { poolTypes }: Descriptor, { wasm }: CapTracer): number {
  const pool = contentOf(linked.cap, Component.ConstantPool);
  const definedTypes = (index: number) => {
    const tag = pool[2 + index * POOL_ENTRY_SIZE];
    if (tag === PoolTag.Class) return [];
    const type = wasm.poolType(index);
    if (tag === PoolTag.InstanceField || tag === PoolTag.StaticField) return [type];
    return Array.from({ length: wasm.parameterCount(type) + 1 }, (_, at) => wasm.signatureType(type, at));
  };
  const count = readUint(pool, 0, 2);
  if (poolTypes.length !== count) return Math.min(count, poolTypes.length);
  return poolTypes.findIndex(
    (claimed = [], index) => claimed.map((type) => linked.resolve(type)).join() !== definedTypes(index).join(),
  );
}

/**
 * The checker has no use for these parts of the Descriptor, and is safe whatever they say. Other tools read them,
 * so a file in which they are false is malformed all the same.
 */
function findMismatch(linked: LinkedPackage, descriptor: Descriptor, tracer: CapTracer): number | undefined {
  const component = linked.cap.components.get(Component.Descriptor) ?? new Uint8Array();
  const listed = readUint(contentOf(linked.cap, Component.Directory), 2 * (Component.Descriptor - 1), 2);
  const sizes = [listed, readUint(component, 1, 2)];
  if (component[0] !== Component.Descriptor || sizes.some((size) => size !== component.length - COMPONENT_PREFIX)) {
    return Mismatch.Size;
  }
  if (!methodsAgree(linked, descriptor)) return Mismatch.Methods;
  let index = -1;
  tracer.attempt(() => {
    index = findFalsePoolType(linked, descriptor, tracer);
  });
  return index < 0 ? undefined : Mismatch.FirstPoolEntry + index;
}

function portable({ references }: LinkedPackage, stretches: readonly Stretch<number>[]): Stretch[] {
  const convert = (word: number): PortableType => {
    const element = word & ~ARRAY;
    const reference = element === OBJECT || element === THROWABLE ? undefined : references.get(element);
    return reference === undefined ? { word } : { word: word & ARRAY, reference };
  };
  return stretches.map(({ pc, frames }) => ({
    pc,
    frames: frames.map((frame) => ({ ...frame, locals: frame.locals.map(convert), stack: frame.stack.map(convert) })),
  }));
}

/** Stops at a method that the checker refuses before it looks at frames. */
function inferFrames(linked: LinkedPackage, hints: CapHints, tracer: CapTracer): CapHints {
  const inference = new Inference(tracer, linked.references.keys());
  const content = contentOf(linked.cap, Component.Method);
  const methods: MethodClaim[] = [...hints.methods];
  for (const [index, method] of hints.methods.entries()) {
    let stretches: Stretch<number>[] | undefined;
    const fault = tracer.attempt(() => {
      const length = tracer.wasm.traceMethod(index);
      stretches = inference.stretches(length, () => new Subroutines(content, method.offset, length));
    });
    if (fault?.code === Fault.OutOfFuel) return refusing(Fault.FrameLimit, method.offset);
    if (fault) break;
    if (stretches === undefined) return refusing(Fault.FrameLimit, method.offset);
    methods[index] = { ...method, stretches: portable(linked, stretches) };
  }
  return { ...hints, methods };
}

export function produceHints(linked: LinkedPackage, fuel?: number): CapHints {
  const { cap, descriptor } = linked;
  if (descriptor === undefined) return refusing(Fault.DescriptorMismatch, Mismatch.Unreadable);
  const hints = declaredHints(cap, descriptor);
  const tracer = new CapTracer(linked, writeCapCertificate(hints).bytes);
  const fault = tracer.checkDeclarations(fuel);
  if (fault) return fault.code === Fault.BadHint ? refusing(Fault.DescriptorMismatch, Mismatch.Classes) : hints;
  const mismatch = findMismatch(linked, descriptor, tracer);
  return mismatch === undefined ? inferFrames(linked, hints, tracer) : refusing(Fault.DescriptorMismatch, mismatch);
}
