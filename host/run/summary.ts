// Turns what a run leaves behind into the parts of its report.
import type { Budget } from "../meter/allowances.js";
import type { Meter } from "../meter/meter.js";
import type { FaultReport } from "../report/report.js";
import { failureOf } from "./library/throwables.js";
import type { Location } from "./link.js";
import type { ExceptionReport, MethodUse, RunReport } from "./report.js";
import type { JavaObject } from "./values.js";

/** Causes can form a cycle. */
const MAX_CAUSES = 8;

export function placeOf({ method, pc }: Location): Partial<FaultReport> {
  const { code, signature, owner } = method;
  const line = code && pc !== undefined ? owner.file?.lineAt(code, pc) : undefined;
  return { method: signature, pc, sourceFile: owner.file?.sourceFile, line };
}

/** The message is the stored one: the run is over, so an overriding `getMessage` is not called. */
export function describeException(exception: JavaObject, thrower?: Location, depth = 0): ExceptionReport {
  const { message, cause } = failureOf(exception);
  return {
    class: exception.type.name,
    message: (message?.data as string | undefined) ?? null,
    ...(thrower && { method: String(thrower.method), pc: thrower.pc, line: placeOf(thrower).line }),
    ...(cause && depth < MAX_CAUSES && { cause: describeException(cause, undefined, depth + 1) }),
  };
}

function methodUses(meter: Meter): MethodUse[] {
  const gauges = meter.gauges.filter(({ allowance }) => allowance.resource !== "stack");
  const uses = [...meter.accounts.values()].map(({ name, calls, used }) => ({
    method: name,
    calls,
    used: Object.fromEntries(gauges.map(({ allowance, index }) => [allowance.resource, used[index] ?? 0])),
  }));
  return uses.sort((a, b) => (b.used.instructions ?? 0) - (a.used.instructions ?? 0));
}

type Use = Pick<RunReport, "used" | "allowed" | "bound" | "reserved" | "granted" | "methods">;

/** A run that was refused has no meter, and may have no budgets. */
export function describeUse(resources: readonly string[], budgets: readonly Budget[], meter: Meter | undefined): Use {
  const figures = (key: "limit" | "bound") =>
    Object.fromEntries(
      resources.map((name) => {
        const figure = budgets.find(({ resource }) => resource === name)?.[key] ?? Infinity;
        return [name, figure === Infinity ? null : figure];
      }),
    );
  const booked = budgets.filter(({ approve }) => approve !== undefined);
  return {
    used: meter?.used ?? Object.fromEntries(resources.map((name) => [name, 0])),
    allowed: figures("limit"),
    bound: figures("bound"),
    reserved: budgets.filter(({ reserved }) => reserved).map(({ resource }) => resource),
    granted: Object.fromEntries(booked.map(({ resource }) => [resource, meter?.gauge(resource).granted ?? 0])),
    methods: meter ? methodUses(meter) : [],
  };
}
