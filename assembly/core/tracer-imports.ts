/** Only in the producer's build: the live frame flows to `target`; `thrown` is the exception's type, or Top. */
export declare function onEdge(target: i32, thrown: i32): void;
