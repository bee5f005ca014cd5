/** Hears that a task has begun or, with a note such as "40,000 samples", how far it has got. */
export type Progress = (task: string, note?: string) => void;
