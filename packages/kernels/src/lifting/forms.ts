import { at, times } from '@tapwright/core';
import { isScaling } from './steps.js';
import type { Step } from './steps.js';

/** Weights by delay, or by position. */
export type Filter = ReadonlyMap<number, number>;

/** A signal as a sum of filtered sources, by their numbers. */
export type Form = ReadonlyMap<number, Filter>;

export function sumOfFilters(
  parts: Iterable<readonly [filter: Filter, factor: number, shift?: number]>,
): Filter {
  const sums = new Map<number, number>();
  for (const [filter, factor, shift = 0] of parts) {
    for (const [place, weight] of filter)
      sums.set(place + shift, (sums.get(place + shift) ?? 0) + factor * weight);
  }
  return sums;
}

export const IMPULSE: Filter = new Map([[0, 1]]);
export const SILENCE: Filter = new Map();

export function sourceAlone(source: number): Form {
  return new Map([[source, IMPULSE]]);
}

/** What a step leaves in its target. */
export function formAfter(step: Step, forms: readonly Form[]): Form {
  const [kept, source] = [
    isScaling(step) ? new Map<number, Filter>() : at(forms, step.target),
    at(forms, step.source),
  ];
  const sign = step.isSubtracted ? -1 : 1;
  const lifted = [...source].map(([number, filter]) => {
    const terms = step.taps.map(
      ({ delay, coefficient }) => [filter, sign * coefficient, delay] as const,
    );
    return [number, sumOfFilters([[kept.get(number) ?? SILENCE, 1], ...terms])] as const;
  });
  return new Map([...kept, ...lifted]);
}

/** The polyphase matrix of a scheme: each of its results in terms of its inputs. */
export function matrixOf(steps: readonly Step[], channels: number): Form[] {
  return steps.reduce(
    (forms, step) => forms.with(step.target, formAfter(step, forms)),
    times(channels, sourceAlone),
  );
}

/** The most that a filter can make of values up to 1. */
export function gainOf(filter: Filter): number {
  return [...filter.values()].reduce((all, weight) => all + Math.abs(weight), 0);
}

export function differenceOf(first: Filter = SILENCE, second: Filter = SILENCE): Filter {
  return sumOfFilters([
    [first, 1],
    [second, -1],
  ]);
}

/** The most by which the results of two schemes can differ, for inputs up to 1. */
export function misfitBetween(
  ideal: readonly Step[],
  built: readonly Step[],
  channels: number,
): number {
  const wanted = matrixOf(ideal, channels);
  const gains = matrixOf(built, channels).map((form, result) =>
    times(channels, (source) =>
      gainOf(differenceOf(form.get(source), at(wanted, result).get(source))),
    ).reduce((all, each) => all + each),
  );
  return Math.max(...gains);
}
