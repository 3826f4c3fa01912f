// All that the WASI build asks of its runtime. The file's name is the module name of each import.

export declare function fd_read(descriptor: i32, vectors: i32, count: i32, result: i32): i32;

export declare function fd_write(descriptor: i32, vectors: i32, count: i32, result: i32): i32;

export declare function proc_exit(code: i32): void;
