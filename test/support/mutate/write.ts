import { ByteWriter, words } from "../assembler/bytes.js";
import { type Attribute, type ClassModel, type Code, type Frame, type FrameType, OBJECT_TYPE } from "./model.js";

export function writeClass(model: ClassModel): Uint8Array {
  const out = new ByteWriter().u4(0xcafebabe).u2(model.minor).u2(model.major).u2(model.pool.length);
  for (const { tag, body } of model.pool) if (body.length > 0) out.u1(tag).raw(body);
  out.raw(words(model.flags, model.thisClass, model.superclass, model.interfaces.length, ...model.interfaces));
  for (const members of [model.fields, model.methods]) {
    out.u2(members.length);
    for (const { flags, name, descriptor, attributes } of members) {
      writeAttributes(out.u2(flags).u2(name).u2(descriptor), attributes);
    }
  }
  return writeAttributes(out, model.attributes).finish();
}

export function attributeContent({ code, frames, data }: Attribute): Uint8Array {
  if (code) return codeContent(code);
  return frames ? framesContent(frames) : data;
}

function writeAttributes(out: ByteWriter, attributes: readonly Attribute[]): ByteWriter {
  out.u2(attributes.length);
  for (const attribute of attributes) {
    const content = attributeContent(attribute);
    out.u2(attribute.name).u4(content.length + attribute.lengthError);
    out.raw(content);
  }
  return out;
}

function codeContent(code: Code): Uint8Array {
  const out = new ByteWriter().u2(code.maxStack).u2(code.maxLocals).u4(code.bytes.length).raw(code.bytes);
  out.table(code.handlers.map(({ start, end, target, type }) => words(start, end, target, type)));
  return writeAttributes(out, code.attributes).finish();
}

/** JVMS 4.7.4. A frame that no compressed form can express is written as a full one. */
function framesContent(frames: readonly Frame[]): Uint8Array {
  const out = new ByteWriter().u2(frames.length);
  let previous = -1;
  for (const { pc, full, chopped, locals, stack } of frames) {
    const delta = (pc - previous - 1) & 0xffff;
    const sameLocals = chopped === 0 && locals.length === 0;
    previous = pc;
    if (full || locals.length > 3 || stack.length > (sameLocals ? 1 : 0)) {
      writeTypes(out.u1(255).u2(delta).u2(locals.length), locals);
      writeTypes(out.u2(stack.length), stack);
      continue;
    }
    if (sameLocals && delta < 64) out.u1(64 * stack.length + delta);
    else if (stack.length > 0) out.u1(247).u2(delta);
    else out.u1(251 + (locals.length || -chopped)).u2(delta);
    writeTypes(out, [...locals, ...stack]);
  }
  return out.finish();
}

function writeTypes(out: ByteWriter, types: readonly FrameType[]): void {
  for (const { tag, operand } of types) {
    out.u1(tag);
    if (tag >= OBJECT_TYPE) out.u2(operand);
  }
}
