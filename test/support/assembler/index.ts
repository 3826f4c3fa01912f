/**
 * A text assembler for class files. It writes what it is told and judges nothing.
 *
 * A statement ends at a newline or `|`. `//` starts a comment. Any word may be quoted as a JSON string.
 *
 * Classes
 *   .class FLAG… NAME              Starts a class. Flags are exactly those given, as words or as 0x1000
 *   .interface FLAG… NAME          The same, with `interface abstract` added
 *   .version 50 [MINOR]            Default 52
 *   .super NAME                    Default java/lang/Object; `#0` for none
 *   .implements NAME…  |  .permits NAME…  |  .source Purse.java
 *   .field FLAG… name:I [= CONSTANT]
 *   .method FLAG… name(I)V         Has a Code attribute if anything from "Code" follows. `name:DESCRIPTOR` also works
 *   .bootstrap NAME invokestatic Owner.make(…)… CONSTANT…       Declared before it is used
 *   .const CONSTANT                Adds a pool entry. #1 and #2 are the class's name and Class, #3 and #4 Object's
 *   .attribute class|field|method|code NAME [length N] DATA     On the latest field or method
 *
 * Code. A PLACE is a label, `label+1`, `label-1` or a pc.
 *   label:
 *   .limit stack N  |  .limit locals N         Defaults: 8, and what the arguments and instructions use
 *   .catch NAME|any from PLACE to PLACE using PLACE
 *   .frame [locals TYPE…] [stack TYPE…]        A full frame at the next instruction; `.frame at PLACE …` elsewhere
 *   .frame same [TYPE]  |  .frame chop N  |  .frame append TYPE…
 *       TYPE: top int float long double null uninitializedThis uninitialized(PLACE) demo/Purse [I
 *   .cldc                                      Writes this method's frames as a CLDC StackMap
 *   .line 31 [at PLACE]  |  .var 0 name:I from PLACE to PLACE  |  .vartype 0 name:TT; from PLACE to PLACE
 *   .bytes DATA
 *
 * Instructions
 *   iload 300  |  iinc 1 -200                  Widened when they must be; `wide iload 1` forces it
 *   ldc CONSTANT  |  new demo/Purse  |  newarray int  |  multianewarray [[I 2
 *   getfield demo/Purse.balance:S  |  invokevirtual demo/Purse.debit(S)V  |  invokeinterface I.run()V [COUNT]
 *   invokedynamic name(I)V BOOTSTRAP           BOOTSTRAP is a name or an index
 *   tableswitch LOW PLACE… default PLACE  |  lookupswitch 1:PLACE 5:PLACE default PLACE
 *
 * A CONSTANT is 5, 5L, 1.5F, 1.5D, "text", or an entry. An entry may also replace any operand that names the pool:
 *   #7  {utf8 x}  {int 5}  {long 5}  {float 1}  {double 1}  {string x}  {class NAME}  {nameandtype x:I}
 *   {field A.x:I}  {method A.m()V}  {imethod I.m()V}  {methodtype ()V}  {handle invokestatic A.m()V}
 *   {dynamic x:I BOOTSTRAP}  {callsite m()V BOOTSTRAP}  {raw DATA}, which includes the tag and takes one slot
 * DATA is hexadecimal bytes mixed with entries in braces, each standing for its index: `0001 {class A} ff`.
 */
import type { ClassEntry } from "../../../host/load/classes.js";
import { ClassBuilder, FLAGS } from "./class.js";
import { statements } from "./tokens.js";

/** The classes in the order written, each at the path `NAME.class`. */
export function assemble(source: string): ClassEntry[] {
  const classes: ClassBuilder[] = [];
  for (const statement of statements(source)) {
    statement.consume(() => {
      const keyword = statement.word();
      const current = classes.at(-1);
      if (keyword === ".class") classes.push(new ClassBuilder(statement, 0));
      else if (keyword === ".interface") classes.push(new ClassBuilder(statement, FLAGS.interface | FLAGS.abstract));
      else if (current) current.add(keyword, statement);
      else throw new Error("there is no .class before this");
    });
  }
  return classes.map((builder) => ({ path: `${builder.name}.class`, bytes: builder.finish() }));
}
