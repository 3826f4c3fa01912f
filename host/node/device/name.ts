/** `wasm` is the WASI build on Node, `qemu` the firmware on an emulated micro:bit, and `exec:` a shell command. */
export type DeviceName = "wasm" | "qemu" | `exec:${string}`;

export function isDeviceName(text: string): text is DeviceName {
  return /^(wasm$|qemu$|exec:\s*\S)/.test(text);
}
