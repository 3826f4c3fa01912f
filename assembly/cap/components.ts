// The load file: the components in the order of installation (JCVM 6.3), the Header and the Directory.
import { failAt, failWith } from "../core/fault";
import { regionLength } from "../core/pages";
import { byteAt, i32At, sameBytes, u16At } from "../core/read";
import { isBetween } from "../core/words";
import {
  CAP_MAGIC,
  CAP_MAJOR,
  COMPONENT_PREFIX,
  Component,
  HeaderFlag,
  NEWEST_CAP_MINOR,
  Unsupported,
} from "../format/cap";
import { Fault } from "../format/faults";
import { CODE, CodeHeader, Region } from "../format/regions";
import { Cursor, closeComponent, nextAid, nextByte, nextU16, openComponent, requireThat, sizeOf, take } from "./cursor";

export const LOAD_FILE = CODE + CodeHeader.Size + 4;
const FIRST_CUSTOM_TAG = 128;
/** The StaticResources component alone has a u32 size. */
const RESOURCES_PREFIX = 5;

export class Cap {
  static minor: i32 = 0;
  static flags: i32 = 0;
  /** The address of the length of the package's AID. */
  static aid: i32 = 0;
  /** The Directory's static_field_size_info. */
  static staticSizes: i32 = 0;

  // Addresses of components; 0 for one that is absent.
  static directory: i32 = 0;
  static imports: i32 = 0;
  static applets: i32 = 0;
  static classes: i32 = 0;
  static methods: i32 = 0;
  static statics: i32 = 0;
  static exports: i32 = 0;
  static pool: i32 = 0;
  static locations: i32 = 0;
  /** What follows the components found so far. */
  static rest: i32 = 0;
}

export function sameAid(a: i32, b: i32): bool {
  return byteAt(a) === byteAt(b) && sameBytes(a + 1, b + 1, byteAt(a));
}

function bytesLeft(): i32 {
  return CODE + regionLength(Region.Code) - Cap.rest;
}

function nextComponent(tag: Component): i32 {
  const start = Cap.rest + COMPONENT_PREFIX;
  const room = bytesLeft() - COMPONENT_PREFIX;
  if (room < 0 || byteAt(Cap.rest) !== tag || sizeOf(start) > room) failWith(Fault.BadComponent, tag, 0, -1);
  Cap.rest = start + sizeOf(start);
  return start;
}

/** JCVM 6.4. */
function checkHeader(header: i32): void {
  openComponent(header);
  requireThat(i32At(take(4)) === CAP_MAGIC, Fault.BadComponent);
  Cap.minor = nextByte();
  if (nextByte() !== CAP_MAJOR || !isBetween(Cap.minor, 1, NEWEST_CAP_MINOR)) {
    failAt(Fault.UnsupportedCap, Unsupported.Version);
  }
  Cap.flags = nextByte();
  if (Cap.minor >= 3 && (Cap.flags & HeaderFlag.Extended) !== 0) failAt(Fault.UnsupportedCap, Unsupported.Extended);
  requireThat(Cap.flags < HeaderFlag.Extended, Fault.BadComponent);
  take(2);
  Cap.aid = nextAid();
  if (Cap.minor >= 2) take(nextByte());
  closeComponent();
}

function requireListed(tag: Component, listed: i32, actual: i32): void {
  if (listed !== actual) failWith(Fault.BadDirectory, tag, actual, listed);
}

function requireNextSize(tag: Component, component: i32): void {
  requireListed(tag, nextU16(), component ? sizeOf(component) : 0);
}

/** JCVM 6.5. The Descriptor, Debug and custom components are not loaded, so their sizes are not compared. */
function checkDirectory(header: i32): void {
  openComponent(Cap.directory);
  requireNextSize(Component.Header, header);
  requireNextSize(Component.Directory, Cap.directory);
  requireNextSize(Component.Applet, Cap.applets);
  requireNextSize(Component.Import, Cap.imports);
  requireNextSize(Component.ConstantPool, Cap.pool);
  requireNextSize(Component.Class, Cap.classes);
  requireNextSize(Component.Method, Cap.methods);
  requireNextSize(Component.StaticField, Cap.statics);
  requireNextSize(Component.RefLocation, Cap.locations);
  requireNextSize(Component.Export, Cap.exports);
  take(Cap.minor >= 2 ? 4 : 2);
  if (Cap.minor >= 3) requireListed(Component.StaticResources, i32At(take(4)), max(bytesLeft() - RESOURCES_PREFIX, 0));
  Cap.staticSizes = take(6);
  requireListed(Component.Import, nextByte(), byteAt(Cap.imports));
  requireListed(Component.Applet, nextByte(), Cap.applets ? byteAt(Cap.applets) : 0);
  for (let left = nextByte(); left > 0; left--) {
    requireThat(nextByte() >= FIRST_CUSTOM_TAG, Fault.BadComponent);
    take(2);
    nextAid();
  }
  closeComponent();
}

/** JCVM 6.16: the resources fill their component, which ends the load file. */
function checkResources(): void {
  Cursor.tag = Component.StaticResources;
  Cursor.start = Cap.rest;
  Cursor.at = Cap.rest;
  Cursor.end = Cap.rest + bytesLeft();
  requireThat(Cap.minor >= 3 && nextByte() === Component.StaticResources, Fault.BadComponent);
  requireThat(i32At(take(4)) === bytesLeft() - RESOURCES_PREFIX, Fault.BadComponent);
  const count = nextU16();
  const entries = take(6 * count);
  for (let index = 0; index < count; index++) take(i32At(entries + 6 * index + 2));
  closeComponent();
}

export function findComponents(): void {
  Cap.rest = LOAD_FILE;
  const header = nextComponent(Component.Header);
  checkHeader(header);
  Cap.directory = nextComponent(Component.Directory);
  Cap.imports = nextComponent(Component.Import);
  Cap.applets = Cap.flags & HeaderFlag.Applet ? nextComponent(Component.Applet) : 0;
  Cap.classes = nextComponent(Component.Class);
  Cap.methods = nextComponent(Component.Method);
  Cap.statics = nextComponent(Component.StaticField);
  Cap.exports = Cap.flags & HeaderFlag.Export ? nextComponent(Component.Export) : 0;
  Cap.pool = nextComponent(Component.ConstantPool);
  Cap.locations = nextComponent(Component.RefLocation);
  if (bytesLeft() > 0) checkResources();
  checkDirectory(header);
}

/** The Directory's word on the static field image, by the item's offset in static_field_size_info. */
export function requireStaticSize(item: i32, actual: i32): void {
  requireListed(Component.StaticField, u16At(Cap.staticSizes + item), actual);
}
