// Picks the job for an input.
import { MAX_RAM } from "../check/session.js";
import { InputError } from "../errors.js";
import type { Input, Options } from "../operations.js";
import { capDriver } from "./cap.js";
import { classDriver } from "./class.js";
import type { JobDriver } from "./driver.js";

function requireRange(name: string, value: number | undefined, high: number): void {
  if (value === undefined || (Number.isInteger(value) && value >= 1 && value <= high)) return;
  throw new InputError(`${name} must be a whole number from 1 to ${high}, not ${value}`);
}

/** Throws for options that no job can run with. */
export function driverFor({ classes, packages = [] }: Input, options: Options): JobDriver {
  requireRange("ram", options.ram, MAX_RAM);
  requireRange("fuel", options.fuel, 2 ** 31 - 1);
  if (packages.length === 0) return classDriver;
  if (classes.length > 0) throw new InputError("the input holds both class files and CAP files; give them separately");
  return capDriver;
}
