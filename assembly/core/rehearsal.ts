// Only in builds with REHEARSAL, which the terminal runs to learn in what order a session will read pages.
// Such a build hashes nothing, and its verdicts count for nothing.

export declare function onPage(page: i32, set: i32): void;

/** The page cache is empty again, and each set holds `ways` pages. */
export declare function onPagesForgotten(ways: i32): void;

export declare function onNodesForgotten(count: i32): void;
