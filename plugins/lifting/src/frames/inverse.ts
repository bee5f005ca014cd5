import { byLevelAt } from '@tapwright/blocks/bands';
import { merge, MERGE_CLOCKS, QUEUE_CLOCKS, rasterCounter } from '@tapwright/blocks/stream';
import type { Raster } from '@tapwright/blocks/stream';
import { and, at, constant, equal, or, shiftLeft } from '@tapwright/core';
import type { Scope, Signal, Size } from '@tapwright/core';
import { levelSizes } from '@tapwright/kernels/wavelets';
import type { LiftedWavelet } from '@tapwright/kernels/wavelets';
import type { Style } from '../arithmetic.js';
import { mostWithin, samplesBefore } from './backlog.js';
import { lookAheadOf, synthesise } from './level.js';
import { behind, indexOf, positionOf } from './words.js';
import type { Timing, Words } from './words.js';

/** The input of an inverse core, as it comes. */
type Bands = Words & Raster;

/** When the input brings the words that lie on the grid of a level, counted from 0. */
function arrivalsOn(input: Bands, level: number, size: Size): Timing {
  return (index) => {
    const { frame, x, y } = positionOf(size, index);
    return input.clockOf(indexOf(input.size, { frame, x: x * 2 ** level, y: y * 2 ** level }));
  };
}

/** A merge moves once its word is there, and at most once a clock. */
function mergeTiming(size: Size, low: Words, details: Timing): Timing {
  const clocks: number[] = [];
  return (wanted) => {
    for (let index = clocks.length; index <= wanted; index++) {
      const { frame, x, y } = positionOf(size, index);
      const pushed =
        x % 2 === 0 && y % 2 === 0
          ? low.clockOf(indexOf(low.size, { frame, x: x / 2, y: y / 2 }))
          : details(index);
      clocks.push(Math.max(pushed + QUEUE_CLOCKS, (clocks.at(-1) ?? -1) + 1));
    }
    return at(clocks, wanted);
  };
}

/** Hardware for every level, the deepest first. The details of the others wait in queues for their low band. */
export function synthesiseFrames(
  outer: Scope,
  input: Bands,
  spec: LiftedWavelet,
  style: Style,
): Words {
  const count = spec.levels.length;
  const sizes = levelSizes(input.size, count);
  const sorting = outer.section('Order of the bands', { role: 'interface' });
  const arriving = sorting.named(
    'arriving_level',
    byLevelAt(input.x.index, input.y.index, count, constant),
  );
  const arrives = (level: number): Signal =>
    count === 1
      ? input.valid
      : sorting.wire(
          `level${level + 1}_arrives`,
          and(input.valid, equal(arriving, constant(level))),
        );

  const deepestBands = (): Words => {
    const [level, size] = [count - 1, at(sizes, -1)];
    const valid = arrives(level);
    const place =
      count === 1
        ? {}
        : rasterCounter(sorting.prefixed(`level${count}`).when('moves', valid), size);
    return {
      ...input,
      ...place,
      valid,
      value: shiftLeft(input.value, spec.inputShift),
      size,
      clockOf: arrivalsOn(input, level, size),
    };
  };

  const mergedBands = (level: number, low: Words, lookAhead: number): Words => {
    const scope = outer
      .within(`level${level + 1}`)
      .section('Queues', { role: 'interface', note: 'The details wait for the low band.' });
    const size = at(sizes, level);
    const span = lookAhead + low.clocks + QUEUE_CLOCKS + 1;
    const lows = (index: number): number => samplesBefore(input.size, level + 2, index);
    const details = (index: number): number =>
      samplesBefore(input.size, level + 1, index) - lows(index);
    const inputs = [
      { name: 'low', valid: low.valid, value: low.value, most: mostWithin(input.size, span, lows) },
      {
        name: 'details',
        valid: arrives(level),
        value: input.value,
        shift: spec.inputShift,
        most: mostWithin(input.size, span, details),
      },
    ];
    const { moves, value, x, y } = merge(scope, inputs, (moving) => {
      const next = rasterCounter(moving, size);
      return { ...next, turn: scope.named('is_detail', or(next.x.isOdd, next.y.isOdd)) };
    });
    const clockOf = mergeTiming(size, low, arrivalsOn(input, level, size));
    return behind(
      scope,
      { valid: moves, x, y, size, clockOf, clocks: low.clocks + QUEUE_CLOCKS },
      value,
      MERGE_CLOCKS,
    );
  };

  let samples: Words | undefined;
  let lookAhead = 0;
  for (const [index, level] of [...spec.levels.entries()].reverse()) {
    samples = synthesise(
      outer,
      `level${index + 1}`,
      samples ? mergedBands(index, samples, lookAhead) : deepestBands(),
      level,
      style,
    );
    lookAhead += 2 ** index * lookAheadOf(level, input.size.width);
  }
  return samples as Words;
}
