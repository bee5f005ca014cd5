/** Hears that a task has begun or, with a note such as "40,000 samples", how far it has got. */
export type Progress = (task: string, note?: string) => void;

/** A pause in a long computation, in which progress can be drawn and signals handled. */
export function letTimersRun(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}
