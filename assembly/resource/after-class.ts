// Both checkers in one module, for a device that has room for only one set of their shared code.
// It is the class checker until that gives its receipt. An embedder with a policy then writes the digest at
// `Arena.Policy` and takes one more step, which is the whole of the resource checker.

import { begin as beginClasses, step as stepClasses } from "../class/steps";
import { Memory } from "../core/pages";
import { Step } from "../format/abi";
import { begin as beginResources, step as stepResources } from "./steps";

class Chain {
  static fuel: i32 = 0;
  static isTypeSafe: bool = false;
}

export function begin(ram: i32, options: i32, fuel: i32): void {
  Chain.fuel = fuel;
  Chain.isTypeSafe = false;
  beginClasses(ram, options, fuel);
}

export function step(): Step {
  if (!Chain.isTypeSafe) {
    const result = stepClasses();
    Chain.isTypeSafe = result === Step.Receipt;
    return result;
  }
  Chain.isTypeSafe = false;
  beginResources(Memory.ram, Memory.options, Chain.fuel);
  return stepResources();
}
