// Checking a loaded class: its supertypes, then each method's code.

import { i32At } from "../core/read";
import { MemberInfo } from "../format/classfile";
import { BlockField, POOL_GROUP } from "../format/hints";
import { skipAttributes } from "./attributes";
import { Labels, openLabels } from "./labels";
import { readHeader, readVersion } from "./load";
import { openMethod } from "./method";
import { entryAt, groupOf, Pool } from "./pool";
import { blockOf } from "./records";
import { checkStaticConstraints } from "./static-code";
import { checkSupertypes } from "./supertypes";
import { sweep } from "./sweep";
import { forgetTypes } from "./types";
import { Input, skip, takeU16, Unit } from "./unit";

/** Finds the header of the selected unit again, and leaves the cursor after this_class. */
export function reopenUnit(): void {
  forgetTypes();
  readVersion();
  Input.at = entryAt(Pool.count) - 1;
  readHeader();
}

export function checkUnit(): void {
  reopenUnit();
  checkSupertypes();
  const block = blockOf(Unit.record);
  Labels.rest = groupOf(Pool.count + POOL_GROUP);
  Labels.restEnd = block + i32At(block + BlockField.Size);

  skip(2);
  skip(2 * takeU16());
  for (let fields = takeU16(); fields > 0; fields--) {
    skip(MemberInfo.Attributes);
    skipAttributes();
  }
  const methods = takeU16();
  for (let index = 0; index < methods; index++) {
    const hasCode = openMethod();
    const next = Input.at;
    if (hasCode) {
      openLabels(index);
      checkStaticConstraints();
      sweep();
    }
    Input.at = next;
  }
}
