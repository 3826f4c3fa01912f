/** The frame of a class file, and its constant pool: JVMS 4.1 to 4.4. */
import { accepted, atVersion, fault, inClass, inMethod, OBJECT } from "./case.js";

const EMPTY = inClass("");
const TOO_NEW = { hotspotDiffers: "HotSpot 17 reads no version above 61" };
const constant = (entry: string) => inClass(`.const ${entry}`);
const BOOTSTRAP = ".bootstrap make invokestatic T.make()V";
const dynamic = (entry: string) => atVersion(55, inClass(`${BOOTSTRAP} | .const ${entry}`));
const longTexts = (count: number) =>
  Array.from({ length: count }, (_, i) => `.const {utf8 ${`${i}`.padEnd(65535, "x")}}`);

export const CLASS_FILE_CASES = [
  accepted("an empty class", EMPTY),
  fault("bad-magic", "a wrong magic number", EMPTY, { edit: (bytes) => bytes.fill(0xbf, 3, 4) }),
  fault("truncated", "the last byte missing", EMPTY, { edit: (bytes) => bytes.subarray(0, -1) }),
  fault("truncated", "an end inside the pool", EMPTY, { edit: (bytes) => bytes.subarray(0, 22) }),
  fault("truncated", "an end inside the version", EMPTY, { edit: (bytes) => bytes.subarray(0, 6) }),
  fault("trailing-bytes", "a byte after the end", EMPTY, { edit: (bytes) => Uint8Array.of(...bytes, 0) }),
  fault("class-too-large", "a pool of more than 4 MiB", inClass(longTexts(65).join("\n")), {
    large: true,
    hotspotDiffers: "the size limit is Pinhole's own",
  }),

  accepted("version 45.3", inClass(".version 45 3")),
  accepted("version 61", inClass(".version 61")),
  accepted("version 69", inClass(".version 69"), TOO_NEW),
  accepted("any minor version before 56", inClass(".version 55 7")),
  fault("bad-version", "version 44", inClass(".version 44")),
  fault("bad-version", "a minor version at 56", inClass(".version 56 1")),
  fault("unsupported-version", "version 70", inClass(".version 70")),
  fault("unsupported-version", "preview features", inClass(".version 61 65535")),

  fault("bad-pool-tag", "tag 2", constant("{raw 02 0000}")),
  fault("bad-pool-tag", "a Module entry in a class", atVersion(53, constant("{raw 13 0001}"))),
  fault("bad-pool-tag", "a long in the last slot", constant("{raw 05 0000000000000001}")),
  accepted("a long in the last two slots", constant("1L")),
  accepted("a method type at version 51", atVersion(51, constant("{methodtype ()V}"))),
  fault("bad-pool-tag", "a method type at version 50", atVersion(50, constant("{methodtype ()V}"))),
  fault("bad-pool-tag", "a method handle at version 50", atVersion(50, constant("{handle getfield T.x:I}"))),
  accepted("a dynamic constant at version 55", dynamic("{dynamic x:I make}")),
  fault("bad-pool-tag", "a dynamic constant at version 54", `${dynamic("{dynamic x:I make}")} | .version 54`),

  accepted("NUL, accents and surrogates in a string", constant('"\\u0000é€😀\\ud800"')),
  fault("bad-utf8", "a zero byte", constant("{raw 01 0001 00}")),
  fault("bad-utf8", "a lone continuation byte", constant("{raw 01 0001 80}")),
  fault("bad-utf8", "a character cut short", constant("{raw 01 0002 e282}")),
  fault("bad-utf8", "a four-byte character", constant("{raw 01 0004 f09f9880}")),
  fault("bad-utf8", "an overlong character", constant("{raw 01 0002 c181}")),

  fault("bad-pool-reference", "a class named by index 0", constant("{class #0}")),
  fault("bad-pool-reference", "a class named past the pool", constant("{class #99}")),
  fault("bad-pool-reference", "a string that names an integer", constant("{string {int 1}}")),
  fault("bad-pool-reference", "a string that names half of a long", inClass(".const 1L | .const {string #6}")),
  fault("bad-pool-reference", "a field whose owner is text", constant("{raw 09 {utf8 T} {nameandtype x:I}}")),
  fault("bad-pool-reference", "a method without a name and type", constant("{raw 0a {class T} {class T}}")),
  fault("bad-pool-reference", "a superclass that is text", inClass(".super {utf8 java/lang/Object}")),
  accepted("an entry that refers forward", inClass(".const {string #6} | .const {utf8 later}")),
  accepted("a static handle to an interface method", constant("{handle invokestatic {imethod I.m()V}}")),
  fault("bad-pool-reference", "that handle at version 51", atVersion(51, constant("{handle 6 {imethod I.m()V}}"))),
  fault("bad-pool-reference", "a field handle to a method", constant("{handle getfield {method T.m()V}}")),
  fault("bad-pool-reference", "an interface handle to a class method", constant("{handle 9 {method T.m()V}}")),
  fault("bad-pool-reference", "a handle of kind 10", constant("{handle 10 T.m()V}")),
  accepted("a constructor handle", constant("{handle newinvokespecial T.<init>()V}")),
  fault("bad-name", "a constructor handle to a method", constant("{handle newinvokespecial T.m()V}")),
  fault("bad-name", "a virtual handle to a constructor", constant("{handle invokevirtual T.<init>()V}")),

  accepted("names that Java cannot spell", '.class "a b/1-ü" | .field "<x>:I" | .method native "+ -()V"'),
  fault("bad-name", "a dot in a class name", constant("{class a.b}")),
  fault("bad-name", "a semicolon in a class name", constant("{class a;b}")),
  fault("bad-name", "an empty package segment", constant("{class a//b}")),
  fault("bad-name", "an empty class name", constant('{class ""}')),
  fault("bad-name", "a slash in a field name", inClass(".field a/b:I")),
  fault("bad-name", "an empty field name", inClass(".field :I")),
  fault("bad-name", "angle brackets in a method name", inClass(".method native <m>()V")),
  fault("bad-name", "a reference to <clinit>", constant("{method T.<clinit>()V}")),
  accepted("a hyphen in a name before version 49", atVersion(48, inClass(".field a-b:I")), {
    hotspotDiffers: "HotSpot holds old classes to Java's identifiers, except on the application class path",
  }),

  fault("bad-descriptor", "a void field", inClass(".field x:V")),
  fault("bad-descriptor", "a class type without its semicolon", inClass(".field x:LT")),
  fault("bad-descriptor", "an empty class type", inClass(".field x:L;")),
  fault("bad-descriptor", "two types for a field", inClass(".field x:II")),
  fault("bad-descriptor", "a void argument", inClass(".method native m(V)V")),
  fault("bad-descriptor", "no return type", inClass(".method native m()")),
  fault("bad-descriptor", "a field reference with a method descriptor", constant("{field T.x:()V}")),
  fault("bad-descriptor", "a method reference with a field descriptor", constant("{method T.m:I}")),
  fault("bad-descriptor", "a method type with a field descriptor", constant("{methodtype I}")),
  fault("bad-descriptor", "a dynamic constant with a method descriptor", dynamic("{dynamic x()I make}")),
  fault("bad-descriptor", "a call site with a field descriptor", dynamic("{callsite x:I make}")),
  fault("bad-descriptor", "a constructor reference that returns int", constant("{method T.<init>()I}")),
  fault("bad-descriptor", "a class initialiser with an argument", inClass(".method static <clinit>(I)V | return")),
  accepted("a field of 255 dimensions", inClass(`.field x:${"[".repeat(255)}I`)),
  fault("bad-descriptor", "a field of 256 dimensions", inClass(`.field x:${"[".repeat(256)}I`)),
  accepted("255 argument slots", inClass(`.method static native m(${"J".repeat(127)}${OBJECT})V`)),
  fault("bad-descriptor", "256 argument slots", inClass(`.method static native m(${"J".repeat(128)})V`)),
  fault("bad-descriptor", "255 argument slots and this", inClass(`.method native m(${"I".repeat(255)})V`)),
  accepted("a method with 255 live arguments", inMethod(`(${"I".repeat(255)})I`, "iload 254 | ireturn"), {
    large: true,
  }),
];
