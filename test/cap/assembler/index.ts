// A small assembler for CAP and export files. source.ts describes its text.
import { zipSync } from "fflate";
import { COMPONENT_PREFIX, Component } from "../../../assembly/format/cap.js";
import type { CapFile } from "../../../host/cap/cap-file.js";
import { u16 } from "./bytes.js";
import { Layout } from "./cap-file.js";
import { findClass, findMember, need, type Package, parsePackage } from "./source.js";

export { exportFileOf } from "./export-file.js";
export { type Package, parsePackage, u16 };

/** An assembled package, with the means to damage it. Offsets count from after a component's tag and size. */
export class Assembled implements CapFile {
  readonly path = "test.cap";
  readonly folder: string;
  readonly components = new Map<Component, Uint8Array>();
  private readonly layout: Layout;

  constructor(source: string, imports: readonly Package[]) {
    this.layout = new Layout(parsePackage(source, imports));
    this.folder = this.layout.home.name;
    for (const [tag, content] of this.layout.contents)
      this.components.set(tag, Uint8Array.of(tag, ...u16(content.length), ...content));
  }

  /** Of a class such as `A`, or a method or static field such as `A.run`. */
  offsetOf(name: string): number {
    const [className = "", member] = name.split(".");
    const owner = findClass(this.layout.home, className);
    return need(this.layout.offsets.get(member ? findMember(owner, member) : owner), name);
  }

  poolIndexOf(name: string): number {
    return this.layout.pool.findIndex((entry) => entry.endsWith(` ${name}`));
  }

  content(tag: Component): Uint8Array {
    return need(this.components.get(tag), Component[tag]).subarray(COMPONENT_PREFIX);
  }

  /** A negative offset counts from the end. */
  set(tag: Component, offset: number, ...bytes: number[]): void {
    this.content(tag).subarray(offset).set(bytes);
  }

  /** Overwrites the end of a pool entry. */
  relink(name: string, ...bytes: number[]): void {
    this.set(Component.ConstantPool, 2 + 4 * (this.poolIndexOf(name) + 1) - bytes.length, ...bytes);
  }

  /** Gives a component new content, and keeps its size and the Directory true. */
  replace(tag: Component, content: readonly number[]): void {
    this.components.set(tag, Uint8Array.of(tag, ...u16(content.length), ...content));
    this.set(Component.Directory, 2 * (tag - 1), ...u16(content.length));
  }

  /** The CAP file. The same package always gives the same bytes. */
  zip(others: Record<string, Uint8Array> = {}): Uint8Array {
    const files = [...this.components].map(([tag, bytes]) => [`${this.folder}/javacard/${Component[tag]}.cap`, bytes]);
    return zipSync({ ...Object.fromEntries(files), ...others }, { level: 0, mtime: new Date(2000, 0, 1) });
  }
}
