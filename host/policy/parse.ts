// Reads a policy file. What can be judged only beside the code is left to link.ts.
import { Op } from "../../assembly/format/opcodes.js";
import { readDocument } from "./document.js";
import { constant, type Polynomial, parseExpression } from "./expression.js";
import { type MethodPattern, parseMethodPattern } from "./method-pattern.js";
import { mistake } from "./place.js";
import {
  BUILT_IN_METHODS,
  BUILT_IN_RESOURCES,
  type Consumer,
  type CostTable,
  DEFAULT_ALLOWANCES,
  DEFAULT_COST,
  type Granter,
  type Limit,
  type LoadLimits,
  type MethodCost,
  type NamedResource,
  POLICY_VERSION,
  type Policy,
  resourceNames,
  SAFETY_PROPERTIES,
} from "./policy.js";
import type { Item } from "./table.js";

/** A device keeps a weight or a size in 16 bits, and a coefficient in 31. */
const MAX_WEIGHT = 0xffff;
const MAX_COEFFICIENT = 2 ** 31 - 1;
const LIMIT_KEYS = ["entry", "enforce", "prove"];
const COST_SIZES = ["object_header", "array_header", "reference", "align", "frame", "slot", "exception"];
const MNEMONICS = DEFAULT_COST.weights.map((_, op) => Op[op]?.toLowerCase() ?? "");

function method(item: Item): MethodPattern {
  return parseMethodPattern(item.text(), item.place);
}

function polynomial(item: Item): Polynomial {
  if (typeof item.value !== "string") return constant(item.whole());
  const parsed = parseExpression(item.value, item.place);
  if (parsed.length > 0 && parsed.every(({ coefficient }) => coefficient < 0)) item.wrong("at least 0");
  return parsed;
}

function linear(item: Item | undefined, fallback: number): Polynomial {
  if (item === undefined) return constant(fallback);
  const terms = polynomial(item);
  if (
    terms.some(({ coefficient, factors }) => coefficient < 0 || coefficient > MAX_COEFFICIENT || factors.length > 1)
  ) {
    item.wrong(`a constant plus multiples of argN and len(argN), each from 0 to ${MAX_COEFFICIENT}`);
  }
  return terms;
}

function keyArgument(item: Item | undefined): number | undefined {
  return item && Number(/^\s*arg(\d{1,3})\s*$/.exec(item.text())?.[1] ?? item.wrong('an argument, such as "arg0"'));
}

function readWeights(item: Item | undefined): number[] {
  const table = item?.table(["default", ...MNEMONICS.filter((name) => name !== "wide")]);
  const weight = (name: string) => table?.optional(name)?.whole(0, MAX_WEIGHT);
  const usual = weight("default") ?? 1;
  return MNEMONICS.map((name) => weight(name) ?? weight(name.replace(/(?<=load|store)_\d$/, "")) ?? usual);
}

function readCost(item: Item | undefined): CostTable {
  const table = item?.table(["opcodes", "vm_exceptions", ...COST_SIZES]);
  const size = (key: string, low = 0) => table?.optional(key)?.whole(low, MAX_WEIGHT);
  const preallocatedExceptions =
    table?.optional("vm_exceptions")?.oneOf(["allocated", "preallocated"]) === "preallocated";
  const exception = size("exception") ?? DEFAULT_COST.exception;
  return {
    weights: readWeights(table?.optional("opcodes")),
    objectHeader: size("object_header") ?? DEFAULT_COST.objectHeader,
    arrayHeader: size("array_header") ?? DEFAULT_COST.arrayHeader,
    reference: size("reference", 1) ?? DEFAULT_COST.reference,
    align: size("align", 1) ?? DEFAULT_COST.align,
    frame: size("frame", 1) ?? DEFAULT_COST.frame,
    slot: size("slot") ?? DEFAULT_COST.slot,
    exception: preallocatedExceptions ? 0 : exception,
    preallocatedExceptions,
  };
}

function readMethodCost(item: Item): MethodCost {
  const table = item.table(["method", "instructions", "heap", "throws"]);
  return {
    method: method(table.required("method")),
    instructions: linear(table.optional("instructions"), 0),
    heap: linear(table.optional("heap"), 0),
    throws: table.optional("throws")?.flag() ?? true,
  };
}

