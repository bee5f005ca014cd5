import { bySlot, counter, isSlot, nestedLoops, Program } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import {
  add,
  and,
  at,
  bit,
  bits,
  concat,
  constant,
  less,
  mux,
  narrow,
  not,
  or,
  shiftRight,
  times,
  unsigned,
} from '@tapwright/core';
import type { Declared, Scope, Signal } from '@tapwright/core';
import { READ_CLOCKS, ring } from './ring.js';
import type { Producer } from './ring.js';

/** The order in which a level reads its extended input. Along the outermost axis a step takes a whole block. */
export interface Course {
  /** The results along each axis, the outermost first. */
  readonly cells: readonly number[];
  /** The blocks that a result depends on. */
  readonly span: number;
  /** The words of one ring in a block. */
  readonly side: number;
  /** The steps of a block along an inner axis: `side`, or twice that if two bands take turns. */
  readonly steps: number;
  /** The least clocks from one step to the next. */
  readonly period: number;
}

export interface Reading {
  readonly name: string;
  readonly producer: Producer;
  /** Where the ring has the word that is the `index`-th of the extended line along an axis. */
  readonly placeOf: (axis: number, index: number) => number;
}

export interface Scan {
  readonly valid: Signal;
  /** For each ring. */
  readonly words: readonly (readonly Signal[])[];
  /** Which of two bands has its turn along the innermost axis. */
  readonly band: Signal;
  /** High on a step that will give a result, which waits while `hasRoom` is low. */
  readonly yields: Signal;
  readonly hasRoom: Declared;
}

/** The steps of one block of the outermost axis. */
export function stepsInRow({ cells, span, steps }: Omit<Course, 'side' | 'period'>): number {
  return cells.slice(1).reduce((all, each) => all * (each + span - 1) * steps, 1);
}

/** `places[index]`, which is the index plus a constant everywhere but near the two ends. */
function mirroredPlace(
  scope: Scope,
  name: string,
  index: Signal,
  places: readonly number[],
): Signal {
  const middle = places.length >> 1;
  const offset = at(places, middle) - middle;
  const isPlain = (place: number, each: number): boolean => place - each === offset;
  const start = places.findLastIndex((place, each) => each < middle && !isPlain(place, each)) + 1;
  const after = places.findIndex((place, each) => each > middle && !isPlain(place, each));
  const end = after < 0 ? places.length : after;
  const near = (side: string, from: number, to: number): Signal => {
    const width = Math.max(1, Math.ceil(Math.log2(to - from)));
    const values = times(2 ** width, (low) =>
      places.find((_, each) => each >= from && each < to && each % 2 ** width === low),
    );
    return bySlot(scope, `${name}_${side}`, bits(index, 0, width), values);
  };
  let place = add(index, constant(offset));
  if (end < places.length)
    place = mux(less(index, constant(end)), place, near('end', end, places.length));
  if (start > 0) place = mux(less(index, constant(start)), near('start', 0, start), place);
  return scope.register(name, narrow(place, { min: 0n, max: BigInt(Math.max(...places)) }));
}

/** Steps through the extended input of a level whenever its rings have the lines, and its results have room. */
export function scanRings(outer: Scope, course: Course, readings: readonly Reading[]): Scan {
  const { cells, span, side, steps, period } = course;
  const scope = outer.section('Scan', {
    role: 'control',
    note: 'The lines of each block come from a table, whose steady state is a loop.',
  });
  const step = scope.declareWire('step', unsigned(1));
  const hasRoom = scope.declareWire('has_room', unsigned(1));
  const program = new Program(scope);
  const blocks = cells.map((each) => each + span - 1);

  let blockEnds: Signal = step;
  const inner = [...blocks.keys()]
    .slice(1)
    .reverse()
    .map((axis) => {
      const name = axis === cells.length - 1 ? 'x' : 'y';
      const { index, isLast } = counter(
        scope.when(`${name}_moves`, blockEnds),
        name,
        at(blocks, axis) * steps,
      );
      blockEnds = scope.wire(`${name}_ends`, and(blockEnds, isLast));
      const stepBits = Math.log2(steps);
      const completes = and(
        steps > 1 ? isSlot(bits(index, 0, stepBits), steps - 1) : constant(1),
        not(less(index, constant((span - 1) * steps))),
      );
      const word = steps > side ? concat([bit(index, 0), shiftRight(index, stepBits)]) : index;
      return { axis, name, index, completes, word };
    })
    .reverse();

  const rings = readings.map(({ name, producer, placeOf }) =>
    ring(outer, name, producer, {
      program,
      blockEnds,
      blocks: times(at(blocks, 0), (block) =>
        times(side, (word) => placeOf(0, block * side + word)),
      ),
      places: inner.map(({ axis, word, name: along }) =>
        mirroredPlace(
          scope,
          `${name}_${along}`,
          word,
          times(at(blocks, axis) * side, (index) => placeOf(axis, index)),
        ),
      ),
    }),
  );
  const completes = scope.wire(
    'completes',
    and(
      program.ahead('is_warm', 1, (block) => Number(block >= span - 1)),
      ...inner.map((each) => each.completes),
    ),
  );
  const isRested =
    period > 1 ? nestedLoops(scope.prefixed('rest'), step, { clock: period }).ready : constant(1);
  step.drive(and(isRested, or(not(completes), hasRoom), ...rings.map(({ hasLines }) => hasLines)));
  program.finish(scope.when('block_moves', blockEnds), at(blocks, 0));

  const innermost = inner.at(-1);
  const band = innermost && steps > side ? bit(innermost.index, 1) : constant(0);
  const stepping = new PipelineStage(scope);
  return {
    valid: stepping.flag('step', step)(READ_CLOCKS),
    words: rings.map(({ words }) => words),
    band: stepping.carry('band', band)(READ_CLOCKS),
    yields: scope.wire('yields', and(step, completes)),
    hasRoom,
  };
}
