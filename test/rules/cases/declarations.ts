/** Flags, members and attributes: JVMS 4.1 and 4.5 to 4.7. */
import { accepted, atVersion, fault, inClass, inMethod, OBJECT_INIT, STRING } from "./case.js";

const inInterface = (declarations: string) => `.interface public T\n${declarations}`;
const CONSTRUCTOR = `<init>()V | aload_0 | ${OBJECT_INIT} | return`;
const classAttribute = (text: string) => atVersion(61, inClass(`.attribute class ${text}`));
const methodAttribute = (text: string) => inMethod("()V", `return | .attribute method ${text}`);
const withTables = (tables: string) => inMethod("(I)V", `start: sipush 1 | last: return | end: | ${tables}`);
const NEST_HOST = "NestHost {class Outer}";
const X = "0 x:I from start to end";

const FLAG_CASES = [
  fault("bad-flags", "a final abstract class", ".class final abstract T"),
  fault("bad-flags", "an interface that is not abstract", ".class interface T"),
  accepted("an interface that is not abstract, at version 49", atVersion(49, ".class interface T")),
  fault("bad-flags", "an interface with ACC_SUPER", ".interface super T"),
  accepted("an interface with ACC_SUPER, at version 48", atVersion(48, ".interface super T")),
  fault("bad-flags", "an annotation that is a class", ".class annotation T"),
  fault("bad-flags", "a class with ACC_MODULE", atVersion(53, ".class module T")),
  accepted("unassigned class flags", ".class 0x01ce T"),
  fault("bad-flags", "a public private field", inClass(".field public private x:I")),
  fault("bad-flags", "a final volatile field", inClass(".field final volatile x:I")),
  accepted("an interface constant", inInterface(".field public static final x:I")),
  fault("bad-flags", "an instance field in an interface", inInterface(".field public final x:I")),
  fault("bad-flags", "a protected private method", inClass(".method protected private native m()V")),
  ...["private", "static", "final", "native", "synchronized", "strict"].map((flag) =>
    fault("bad-flags", `a ${flag} abstract method`, inClass(`.method ${flag} abstract m()V`)),
  ),
  accepted("a strict abstract method at version 61", atVersion(61, inClass(".method strict abstract m()V"))),
  accepted("an abstract method in a concrete class", inClass(".method abstract m()V")),
  accepted("a default method", inInterface(".method public m()V | return")),
  accepted("a private static interface method", inInterface(".method private static m()V | return")),
  fault("bad-flags", "a default method at version 51", atVersion(51, inInterface(".method public m()V | return"))),
  fault("bad-flags", "a package-private interface method", inInterface(".method abstract m()V")),
  fault("bad-flags", "a final interface method", inInterface(".method public final m()V | return")),
  fault("bad-flags", "a final constructor", inClass(`.method final ${CONSTRUCTOR}`)),
  fault("bad-flags", "a static constructor", inClass(".method static <init>()V | return")),
  fault("bad-flags", "a class initialiser that is not static", inClass(".method <clinit>()V | return")),
  accepted("that initialiser at version 50", atVersion(50, inClass(".method <clinit>()V | .limit locals 0 | return"))),
  accepted("other flags on a class initialiser", inClass(".method public private static native <clinit>()V | return")),
  fault("bad-flags", "a final abstract inner class", classAttribute("InnerClasses 0001 {class T$A} 0000 0000 0410")),
];

const MEMBER_CASES = [
  fault("bad-name", "a constructor in an interface", inInterface(`.method public ${CONSTRUCTOR}`)),
  accepted("fields that differ only in type", inClass(".field x:I | .field x:J")),
  accepted("methods that differ only in result", inClass(".method native m()I | .method native m()V")),
  fault("duplicate-member", "a field declared twice", inClass(".field x:I | .field y:I | .field static x:I")),
  fault("duplicate-member", "a method declared twice", inClass(".method native m()V | .method static native m()V")),
  fault("missing-attribute", "a method without code", inClass(".method m()V")),
  fault("bad-attribute", "a native method with code", inClass(".method native m()V | return")),
  fault("bad-attribute", "an abstract method with code", inClass(".method abstract m()V | return")),
];

