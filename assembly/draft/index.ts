// The drafter: the part of the producer that goes through every byte of a class. It is not trusted and accepts nothing.
// It is Wasm so that it reads classes with the checker's own code, and is quick from its first call.
//
// It takes one class at a time, as the code region, and writes three parts of its block, one after another. A call
// traps only where the checker will too, there or before; what was written until then is enough for it to say why.
//
//   | arena and constants | the class | work area | pool hints | member index | frames ->
import { Input, Unit } from "../class/unit";
import { Fuel } from "../core/fault";
import { mapRegion, placeConstants } from "../core/in-place";
import { InPlace } from "../format/abi";
import { CODE, Region } from "../format/regions";
import { Output, reserve, WORK_SIZE } from "./output";

export { draftFrames } from "./frames";
export { hasFinalMethod, listMembers, writeMembers } from "./members";
export { draftPool } from "./pool";

/** Returns where the host is to put the class. The memory may grow in this call, and in each of the others. */
export function openClass(length: i32): i32 {
  const isFirst = Output.end === 0;
  Output.end = 0;
  Output.work = (InPlace.Regions + length + 0xff) & ~0x7f;
  reserve(Output.work + WORK_SIZE);
  if (isFirst) placeConstants();
  mapRegion(Region.Code, length, InPlace.Regions);
  Unit.start = CODE;
  Unit.end = CODE + length;
  Input.at = Unit.start;
  Fuel.left = i32.MAX_VALUE;
  return InPlace.Regions;
}

/** The end of what has been written. */
export function outputEnd(): i32 {
  return Output.end;
}
