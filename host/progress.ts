/** Called often during long work, with a few words on what is being done and how much of it is. */
export type OnProgress = (stage: string, done: number, total: number) => void;
