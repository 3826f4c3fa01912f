// Only in builds with REHEARSAL, which the terminal runs to learn in what order a session will read pages.
// Such a build hashes nothing, and its verdicts count for nothing.

export declare function onPage(page: i32, set: i32): void;

/** Each set now holds `ways` pages. The cache is empty if `oldWays` is 0, and else its one set has changed size. */
export declare function onPagesLaidOut(sets: i32, ways: i32, oldWays: i32): void;

export declare function onNodesForgotten(count: i32): void;
