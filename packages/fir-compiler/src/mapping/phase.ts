import { at } from '@tapwright/core';
import type { Filter } from './filter.js';

/** What is known of a phase: from AMD's recorded outputs, from a rule that fits them, or nothing. */
export type Evidence = 'recorded' | 'estimated' | 'unknown';

export interface Phase {
  readonly phase: number;
  readonly evidence: Evidence;
}

/** What Vivado wrote in an `.xci`. */
export interface Layout {
  /** Of the coefficient memory, for each set. */
  readonly lines: number;
  readonly isSymmetric: boolean;
  readonly isHalfBand: boolean;
}

/** The memory's lines, if each multiplier takes the same number of whole rounds of `round` taps. */
function linesFor(taps: number, round: number, clocks: number): number {
  const multipliers = Math.ceil(taps / (round * clocks));
  return multipliers * round * Math.ceil(taps / (round * multipliers));
}

/** A half-band's memory holds every other tap of one half, and the centre. Only one case is on record. */
function halfBandPadding(length: number, clocks: number, layout?: Layout): [number, Evidence] {
  const taps = (length + 1) / 4;
  const lines = layout ? layout.lines - 1 : linesFor(taps, 1, 2 * clocks);
  return [2 * (lines - taps), length === 11 && clocks === 1 ? 'recorded' : 'unknown'];
}

/** AMD fills up a symmetric decimator with zeros at both ends, which delays it. */
function paddingOf(filter: Filter, clocksPerInput: number, layout?: Layout): [number, Evidence] {
  const { sets, decimate, structure } = filter;
  const { length } = at(sets, 0);
  const clocks = Math.floor(clocksPerInput);
  if (!(layout?.isSymmetric ?? structure !== 'none')) return [0, 'recorded'];
  if (layout?.isHalfBand ?? (structure === 'half-band' && decimate === 2 && clocks > 0))
    return halfBandPadding(length, clocks, layout);
  const padding = (lines: number): number => Math.max(0, Math.floor((2 * lines - length) / 2));
  if (layout) return [padding(layout.lines), clocks > 0 ? 'recorded' : 'estimated'];
  if (clocks === 0) return [0, 'unknown'];
  return [padding(linesFor(Math.ceil(length / 2), decimate, clocks)), 'estimated'];
}

/** AMD's output n is the result at n * M + M - 1, less its padding. Missing for a filter that does not decimate. */
export function phaseOf(
  filter: Filter,
  clocksPerInput: number,
  layout?: Layout,
): Phase | undefined {
  const { interpolate, decimate } = filter;
  if (decimate === 1) return undefined;
  if (interpolate > 1) return { phase: 0, evidence: 'unknown' };
  const [padding, evidence] = paddingOf(filter, clocksPerInput, layout);
  return { phase: decimate - 1 - padding, evidence };
}
