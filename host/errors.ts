/** Wrong usage, or input that cannot be read or is not of a kind we read. The command line exits with 2. */
export class InputError extends Error {
  override readonly name = "InputError";
}