const ATTRIBUTE_CASES = [
  accepted("an unknown attribute", classAttribute("Custom 010203")),
  accepted("a known attribute out of its place", classAttribute("Code ff")),
  accepted("an attribute newer than the class", inClass(".attribute class NestHost ff")),
  fault("bad-pool-reference", "an attribute named by a class entry", classAttribute("{class T}")),
  fault("truncated", "an attribute longer than the file", classAttribute("Custom length 100 00")),
  fault("truncated", "an attribute of length 2^32 - 1", classAttribute("Custom length 0xffffffff 00")),
  accepted(
    "constant values",
    inClass(`.field static a:Z = 1 | .field static b:D = 1D | .field static c:${STRING} = "c"`),
  ),
  fault("bad-pool-reference", "a long constant for an int", inClass(".field static x:I = 1L")),
  accepted("a wrong constant on an instance field", inClass(".field x:I = 1L")),
  fault(
    "bad-attribute",
    "a long ConstantValue",
    inClass(".field static x:I | .attribute field ConstantValue {int 1} 00"),
  ),
  fault("bad-attribute", "a long SourceFile", classAttribute("SourceFile {utf8 T.java} 00")),
  fault("bad-attribute", "a Synthetic with content", methodAttribute("Synthetic 00")),
  fault("bad-attribute", "an Exceptions with a wrong count", methodAttribute("Exceptions 0001 {class E} {class F}")),
  fault("bad-pool-reference", "an Exceptions that names text", methodAttribute("Exceptions 0001 {utf8 E}")),
  fault("bad-attribute", "a MethodParameters with a wrong count", methodAttribute("MethodParameters 00 0000 0000")),
  accepted("a Signature that is no signature", classAttribute("Signature {utf8 <<}")),
  fault("bad-pool-reference", "a Signature that is no text", classAttribute("Signature {int 1}")),
  accepted("annotations that cannot be parsed", classAttribute("RuntimeVisibleAnnotations 0005 ff")),
  accepted("an inner class", classAttribute("InnerClasses 0001 {class T$A} {class T} {utf8 A} 0008")),
  fault("bad-attribute", "a class inside itself", classAttribute("InnerClasses 0001 {class T} {class T} 0000 0000")),
  accepted("an EnclosingMethod without a method", classAttribute("EnclosingMethod {class Outer} 0000")),
  fault("bad-pool-reference", "an EnclosingMethod without a class", classAttribute("EnclosingMethod 0000 0000")),
  accepted("a nest host", classAttribute(NEST_HOST)),
  fault("bad-attribute", "a nest host and members", classAttribute(`${NEST_HOST} | .attribute class NestMembers 0000`)),
  accepted("a record component", classAttribute("Record 0001 {utf8 x} {utf8 I} 0000")),
  fault("bad-descriptor", "a void record component", classAttribute("Record 0001 {utf8 x} {utf8 V} 0000")),
  fault("duplicate-attribute", "two SourceFiles", inClass(".source A.java | .source B.java")),
  fault("duplicate-attribute", "two nest hosts", classAttribute(`${NEST_HOST} | .attribute class ${NEST_HOST}`)),
  fault("duplicate-attribute", "two Codes", methodAttribute("Code 0000 0000 00000001 b1 0000 0000")),
  fault(
    "duplicate-attribute",
    "two StackMapTables",
    inMethod("()V", ".frame same | return | .attribute code StackMapTable 0001 00"),
  ),
  fault(
    "bad-attribute",
    "a Code with a byte to spare",
    inClass(".method static m()V | .attribute method Code 0000 0000 00000001 b1 0000 0000 00"),
  ),
  fault("missing-attribute", "a call site without BootstrapMethods", inClass(".const {callsite m()V 0}")),
  fault(
    "bad-attribute",
    "a call site past the last bootstrap method",
    inClass(".bootstrap make invokestatic T.make()V | .const {callsite m()V 1}"),
  ),
  fault("bad-pool-reference", "a bootstrap method that is no handle", inClass(".bootstrap make {method T.make()V}")),
  fault(
    "bad-pool-reference",
    "a bootstrap argument that cannot be loaded",
    inClass(".bootstrap make invokestatic T.make()V {utf8 text}"),
  ),
];

const DEBUG_TABLE_CASES = [
  accepted("debug tables", withTables(`.line 1 at start | .line 2 at last | .var ${X} | .vartype ${X}`)),
  accepted("a line inside an instruction", withTables(".line 1 at start+1")),
  fault("bad-debug-table", "a line at the end of the code", withTables(".line 1 at end")),
  fault("bad-debug-table", "a variable that outlives the code", withTables(".var 0 x:I from start to end+1")),
  fault(
    "bad-debug-table",
    "a variable that starts inside an instruction",
    withTables(".var 0 x:I from start+1 to end"),
  ),
  fault("bad-debug-table", "a variable that ends inside an instruction", withTables(".var 0 x:I from start to last-1")),
  fault("bad-debug-table", "a variable past max_locals", withTables(".var 1 x:I from start to end")),
  fault("bad-debug-table", "a long variable in the last local", withTables(".var 0 x:J from start to end")),
  fault("bad-debug-table", "a variable listed twice", withTables(`.var ${X} | .var ${X}`)),
  fault("bad-debug-table", "a generic type for no variable", withTables(`.var ${X} | .vartype 0 y:TY; from 0 to end`)),
  accepted("a variable whose type is not the local's", withTables(".var 0 x:F from start to end")),
];

export const DECLARATION_CASES = [...FLAG_CASES, ...MEMBER_CASES, ...ATTRIBUTE_CASES, ...DEBUG_TABLE_CASES];
