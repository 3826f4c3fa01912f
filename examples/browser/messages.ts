// What the page and its worker say to each other.

export interface Request {
  readonly files: readonly File[];
  readonly classpath: readonly File[];
  /** Absent for a roomy arena, with nothing paged. */
  readonly ram: number | undefined;
}

export type Reply =
  | { readonly kind: "progress"; readonly stage: string; readonly fraction: number }
  | { readonly kind: "report"; readonly verdict: string; readonly content: string; readonly page: string }
  | { readonly kind: "error"; readonly message: string };
