/** Why a proof was not found. It is an answer, not a failure of the prover. */
export class NoBound extends Error {
  constructor(
    message: string,
    readonly pc?: number,
  ) {
    super(message);
  }
}

/** What `attempt` gives, or the reason why it cannot. */
export function orReason<T>(attempt: () => T): T | NoBound {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof NoBound) return error;
    throw error;
  }
}
