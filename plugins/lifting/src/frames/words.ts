import { PipelineStage } from '@tapwright/blocks/pipeline';
import { constantValue } from '@tapwright/core';
import type { Scope, Signal, Size } from '@tapwright/core';

/** Where a word lies along one axis. */
interface Place {
  readonly isFirst: Signal;
  readonly isLast: Signal;
  readonly isOdd: Signal;
}

/** The clock on which the word of an index passes, if frames come without a gap from clock 0. */
export type Timing = (index: number) => number;

/** Frames of words in raster order, with gaps anywhere. Nothing that takes them can refuse one. */
export interface Words {
  readonly valid: Signal;
  readonly value: Signal;
  readonly x: Place;
  readonly y: Place;
  readonly size: Size;
  readonly clockOf: Timing;
  /** The most clocks that a word spends in pipelines. */
  readonly clocks: number;
}

interface Position {
  readonly frame: number;
  readonly x: number;
  readonly y: number;
}

export function positionOf({ width, height }: Size, index: number): Position {
  const row = Math.floor(index / width);
  return { frame: Math.floor(row / height), x: index % width, y: row % height };
}

export function indexOf({ width, height }: Size, { frame, x, y }: Position): number {
  return (frame * height + y) * width + x;
}

/** For a timing that asks another many times over. */
export function remembered(clockOf: Timing): Timing {
  const known = new Map<number, number>();
  return (index) => known.get(index) ?? (known.set(index, clockOf(index)).get(index) as number);
}

export function mapPlace(
  { isFirst, isLast, isOdd }: Place,
  axis: string,
  map: (flag: Signal, name: string) => Signal,
): Place {
  const apply = (flag: Signal, name: string): Signal =>
    constantValue(flag) === undefined ? map(flag, `${axis}_${name}`) : flag;
  return {
    isFirst: apply(isFirst, 'first'),
    isLast: apply(isLast, 'last'),
    isOdd: apply(isOdd, 'odd'),
  };
}

/** A new value, some clocks behind `words`, with its flags delayed to match. */
export function behind(
  scope: Scope,
  words: Omit<Words, 'value'>,
  value: Signal,
  clocks: number,
): Words {
  const stage = new PipelineStage(scope);
  const carried = (flag: Signal, name: string): Signal => stage.carry(name, flag)(clocks);
  return {
    ...words,
    valid: stage.flag('valid', words.valid)(clocks),
    value,
    x: mapPlace(words.x, 'x', carried),
    y: mapPlace(words.y, 'y', carried),
    clockOf: (index) => words.clockOf(index) + clocks,
    clocks: words.clocks + clocks,
  };
}
