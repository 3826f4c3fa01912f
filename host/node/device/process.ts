// A device that is a child process, with the card protocol on its standard input and output.
import { type ChildProcess, spawn } from "node:child_process";
import { CARD_BUFFER_SIZE, type Control } from "../../../assembly/format/card.js";
import { type Device, DeviceError, FrameReader, frame } from "../../card/link.js";

/**
 * Runs its arguments as the leader of a new process group, beside a watcher that kills the group when descriptor 3
 * closes. The kernel closes it however this process ends, so not even SIGKILL leaves a device running.
 * The watcher ignores the signals that a script sends to its own group, as with `kill 0`.
 */
const WATCHED = `trap '' HUP INT QUIT TERM
(read -r _ <&3; kill -s KILL -- -$$) >/dev/null 2>&1 </dev/null &
trap - HUP INT QUIT TERM
exec "$@" 3<&-`;
const KEPT_DIAGNOSTICS = 500;
/** How long a device that has exited gets to have its last words read. */
const LAST_WORDS_MS = 200;

export class ProcessDevice implements Device {
  private readonly child: ChildProcess;
  private readonly exited: Promise<void>;
  private readonly responses = new FrameReader();
  private waiting: { resolve(response: Uint8Array): void; reject(error: DeviceError): void } | undefined;
  private failure: DeviceError | undefined;
  private diagnostics = "";
  private isKilled = false;

  constructor(
    private readonly name: string,
    command: readonly string[],
    private readonly timeoutMs: number,
  ) {
    const child = spawn("/bin/sh", ["-c", WATCHED, "sh", ...command], { detached: true, stdio: Array(4).fill("pipe") });
    this.child = child;
    child.stdout?.on("data", (bytes: Buffer) => this.receive(bytes));
    child.stderr?.setEncoding("utf8").on("data", (text: string) => this.note(text));
    // A broken pipe is reported as the exit or the stall that goes with it.
    for (const stream of child.stdio) stream?.on("error", () => undefined);
    this.exited = new Promise((resolve) => {
      child.on("error", (error) => {
        this.fail(`could not be started: ${error.message}`);
        resolve();
      });
      child.on("exit", (code, signal) => {
        const report = () => this.fail(signal ? `was killed by ${signal}` : `exited with code ${code}`);
        this.killGroup();
        child.on("close", report);
        setTimeout(report, LAST_WORDS_MS).unref();
        resolve();
      });
    });
  }

  /** Not left to the watcher, which the device may have stopped. Done once, as the group's number is then free. */
  private killGroup(): void {
    if (this.isKilled || this.child.pid === undefined) return;
    this.isKilled = true;
    try {
      process.kill(-this.child.pid, "SIGKILL");
    } catch {
      // The group has ended already.
    }
  }

  private note(text: string): void {
    this.diagnostics = (this.diagnostics + text).slice(-KEPT_DIAGNOSTICS);
  }

  private fail(what: string): void {
    const said = this.diagnostics.trim().replace(/\s+/g, " ");
    this.failure ??= new DeviceError(`the device ${this.name} ${what}${said && `. It said: ${said}`}`);
    this.waiting?.reject(this.failure);
    this.killGroup();
  }

  private receive(bytes: Uint8Array): void {
    if (this.failure) return;
    this.responses.add(bytes);
    if (!this.waiting || (this.responses.announced ?? 0) > CARD_BUFFER_SIZE) {
      // Some runtimes print their own errors there.
      this.note(new TextDecoder().decode(bytes));
      this.fail("does not speak the card protocol on its standard output");
      return;
    }
    const response = this.responses.next();
    if (response === undefined) return;
    this.waiting.resolve(response);
    this.waiting = undefined;
    if (!this.responses.isEmpty) this.fail("sent more than one response to a command");
  }

  async exchange(command: Uint8Array): Promise<Uint8Array> {
    if (this.failure) throw this.failure;
    if (this.waiting) throw new DeviceError(`the device ${this.name} is busy with another command`);
    const stall = () => this.fail(`stalled: it did not answer within ${this.timeoutMs / 1000} s`);
    const timer = setTimeout(stall, this.timeoutMs);
    try {
      return await new Promise((resolve, reject) => {
        this.waiting = { resolve, reject };
        this.child.stdin?.write(frame(command));
      });
    } finally {
      clearTimeout(timer);
    }
  }

  signal(control: Control): void {
    this.child.stdin?.write(frame(Uint8Array.of(control)));
  }

  async close(): Promise<void> {
    this.fail("has been closed");
    await this.exited;
    for (const stream of this.child.stdio) stream?.destroy();
  }
}
