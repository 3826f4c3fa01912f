// The StaticField component, JCVM 6.11, against the Directory and the types that the hints give the fields.
import { isBetween } from "../core/words";
import { MAX_LENGTH } from "../format/cap";
import { ARRAY, CapType } from "../format/cap-hints";
import { Fault } from "../format/faults";
import { Cap, requireStaticSize } from "./components";
import { closeComponent, nextByte, nextU16, openComponent, refuse, take } from "./cursor";
import { requireIntSupport } from "./frame";
import { findStaticAt, Member } from "./members";
import { isAssignable, isReference } from "./types";

function sizeInImage(type: i32): i32 {
  if (type === CapType.Int) return 4;
  return type <= CapType.Byte ? 1 : 2;
}

/** The fields follow one another without overlap, the references first. */
function checkFieldTypes(imageSize: i32, references: i32): void {
  let next = 0;
  for (let offset = 0; offset < imageSize; offset++) {
    if (findStaticAt(offset) !== (offset === next)) refuse(Fault.BadStaticImage, offset);
    if (offset !== next) continue;
    next += sizeInImage(Member.type);
    if (next > imageSize || isReference(Member.type) !== offset < 2 * references) refuse(Fault.BadStaticImage, offset);
  }
}

/** Returns the size of the array's values. */
function checkInitialArray(offset: i32): i32 {
  const element = nextByte();
  const size = nextU16();
  take(size);
  const isArray = isBetween(element, CapType.Boolean, CapType.Int) && (size & (sizeInImage(element) - 1)) === 0;
  if (element === CapType.Int) requireIntSupport();
  if (
    !isArray ||
    size > MAX_LENGTH * sizeInImage(element) ||
    !findStaticAt(offset) ||
    !isAssignable(element | ARRAY, Member.type)
  ) {
    refuse(Fault.BadStaticImage, offset);
  }
  return size;
}

export function checkStaticImage(): void {
  openComponent(Cap.statics);
  const imageSize = nextU16();
  const references = nextU16();
  const arrays = nextU16();
  // A library has no context in the firewall that could own an array.
  if (arrays > (Cap.applets ? references : 0)) refuse(Fault.BadStaticImage, -1);
  let arrayBytes = 0;
  for (let index = 0; index < arrays; index++) arrayBytes += checkInitialArray(2 * index);
  const zeroed = nextU16();
  const initialised = nextU16();
  take(initialised);
  closeComponent();
  if (imageSize !== 2 * references + zeroed + initialised) refuse(Fault.BadStaticImage, -1);
  requireStaticSize(0, imageSize);
  requireStaticSize(2, arrays);
  requireStaticSize(4, arrayBytes);
  checkFieldTypes(imageSize, references);
}
