// JVMS 4.3.
const FIELD = String.raw`\[*(?:[BCDFIJSZ]|L[^;.[]+;)`;
const METHOD = new RegExp(String.raw`^\((?:${FIELD})*\)(?:V|${FIELD})$`);

export function isMethodDescriptor(text: string): boolean {
  return METHOD.test(text);
}

/** The field descriptors of a well-formed method descriptor's parameters and result. */
export function splitDescriptor(descriptor: string): { parameters: string[]; result: string } {
  const parameters: string[] = descriptor.slice(1).match(/\[*(?:L[^;]*;|[^)])/g) ?? [];
  const result = parameters.pop() ?? "V";
  return { parameters, result };
}

/** Tells a class's members apart. Its own type keeps a joined name and descriptor from being used as one. */
export type MemberId = string & { readonly brand: "MemberId" };

/** Names may hold `(` and `:`, so `m` with `(La(Lb;)V` reads like `m(La` with `(Lb;)V`. The length settles it. */
export function memberId(name: string, descriptor: string): MemberId {
  return `${name.length} ${name}${descriptor}` as MemberId;
}