function readConsumer(item: Item): Consumer {
  const table = item.table(["method", "amount", "key", "refund_on"]);
  return {
    method: method(table.required("method")),
    amount: linear(table.optional("amount"), 1),
    key: keyArgument(table.optional("key")),
    refundOn: table.list("refund_on").map((name) => name.text().trim().replaceAll(".", "/")),
  };
}

function readGranter(item: Item): Granter {
  const table = item.table(["method", "request", "key"]);
  return {
    method: method(table.required("method")),
    request: linear(table.required("request"), 0),
    key: keyArgument(table.optional("key")),
  };
}

function readResource(item: Item): NamedResource {
  const { name, place } = item;
  if ([...BUILT_IN_RESOURCES, ...LIMIT_KEYS].includes(name)) throw mistake(place, `the name "${name}" is taken`);
  if (!/^\p{L}[\p{L}\p{N}_-]*$/u.test(name)) {
    throw mistake(place, `a resource's name is a letter, then letters, digits, _ or -, not "${name}"`);
  }
  const table = item.table(["consume", "grant", "approve"]);
  const consume = table.required("consume").list().map(readConsumer);
  const grant = table.list("grant").map(readGranter);
  const approve = table.optional("approve");
  if (approve && grant.length === 0) throw mistake(approve.place, "approve has no meaning without a grant method");
  const odd =
    grant.length > 0 && [...consume, ...grant].find(({ key }) => (key === undefined) !== (grant[0]?.key === undefined));
  if (odd) throw mistake(odd.method.place, `either every method of ${name} has a key, or none has`);
  return { name, consume, grant, approve: approve?.whole() ?? Infinity };
}

function readLimit(item: Item, resources: readonly string[]): Limit {
  const table = item.table([...LIMIT_KEYS, ...resources]);
  const amounts = [...table.items].filter(([key]) => resources.includes(key));
  return {
    entry: method(table.required("entry")),
    amounts: new Map(amounts.map(([key, amount]) => [key, polynomial(amount)])),
    enforce: table.optional("enforce")?.oneOf(["proof", "meter"] as const) ?? "either",
    prove: table.list("prove").map((property) => property.oneOf(SAFETY_PROPERTIES)),
    place: item.place,
  };
}

function readLoad(item: Item | undefined): LoadLimits {
  const table = item?.table(["code_bytes", "fuel", "link_bytes"]);
  return {
    codeBytes: table?.optional("code_bytes")?.whole(),
    fuel: table?.optional("fuel")?.whole(1, MAX_COEFFICIENT),
    linkBytes: table?.optional("link_bytes")?.whole(),
  };
}

/** A device method that only a resource names costs nothing else, and throws only if a refund says that it can. */
function impliedCosts(resources: readonly NamedResource[], stated: readonly MethodCost[]): MethodCost[] {
  const isStated = ({ owner, name }: MethodPattern) =>
    owner.startsWith("java/") || stated.some(({ method }) => method.owner === owner && method.name === name);
  return resources
    .flatMap(({ consume }) => consume)
    .filter(({ method }) => !isStated(method))
    .map(({ method, refundOn }) => ({ method, instructions: [], heap: [], throws: refundOn.length > 0 }));
}

/** Throws a PolicyError at the first mistake. `file` is the name that messages give the source. */
export function parsePolicy(source: Uint8Array | string, file = "policy"): Policy {
  const document = readDocument(source, file);
  const version = document.table().optional("version");
  if (version && version.whole(1) !== POLICY_VERSION) {
    throw mistake(version.place, `the policy has version ${version.value}, and this Pinhole reads ${POLICY_VERSION}`);
  }
  const top = document.table(["version", "forbid", "cost", "platform", "resource", "limit", "defaults", "load"]);
  const resources = [...(top.optional("resource")?.table().items.values() ?? [])].map(readResource);
  const stated = top.list("platform").map(readMethodCost);
  const names = resourceNames({ resources });
  const defaults = [...(top.optional("defaults")?.table(names).items ?? [])];
  return {
    cost: readCost(top.optional("cost")),
    methods: [...stated, ...impliedCosts(resources, stated), ...BUILT_IN_METHODS],
    resources,
    limits: top.list("limit").map((limit) => readLimit(limit, names)),
    defaults: new Map([...DEFAULT_ALLOWANCES, ...defaults.map(([name, item]) => [name, item.whole()] as const)]),
    load: readLoad(top.optional("load")),
    forbid: top.list("forbid").map(method),
  };
}
