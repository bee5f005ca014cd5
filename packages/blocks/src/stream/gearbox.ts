import { at, constant, gcd, less, mux, narrow, not, sum, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { multiplexer } from '../control/multiplexer.js';
import { pace } from '../control/pace.js';

/** Words that move together, the oldest first. */
export interface Group {
  readonly valid: Signal;
  readonly words: readonly Signal[];
}

export interface Gearing {
  /** The words of each group that leaves. */
  readonly size: number;
  /** The least clocks from one such group to the next. */
  readonly spacing: number;
  /** Zeros that stand before the first word. They are fewer than `size`, and a multiple of what divides both sizes. */
  readonly zeros?: number;
}

/**
 * Regroups a stream of words. A group leaves once it is full, a clock after its last word came. All
 * those that one arrival fills must have had their time before the next.
 */
export function gearbox(scope: Scope, { valid, words }: Group, gearing: Gearing): Group {
  const { size, spacing, zeros = 0 } = gearing;
  const unit = Number(gcd(BigInt(words.length), BigInt(size)));
  const [comes, goes] = [words.length / unit, size / unit];

  const arriving = scope.when('takes', valid);
  const newestFirst: Signal[] = [];
  for (let age = 0; age < words.length + size - unit; age++) {
    const source = age < words.length ? at(words, -1 - age) : at(newestFirst, age - words.length);
    newestFirst.push(arriving.register(`word${age}`, source, age < zeros ? { reset: 0n } : {}));
  }

  const range = { min: 0n, max: BigInt(comes + goes - 1) };
  const level = scope.declareRegister('level', range, { reset: BigInt(zeros / unit) });
  const isFull = scope.wire('is_full', not(less(level, constant(goes))));
  const leaves = comes > goes ? pace(scope, isFull, spacing, constant(0)).taken : isFull;
  const change = (flag: Signal, units: number): Signal => mux(flag, constant(units), constant(0));
  level.drive(narrow(sum([level, change(valid, comes), change(leaves, -goes)]), range));

  // What stays behind is newer than the group, and so says where that lies.
  const staying = scope.named(
    'staying',
    narrow(sum([level, constant(-goes)]), { min: 0n, max: BigInt(comes - 1) }),
  );
  const wordAt = (place: number): Signal => {
    const choices = times(comes, (units) => at(newestFirst, units * unit + size - 1 - place));
    return scope.named(`out${place}`, multiplexer(scope, `out${place}`, staying, choices));
  };
  return { valid: leaves, words: times(size, wordAt) };
}
