// Only in the producer's build, which asks the host where the checker reads a step. It accepts nothing.
// Values and `facts`, the newest fact of the path, are addresses in the arena, which the host reads.

export declare function onSegment(label: i32): void;
export declare function onFact(fact: i32, older: i32, larger: i32, smaller: i32, pc: i32): void;
export declare function onEdge(target: i32, slots: i32, count: i32, depth: i32, facts: i32, pc: i32): void;
export declare function onReturn(result: i32, facts: i32): void;
export declare function onEffect(effects: i32): void;

/** Whether the value `goal` can be shown not to be negative. */
export declare function askClaim(claim: i32, goal: i32, facts: i32, pc: i32): bool;
/** Which potential pays for `spent + fixed` and for the label at `target`. */
export declare function askPotential(target: i32, spent: i32, fixed: f64, facts: i32, pc: i32): i32;
/** The address of a contract for a method, given its argument slots. */
export declare function askContract(member: i32, slots: i32, count: i32, facts: i32, pc: i32): i32;
/** The address of a polynomial for one ghost of the contract last asked for, given the `count` values before it. */
export declare function askGhost(values: i32, count: i32, facts: i32): i32;
/** The address of a polynomial that is at least 0 and at least `value`. */
export declare function askCeiling(value: i32, facts: i32): i32;
/** Whether a segment that has taken so much should end here, in an edge to a label yet to be made. */
export declare function askCut(bytes: i32, atoms: i32, depth: i32): bool;
/** The Effect bits of a whole run. */
export declare function askEffects(): i32;
