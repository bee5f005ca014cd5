import { CircuitError } from '../errors.js';
import { contains, describeFormat, describeRange, formatOf } from '../range.js';
import type { Format, Range } from '../range.js';
import type { Operation, Section, Signal, Storage } from './types.js';

export type DraftOperation = Operation<Signal, DraftMemory>;

/** What a `Signal` really is until its circuit is finished. */
export interface DraftSignal extends Signal {
  /** Missing while a declared signal waits for its driver. */
  operation?: DraftOperation;
  /** Missing for expressions, which join the first named signal that uses them. */
  readonly section?: Section;
}

export interface DraftMemory extends Format {
  readonly name: string;
  readonly depth: number;
  readonly section: Section;
  readonly storage: Storage<Signal>;
}

export function draftOf(signal: Signal): DraftSignal {
  return signal;
}

export function expression(operation: DraftOperation, range: Range): Signal {
  const draft: DraftSignal = { ...formatOf(range), range, operation };
  return draft;
}

/** How an error refers to a signal. */
export function labelOf(signal: Signal): string {
  const { name, operation } = draftOf(signal);
  return name ?? `a ${describeFormat(signal)} ${operation?.op} expression`;
}

export function requireBit(signal: Signal, use: string): void {
  if (signal.width !== 1 || signal.signed) {
    throw new CircuitError(
      `${use} must be one unsigned bit, but ${labelOf(signal)} is ${describeFormat(signal)}.`,
    );
  }
}

export function requireFit(destination: string, range: Range, value: Signal): void {
  if (contains(range, value.range)) return;
  throw new CircuitError(
    `${destination} holds ${describeRange(range)}, but ${labelOf(value)} spans ` +
      `${describeRange(value.range)}. Widen it, or lose the bits openly with wrap() or narrow().`,
  );
}
