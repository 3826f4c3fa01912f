import { classOf } from "../cli/pinhole.js";
import { meeting } from "../repair/damage.js";

/** A class name may hold anything but `.`, `;` and `[`. */
export const MARKUP_NAME = `<img src=x onerror="alert(1)">/</style><script>alert(1)</script>&amp'`;
export const MARKUP_CLASS = classOf(`.class public ${JSON.stringify(MARKUP_NAME)} | .source "<b>x\\u202e.java"
  .method static m()V | .line 3 | ldc "</td><h1>" | ineg | return`);

/** Rejected for a frame that names too narrow a class. */
export const NARROW = classOf(`.class public shop/Till | .source Till.java | .method static total(I)V | .line 42
  ${meeting("java/lang/Integer", "java/lang/Long", ".frame locals int stack java/lang/Integer", "invokevirtual java/lang/Number.intValue()I")}`);
