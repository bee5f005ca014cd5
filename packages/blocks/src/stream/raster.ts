import { and, at, bit, constant } from '@tapwright/core';
import type { Scope, Signal, Size } from '@tapwright/core';
import { counter } from '../control/counter.js';
import type { Counter } from '../control/counter.js';
import type { Stage } from './ports.js';
import type { Datapath } from './stream-core.js';
import { wholeFrames } from './whole-frames.js';

/** A column or a row of a frame. */
export interface Coordinate extends Counter {
  readonly isFirst: Signal;
  readonly isOdd: Signal;
}

export interface Raster {
  readonly x: Coordinate;
  readonly y: Coordinate;
}

function coordinate(scope: Scope, name: string, count: number, shorter?: Signal): Coordinate {
  const { index, isLast } = counter(scope, name, count, shorter);
  const isFirst =
    count === 1 ? constant(1) : scope.register(`is_first_${name}`, isLast, { reset: 1n });
  return { index, isFirst, isLast, isOdd: bit(index, 0) };
}

/** A position in frame after frame, which moves on with each enabled clock. `rowLength` can shorten the rows. */
export function rasterCounter(scope: Scope, { width, height }: Size, rowLength?: Signal): Raster {
  const x = coordinate(scope, 'x', width, rowLength);
  return { x, y: coordinate(scope.when('row_ends', x.isLast), 'y', height) };
}

/** The words of whole frames, a clock after they are taken. */
export interface FrameInput
  extends Raster, Required<Pick<Datapath, 'ready' | 'events' | 'busyClocks'>> {
  readonly valid: Signal;
  readonly lanes: readonly Signal[];
  /** The first lane. */
  readonly value: Signal;
  /** High on a clock that takes or fills a word, and for the last word of a frame. */
  readonly moves: Signal;
  readonly ends: Signal;
}

/** Takes frames of one size, unless `blocked`. One that `tlast` cuts short is filled up with its last word. */
export function frameInput(
  outer: Scope,
  input: Stage,
  size: Size,
  {
    blocked = constant(0),
    rowLength,
  }: { readonly blocked?: Signal; readonly rowLength?: Signal } = {},
): FrameInput {
  const scope = outer.section('Input frame', {
    role: 'interface',
    note: 'Counts the words, and fills up a short frame.',
  });
  const {
    position: next,
    taken,
    ...frames
  } = wholeFrames(scope, input, blocked, (moving) => {
    const { x, y } = rasterCounter(moving, size, rowLength);
    return { x, y, isLast: scope.named('is_full', and(x.isLast, y.isLast)) };
  });

  const held = (axis: string, { index, isFirst, isLast, isOdd }: Coordinate): Coordinate => ({
    index: scope.register(`word_${axis}`, index),
    isFirst: scope.register(`word_${axis}_first`, isFirst),
    isLast: scope.register(`word_${axis}_last`, isLast),
    isOdd: scope.register(`word_${axis}_odd`, isOdd),
  });
  const valid = scope.register('word_valid', frames.moves, { reset: 0n });
  const loading = scope.when('word_load', taken);
  const lanes = input.lanes.map((lane, index, all) =>
    loading.register(all.length > 1 ? `word${index}` : 'word', lane),
  );
  return {
    valid,
    lanes,
    value: at(lanes, 0),
    x: held('x', next.x),
    y: size.height > 1 ? held('y', next.y) : next.y,
    ...frames,
    busyClocks: size.width * size.height,
  };
}
