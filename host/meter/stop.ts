/** A run must end here. A VM lets this pass through the applet's handlers, `finally` included. */
export class PolicyStop extends Error {
  override readonly name = "PolicyStop";

  constructor(
    /** Such as `limit-exceeded`. docs/running.md lists them. */
    readonly code: string,
    message: string,
    readonly resource?: string,
  ) {
    super(message);
  }
}
