// A checker after tools/unwind.ts: at a fault it returns, where the audited module traps.

export declare function begin(ram: i32, options: i32, fuel: i32): void;

export declare function step(): i32;

/** Whether the last call ended at a fault. Must be asked before the next call. */
export declare function takeFault(): bool;
