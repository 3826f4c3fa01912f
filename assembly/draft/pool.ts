// Writes pool hints, and makes them the ones that class/pool.ts reads.
import { entrySize, Pool } from "../class/pool";
import { classify } from "../class/strings";
import { Input, skip, takeByte, takeU16, Unit } from "../class/unit";
import { fail } from "../core/fault";
import { mapRegion } from "../core/in-place";
import { isBetween } from "../core/words";
import { POOL_COUNT_OFFSET, Tag } from "../format/classfile";
import { Fault } from "../format/faults";
import { POOL_GROUP, POOL_GROUP_SHIFT } from "../format/hints";
import { CERTIFICATE, PAGE_SIZE, Region } from "../format/regions";
import { Output, reserve, setUint } from "./output";

function takeEntry(): i32 {
  const tag = takeByte();
  if (tag === Tag.Utf8) {
    const length = takeU16();
    return classify(skip(length), length);
  }
  if (entrySize(tag) === 0) fail(Fault.BadPoolTag);
  skip(entrySize(tag) - 1);
  return tag;
}

/** Leaves the cursor after the pool. */
export function draftPool(count: i32, offsetSize: i32): void {
  const groupSize = POOL_GROUP + offsetSize;
  const size = ((count >> POOL_GROUP_SHIFT) + 1) * groupSize;
  // A region is padded to whole pages. The next part is written over the padding.
  let group = reserve(size + PAGE_SIZE);
  Output.end -= PAGE_SIZE;
  for (let at = group; at < Output.end; at += 4) store<i32>(at, 0);
  mapRegion(Region.Certificate, size, group);
  Pool.classStart = Unit.start;
  Pool.hints = CERTIFICATE;
  Pool.count = count;
  Pool.offsetSize = offsetSize;

  skip(POOL_COUNT_OFFSET + 2);
  let isUnusable = true;
  for (let index = 0; ; index++) {
    const place = index & (POOL_GROUP - 1);
    if (place === 0) setUint(group + POOL_GROUP, offsetSize, Input.at - Unit.start);
    if (index === count) return;
    const kind: i32 = isUnusable ? Tag.Unusable : takeEntry();
    store<u8>(group + place, kind);
    if (place === POOL_GROUP - 1) group += groupSize;
    isUnusable = isBetween(kind, Tag.Long, Tag.Double);
  }
}
