import { Arena, FaultField } from "../format/abi";
import { Fault } from "../format/faults";

/** Where the checker is, for the next fault. */
export class Where {
  static unit: i32 = -1;
  static member: i32 = 0;
  static pc: i32 = -1;
}

export class Fuel {
  static left: i32 = 0;
}

function recordFault(code: Fault, expected: i32, found: i32, detail: i32): void {
  store<i32>(Arena.Fault + FaultField.Code, code);
  store<i32>(Arena.Fault + FaultField.Unit, Where.unit);
  store<i32>(Arena.Fault + FaultField.Member, Where.member);
  store<i32>(Arena.Fault + FaultField.Pc, Where.pc);
  store<i32>(Arena.Fault + FaultField.Expected, expected);
  store<i32>(Arena.Fault + FaultField.Found, found);
  store<i32>(Arena.Fault + FaultField.Detail, detail);
}

/** Records a fault and traps. Nothing runs after a failed check, so no caller can forget to stop. */
export function failWith(code: Fault, expected: i32, found: i32, detail: i32): void {
  recordFault(code, expected, found, detail);
  unreachable();
}

export function failAt(code: Fault, detail: i32): void {
  failWith(code, 0, 0, detail);
}

export function fail(code: Fault): void {
  failAt(code, 0);
}

/** Every read, slot access and hash block spends fuel, so every loop ends. */
export function spend(amount: i32): void {
  Fuel.left -= amount;
  if (Fuel.left < 0) fail(Fault.OutOfFuel);
}
