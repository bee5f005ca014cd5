import { byLevelAt, roundedBand, tagAt } from '@tapwright/blocks/bands';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { merge, MERGE_CLOCKS, PASSAGE_CLOCKS, rasterCounter } from '@tapwright/blocks/stream';
import type { TimedStage } from '@tapwright/blocks/stream';
import { and, at, concat, constant, not, or, sumOf, times } from '@tapwright/core';
import type { Scope, Signal, Size } from '@tapwright/core';
import { levelSizes } from '@tapwright/kernels/wavelets';
import type { LiftedWavelet } from '@tapwright/kernels/wavelets';
import type { Style } from '../arithmetic.js';
import { mostWithin, samplesBefore } from './backlog.js';
import { analyse, lookAheadOf } from './level.js';
import { indexOf, positionOf } from './words.js';
import type { Words } from './words.js';

function isDetail({ x, y }: Words): Signal {
  return or(x.isOdd, y.isOdd);
}

/** The low band of a level, as the samples of the next. */
function lowBand(outer: Scope, bands: Words, size: Size): Words {
  const scope = outer.section('Low band', { role: 'control' }).prefixed('low');
  const valid = scope.wire('valid', and(bands.valid, not(isDetail(bands))));
  const clockOf = (index: number): number => {
    const { frame, x, y } = positionOf(size, index);
    return bands.clockOf(indexOf(bands.size, { frame, x: 2 * x, y: 2 * y }));
  };
  return { ...bands, ...rasterCounter(scope.when('moves', valid), size), valid, size, clockOf };
}

function singleLevel(scope: Scope, bands: Words, spec: LiftedWavelet): TimedStage {
  const section = scope.section('Rounding', { role: 'interface' });
  const { valid, x, y } = bands;
  const user = concat([x.isOdd, y.isOdd, constant(1)]);
  return {
    output: {
      valid,
      lanes: [roundedBand(section, bands.value, spec)],
      last: and(x.isLast, y.isLast),
      user,
    },
    latency: bands.clockOf(0),
  };
}

/** The finer levels wait in queues until the deeper ones have caught up. */
function inPlace(outer: Scope, levels: readonly Words[], spec: LiftedWavelet): TimedStage {
  const scope = outer
    .section('Order of the bands', {
      role: 'interface',
      note: 'Finer levels wait in queues for the deeper ones.',
    })
    .prefixed('order');
  const [finest, deepest] = [at(levels, 0), at(levels, -1)];
  const { size } = finest;
  const lookAhead = times(
    levels.length - 1,
    (index) => 2 ** (index + 1) * lookAheadOf(at(spec.levels, index + 1), size.width),
  );
  // On a line, the end of a frame may wait for the next, so the finest level can run further ahead.
  const ahead = lookAheadOf(at(spec.levels, 0), 0) + sumOf(lookAhead);
  const span = deepest.clocks - finest.clocks + PASSAGE_CLOCKS + ahead;

  const inputs = levels.map((bands, index) => {
    const [level, isDeepest] = [index + 1, bands === deepest];
    const own = scope.prefixed(`level${level}`);
    return {
      name: `level${level}`,
      valid: own.register(
        'result_valid',
        isDeepest ? bands.valid : and(bands.valid, isDetail(bands)),
        { reset: 0n },
      ),
      value: own.register('result', roundedBand(own, bands.value, spec)),
      most: mostWithin(
        size,
        span,
        (word) =>
          samplesBefore(size, level, word) - (isDeepest ? 0 : samplesBefore(size, level + 1, word)),
      ),
    };
  });
  const { moves, value, x, y } = merge(scope, inputs, (moving) => {
    const next = rasterCounter(moving, size);
    return {
      ...next,
      turn: scope.wire('turn', byLevelAt(next.x.index, next.y.index, levels.length, constant)),
    };
  });
  const merging = new PipelineStage(scope);
  return {
    output: {
      valid: merging.flag('valid', moves)(MERGE_CLOCKS),
      lanes: [value],
      last: merging.wire('last', and(x.isLast, y.isLast))(MERGE_CLOCKS),
      user: merging.wire('tag', tagAt(x.index, y.index, levels.length))(MERGE_CLOCKS),
    },
    latency: deepest.clockOf(0) + 1 + PASSAGE_CLOCKS,
  };
}

/** Hardware for every level, each on the low band of the one before. */
export function analyseFrames(
  scope: Scope,
  samples: Words,
  spec: LiftedWavelet,
  style: Style,
): TimedStage {
  const sizes = levelSizes(samples.size, spec.levels.length);
  const levels: Words[] = [];
  spec.levels.forEach((level, index) => {
    const input =
      index === 0
        ? samples
        : lowBand(scope.within(`level${index}`), at(levels, -1), at(sizes, index));
    levels.push(analyse(scope, `level${index + 1}`, input, level, style));
  });
  return levels.length === 1
    ? singleLevel(scope, at(levels, 0), spec)
    : inPlace(scope, levels, spec);
}
