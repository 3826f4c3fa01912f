/** Objects before their constructor has run: JVMS 4.10.1.9 new, invokespecial and putfield. */
import { accepted, fault, inClass, inMethod, OBJECT, OBJECT_INIT } from "./case.js";

const code = (text: string) => inMethod("()V", text);
const inConstructor = (text: string) => inClass(`.field x:I | .method <init>(I)V\n${text}`);
const INIT = "invokespecial T.<init>()V";
const SUPER = `aload_0 | ${OBJECT_INIT}`;
const USE = "invokevirtual T.f()V";

const guardedSuper = (locals: string, handler: string) =>
  inConstructor(`start: ${SUPER} | stop: return | handler: .frame locals ${locals} stack java/lang/Throwable | ${handler}
    .catch any from start to stop using handler`);

const NEW_CASES = [
  accepted("new and its constructor", code(`new T | dup | ${INIT} | ${USE} | return`)),
  accepted("an object that is never initialised", code("new T | return")),
  accepted(
    "a copy in a local is initialised too",
    code(`new T | dup | astore_0 | ${INIT} | aload_0 | ${USE} | return`),
  ),
  accepted(
    "comparing and locking a new object",
    code("new T | dup | monitorenter | ifnull out | out: .frame same | return"),
  ),
  ...Object.entries({
    "a call on": USE,
    "a field read of": "getfield T.x:I",
    "a field write of": "iconst_0 | putfield T.x:I",
    "a static store of": `putstatic T.x:${OBJECT}`,
    "an argument that is": `invokestatic T.f(${OBJECT})V`,
    "a cast of": "checkcast T",
    "instanceof on": "instanceof T",
    "an array store of": "aconst_null | swap | iconst_0 | swap | aastore",
  }).map(([use, text]) => fault("wrong-type", `${use} a new object`, code(`new T | ${text} | return`))),
  fault("wrong-type", "returning a new object", inMethod(`()${OBJECT}`, "new T | areturn")),
  fault("wrong-type", "throwing a new object", code("new java/lang/Error | athrow")),
  fault("wrong-type", "a constructor run twice", code(`new T | dup | ${INIT} | ${INIT} | return`)),
  fault("wrong-type", "a constructor run on null", code(`aconst_null | ${INIT} | return`)),
  fault(
    "wrong-type",
    "another new of the class stays uninitialised",
    code(`new T | new T | ${INIT} | ${USE} | return`),
  ),
  fault("wrong-constructor", "the superclass's constructor on a new object", code(`new T | ${OBJECT_INIT} | return`)),

  accepted(
    "a new object across a branch",
    code(`made: new T | goto out | out: .frame same uninitialized(made) | ${INIT} | return`),
  ),
  accepted(
    "a frame that names a later new",
    code(`goto made | .frame same uninitialized(made) | ${INIT} | return | made: .frame same | new T | return`),
  ),
  fault("frame-mismatch", "a new object as an initialised one", code("new T | .frame same T | return")),
  fault("frame-mismatch", "a new object as Object", code("new T | .frame same java/lang/Object | return")),
  fault(
    "frame-mismatch",
    "one new object as another",
    code("first: new T | pop | new T | .frame same uninitialized(first) | return"),
  ),
  fault(
    "frame-mismatch",
    "null as a new object",
    code("made: new T | pop | aconst_null | .frame same uninitialized(made) | return"),
  ),
  fault("bad-frame", "uninitialized(pc) at no new", code("return | .frame same uninitialized(0) | return")),
  fault("bad-frame", "uninitialized(pc) past the code", code("return | .frame same uninitialized(9) | return")),
  fault(
    "bad-frame",
    "uninitialized(pc) at an operand that looks like new",
    code(`push: sipush 0xbb00 | iconst_m1 | return | .frame same uninitialized(push+1) | return`),
  ),
  accepted("new in a loop", code(`top: .frame same | new T | dup | astore_0 | ${INIT} | goto top`)),
  fault(
    "frame-mismatch",
    "a handler that takes a failed object for initialised",
    code(`new T | dup | astore_0 | start: ${INIT} | stop: return
      handler: .frame locals T stack java/lang/Throwable | athrow | .catch any from start to stop using handler`),
  ),
  fault(
    "frame-mismatch",
    "a handler that could construct a failed object again",
    code(`made: new T | dup | astore_0 | start: ${INIT} | stop: return
      handler: .frame locals uninitialized(made) stack java/lang/Throwable | aload_0 | ${INIT} | return
      .catch any from start to stop using handler`),
  ),
];

