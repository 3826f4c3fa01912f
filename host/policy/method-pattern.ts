// A method as a policy or a command line names it: `demo/Radio.send`, `demo.Radio.send(I)V`.
import { isMethodDescriptor } from "../classfile/descriptors.js";
import { mistake, type Place } from "./place.js";

export interface MethodPattern {
  /** With slashes. */
  readonly owner: string;
  readonly name: string;
  /** Absent: every overload. */
  readonly descriptor?: string;
  readonly place?: Place;
}

export function parseMethodPattern(text: string, place?: Place): MethodPattern {
  const parts = /^([^\s(;[*]+)[./]([^\s(;[*./]+)\s*(\(.*)?$/.exec(text.trim().replaceAll("\\", "/"));
  if (!parts) throw mistake(place, `"${text}" is not a method: write CLASS.METHOD, such as demo/Radio.send`);
  const [owner = "", name = "", descriptor] = parts.slice(1).map((part) => part?.replaceAll(".", "/"));
  if (descriptor !== undefined && !isMethodDescriptor(descriptor)) {
    throw mistake(
      place,
      `"${descriptor}" is not a method descriptor such as (I[B)V; leave it off to name any overload`,
    );
  }
  return { owner, name, descriptor, place };
}

export function formatMethod({ owner, name, descriptor }: MethodPattern): string {
  return `${owner}.${name}${descriptor ?? ""}`;
}

/** Whether name and descriptor fit. The class is the caller's to compare. */
export function fitsSignature(pattern: MethodPattern, name: string, descriptor: string): boolean {
  return pattern.name === name && (pattern.descriptor ?? descriptor) === descriptor;
}
