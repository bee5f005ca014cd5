import { at } from '@tapwright/core';
import type { Range } from '@tapwright/core';
import { formAfter, sourceAlone } from './forms.js';
import type { Form } from './forms.js';
import type { FixedStep } from './steps.js';

/** What is known of a signal, in input steps: the span that it would have if no word were rounded, and how far the words can be from that. */
export interface Bound {
  readonly low: number;
  readonly high: number;
  readonly error: number;
}

/** Covers the errors of floating point. */
const SAFETY = 1 + 1e-12;

export function peakOf({ low, high, error }: Bound): number {
  return Math.max(-low, high) + error;
}

export function boundOf({ min, max }: Range, fraction = 0): Bound {
  return { low: Number(min) / 2 ** fraction, high: Number(max) / 2 ** fraction, error: 0 };
}

export function widest(bounds: readonly Bound[]): Bound {
  return {
    low: Math.min(...bounds.map(({ low }) => low)),
    high: Math.max(...bounds.map(({ high }) => high)),
    error: Math.max(...bounds.map(({ error }) => error)),
  };
}

/** The words that a signal can take, with this many fraction bits. Zero is always among them. */
export function wordsOf({ low, high, error }: Bound, fraction: number): Range {
  const scale = SAFETY * 2 ** fraction;
  return {
    min: BigInt(Math.min(0, Math.ceil((low - error) * scale))),
    max: BigInt(Math.max(0, Math.floor((high + error) * scale))),
  };
}

/** A sum of values within a bound, each chosen freely, by their weights. */
export function weighted({ low, high, error }: Bound, weights: Iterable<number>): Bound {
  let [positive, negative] = [0, 0];
  for (const weight of weights) {
    if (weight > 0) positive += weight;
    else negative -= weight;
  }
  return {
    low: positive * low - negative * high,
    high: positive * high - negative * low,
    error: (positive + negative) * error,
  };
}

function boundOfForm(form: Form, sources: readonly Bound[]): Bound {
  return [...form]
    .map(([source, weights]) => weighted(at(sources, source), weights.values()))
    .reduce((a, b) => ({ low: a.low + b.low, high: a.high + b.high, error: a.error + b.error }));
}

/** What rounding its sum adds to the error of a step. */
export function errorOfStep({ taps, fraction, round }: FixedStep, guardBits: number): number {
  const isExact = taps.every(({ value }) => BigInt.asUintN(fraction, value) === 0n);
  return isExact ? 0 : (round === 'floor' ? 1 : 0.5) / 2 ** guardBits;
}

/** The bounds of all the channels after each step. They follow the filters, so what cancels is not counted. */
export function boundsAfter(
  steps: readonly FixedStep[],
  inputs: readonly Bound[],
  guardBits: number,
): Bound[][] {
  const sources = [...inputs];
  const forms = inputs.map((_, channel) => sourceAlone(channel));
  let bounds = [...inputs];
  return steps.map((step) => {
    const rounding = sourceAlone(
      sources.push({ low: 0, high: 0, error: errorOfStep(step, guardBits) }) - 1,
    );
    const form = new Map([...formAfter(step, forms), ...rounding]);
    forms[step.target] = form;
    bounds = bounds.with(step.target, boundOfForm(form, sources));
    return bounds;
  });
}