const CONSTRUCTOR_CASES = [
  accepted("super()", inConstructor(`${SUPER} | aload_0 | ${USE} | return`)),
  accepted("this()", inConstructor(`aload_0 | ${INIT} | return`)),
  accepted("a constructor that only throws", inConstructor("aconst_null | athrow")),
  accepted(
    "super() through a copy",
    inConstructor(`aload_0 | astore_1 | aload_1 | ${OBJECT_INIT} | aload_0 | ${USE} | return`),
  ),
  accepted(
    "super() on each of two paths",
    inConstructor(`iload_1 | ifeq other | ${SUPER} | return | other: .frame same | ${SUPER} | return`),
  ),
  fault("uninitialized-this", "no super()", inConstructor("return")),
  fault("uninitialized-this", "this overwritten instead", inConstructor("aconst_null | astore_0 | return")),
  fault("uninitialized-this", "another object initialised instead", inConstructor(`new T | ${INIT} | return`)),
  fault("uninitialized-this", "a frame that forgets this", inConstructor("goto out | out: .frame locals top | return")),
  fault(
    "uninitialized-this",
    "a frame that keeps this only on the stack",
    inConstructor(`aload_0 | goto out | out: .frame stack uninitializedThis | ${OBJECT_INIT} | return`),
  ),
  fault(
    "frame-mismatch",
    "a path around super()",
    inConstructor(`iload_1 | ifeq out | ${SUPER} | out: .frame locals T | return`),
  ),
  fault("wrong-type", "super() twice", inConstructor(`${SUPER} | ${SUPER} | return`)),
  fault("wrong-type", "a call before super()", inConstructor(`aload_0 | ${USE} | ${SUPER} | return`)),
  fault(
    "wrong-type",
    "this as its own argument",
    inConstructor("aload_0 | dup | invokespecial T.<init>(LT;)V | return"),
  ),
  fault(
    "wrong-constructor",
    "an unrelated constructor",
    inConstructor("aload_0 | invokespecial java/lang/Error.<init>()V | return"),
  ),
  fault(
    "wrong-constructor",
    "the grandparent's constructor",
    inConstructor(`.super java/lang/Number | ${SUPER} | return`),
  ),

  accepted("an own field set before super()", inConstructor(`aload_0 | iload_1 | putfield T.x:I | ${SUPER} | return`)),
  fault(
    "wrong-type",
    "an undeclared field set before super()",
    inConstructor(`aload_0 | iload_1 | putfield T.y:I | ${SUPER} | return`),
  ),
  fault(
    "wrong-type",
    "a field of another type set before super()",
    inConstructor(`aload_0 | fconst_0 | putfield T.x:F | ${SUPER} | return`),
  ),
  fault(
    "wrong-type",
    "another class's field set before super()",
    inConstructor(`aload_0 | iload_1 | putfield U.x:I | ${SUPER} | return`),
  ),
  fault("wrong-type", "a field read before super()", inConstructor(`aload_0 | getfield T.x:I | ${SUPER} | return`)),

  fault("uninitialized-this", "a handler around super() that returns", guardedSuper("top", "return")),
  fault("uninitialized-this", "a handler around super() that forgets this", guardedSuper("top", "athrow")),
  fault("frame-mismatch", "a handler around super() that uses this", guardedSuper("T", "athrow")),
  fault(
    "frame-mismatch",
    "a handler around super() that tries again",
    guardedSuper("uninitializedThis", `${SUPER} | return`),
  ),
  fault("frame-mismatch", "a handler around super() that throws", guardedSuper("uninitializedThis", "athrow")),
  accepted(
    "a handler that ends before super()",
    inConstructor(`start: aload_0 | stop: ${OBJECT_INIT} | return
      handler: .frame same java/lang/Throwable | ${SUPER} | return | .catch any from start to stop using handler`),
  ),
  accepted(
    "a handler that starts after super()",
    inConstructor(`${SUPER} | start: return | handler: .frame locals T stack java/lang/Throwable | return
      .catch any from start to handler using handler`),
  ),
];

export const INITIALIZATION_CASES = [...NEW_CASES, ...CONSTRUCTOR_CASES];
