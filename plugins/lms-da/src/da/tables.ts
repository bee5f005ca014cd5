import { bit, concat, constant, times } from '@tapwright/core';
import type { Ram, Range, Scope, Signal } from '@tapwright/core';

/** What the tables of one unit are made from. */
interface UnitInputs {
  /** The unit's stretch of the delay line, the newest first. */
  readonly samples: readonly Signal[];
  /** What its newest will be when the line shifts. */
  readonly incoming: Signal;
  /** This plane's bit of each weight. */
  readonly digits: readonly Signal[];
}

/** The sum of a unit's samples, each times its digit. */
export interface PlaneSum {
  readonly value: Signal;
  readonly negate: Signal | false;
  /** Only in offset binary: the sum of the samples. Twice the result is that much less than the planes give. */
  readonly offset?: Signal;
}

/** The tables of all units, in one coding. */
export interface Tables {
  readonly wordsPerUnit: number;
  /** Those in banks of one word. */
  readonly registersPerUnit: number;
  build(unit: Scope, inputs: UnitInputs): PlaneSum;
}

/** A RAM, or a register if it has one word. Give it the scope that enables its one write port. */
export function bank(scope: Scope, name: string, depth: number, range: Range): Ram {
  if (depth > 1) return scope.ram(name, depth, range);
  const word = scope.declareRegister(name, range);
  return { read: () => word, write: (_, data) => word.drive(data) };
}

export function bitsOf(word: Signal, count: number): Signal[] {
  return times(count, (index) => bit(word, index));
}

/** The lowest bit first. There may be none. */
export function wordOf(flags: readonly Signal[]): Signal {
  return flags.length > 0 ? concat(flags) : constant(0);
}
