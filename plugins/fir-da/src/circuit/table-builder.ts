import { addTerm } from '@tapwright/blocks/arithmetic';
import { bySlot, isSlot, nestedLoops } from '@tapwright/blocks/control';
import type { TapWrite } from '@tapwright/blocks/fir';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import {
  and,
  bits,
  concat,
  constant,
  equal,
  less,
  mux,
  narrow,
  scaleRange,
  shiftRight,
  times,
  xor,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Leaf } from '../plan/types.js';

/** The pipeline stage at which each value of a step is valid. */
const STAGE = { count: 0, tapNumber: 1, tap: 2, word: 3 } as const;

/** The write port of every copy of one table. */
export interface TableWrite {
  readonly enable: Signal;
  readonly address: Signal;
  readonly word: Signal;
}

export type TableWrites = ReadonlyMap<Leaf, TableWrite>;

function mostTaps(leaves: readonly Leaf[]): number {
  return Math.max(...leaves.map(({ weights }) => weights.length));
}

/** From the last tap of a reload until the last word is written. */
export function buildClocks(leaves: readonly Leaf[]): number {
  return leaves.length * 2 ** mostTaps(leaves) + STAGE.word;
}

/** The taps wait here until they are all there, because those of one table need not be neighbours. */
function tapStore(scope: Scope, write: TapWrite, taps: number): (number: Signal) => Signal {
  if (taps === 1) return () => scope.when('keep_tap', write.valid).register('kept_tap', write.word);
  const store = scope.ram('taps', taps, write.word.range);
  store.write(write.tap, write.word, write.valid);
  return (number) => store.read(number);
}

/**
 * Fills the spare page of one table after another, a word on each clock. It goes through the
 * addresses in Gray code, so each word is the one before, plus or minus one tap.
 */
export function tableBuilder(
  outer: Scope,
  leaves: readonly Leaf[],
  write: TapWrite,
  taps: number,
): TableWrites {
  const scope = outer
    .section('Table builder', {
      role: 'control',
      note: 'It visits the addresses in Gray code, so each word is the one before, plus or minus one tap.',
    })
    .prefixed('build');
  const size = mostTaps(leaves);
  const { active, index } = nestedLoops(scope, write.completes, {
    count: 2 ** size,
    table: leaves.length,
  });
  const counting = new PipelineStage(scope, STAGE.count);
  const byCount = (name: string, valueAt: (count: number) => number): Signal =>
    scope.named(name, bySlot(scope, name, index.count, times(2 ** size, valueAt)));

  // From one count to the next, Gray code changes the lowest bit that is set in the count.
  const gray = counting.wire('gray', bits(xor(index.count, shiftRight(index.count, 1)), 0, size));
  const changed = byCount('changed_bit', (count) => (count === 0 ? 0 : Math.log2(count & -count)));
  const clearsBit = byCount('clears_bit', (count) => Number((count & ((count & -count) << 1)) > 0));
  const change = counting.bundle({ clearsBit, isEmptySum: equal(index.count, constant(0)) });
  const memberBits = Math.ceil(Math.log2(size));
  const numbers = leaves.flatMap(({ taps: members = [] }) =>
    times(2 ** memberBits, (member) => members[member]),
  );
  const member =
    memberBits > 0
      ? narrow(concat([bits(changed, 0, memberBits), index.table]), {
          min: 0n,
          max: BigInt(numbers.length - 1),
        })
      : index.table;
  const number = scope.register('tap_number', bySlot(scope, 'tap_number', member, numbers), {
    reset: 0n,
  });
  const tap = scope.register('tap', tapStore(scope, write, taps)(number));

  const rangeOf = (count: number): Signal['range'] => scaleRange(tap.range, BigInt(count));
  const word = scope.declareRegister('word', rangeOf(size));
  const { clearsBit: negate, isEmptySum } = change(STAGE.tap);
  const next = addTerm(scope, 'word', word, { signal: tap, negate });
  word.drive(mux(isEmptySum, constant(0), narrow(next, word.range)));

  const writes = counting.flag('active', active)(STAGE.word);
  const table = counting.carry('table', index.table)(STAGE.word);
  const address = gray(STAGE.word);
  return new Map(
    leaves.map((leaf, number) => {
      const { length } = leaf.weights;
      const enable = scope.wire(
        `writes_table${number}`,
        and(writes, isSlot(table, number), less(address, constant(2 ** length))),
      );
      return [
        leaf,
        {
          enable,
          address: pagedAddress(bits(address, 0, length), write.page),
          word: narrow(word, rangeOf(length)),
        },
      ];
    }),
  );
}

/** The page is above the bits of the samples. */
function pagedAddress(low: Signal, page: Signal): Signal {
  return narrow(concat([low, page]), {
    min: 0n,
    max: ((page.range.max + 1n) << BigInt(low.width)) - 1n,
  });
}
