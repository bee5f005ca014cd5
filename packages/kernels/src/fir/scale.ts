import { contains, formatOf, InputError, rangeOf, shiftRange, times } from '@tapwright/core';
import type { Fact, OutputRule, Warn } from '@tapwright/core';
import { z } from 'zod';
import type { outputFields } from '../kit/fields.js';
import { describeExcess, specifyOutput } from '../kit/output-rule.js';
import { magnitudeDb } from '../kit/response.js';
import type { FirSpec } from './specify.js';

export const unityField = z
  .boolean()
  .optional()
  .describe(
    "Gives the output the input's scale and width: it drops the taps' fraction bits, rounds and saturates.",
  );

type Given = z.output<z.ZodObject<typeof outputFields>> & { readonly unity?: boolean };
type Filter = Pick<FirSpec, 'taps' | 'sets' | 'input' | 'exact' | 'interpolate'>;

/** With `--unity`, a tone that saturates only above this share of full scale is no news. */
const USUAL_HEADROOM = 0.7;
const MOST_FREQUENCIES = 1024;

function unityRule(given: Given, { taps, input }: Filter): OutputRule {
  const drop = taps.fraction;
  if (drop < 0) {
    throw new InputError(
      `--unity is given, but the taps have ${drop} fraction bits, so there are none to drop. Scale them down, or leave it out.`,
      'unity',
    );
  }
  const clashes = [
    ['--drop', given.drop === 0 ? drop : given.drop, drop],
    ['--out-width', given.outWidth ?? input.width, input.width],
    ['--overflow', given.overflow, 'saturate'],
  ] as const;
  for (const [flag, value, implied] of clashes) {
    if (value === implied) continue;
    throw new InputError(
      `${flag} is ${value}, but --unity makes it ${implied}. Leave one of them out.`,
      'unity',
    );
  }
  return { drop, round: given.round, overflow: 'saturate', limit: input };
}

function peakDbOf(taps: readonly number[]): number {
  const steps = Math.min(4 * taps.length, MOST_FREQUENCIES);
  return Math.max(...times(steps + 1, (step) => magnitudeDb(taps, step / steps / 2)));
}

/** The amplitude from which the tone that any set favours most passes the output's limits, if one within full scale does. */
function limitingAmplitude(filter: Filter, { drop, limit }: OutputRule): number | undefined {
  const { sets, input, interpolate } = filter;
  if (!limit || contains(rangeOf(limit), shiftRange(filter.exact, -drop))) return undefined;
  const peakDb = Math.max(...sets.map((set) => peakDbOf(set.map(Number))));
  const gain = 10 ** (peakDb / 20) / interpolate / 2 ** drop;
  const amplitude = Number(rangeOf(limit).max) / gain;
  return amplitude < rangeOf(input).max ? amplitude : undefined;
}

function describeLevel(amplitude: number, { input }: Filter): string {
  const decibels = 20 * Math.log10(amplitude / Number(rangeOf(input).max));
  const level = amplitude < 100 ? Number(amplitude.toPrecision(2)) : Math.floor(amplitude);
  return `an amplitude of ${level} (${decibels.toFixed(1)} dBFS)`;
}

function warnOfLimit(given: Given, filter: Filter, rule: OutputRule, warn: Warn): void {
  const { taps, exact, input } = filter;
  const amplitude = limitingAmplitude(filter, rule);
  const tone = amplitude && `a tone in the pass band from ${describeLevel(amplitude, filter)}`;
  const placing = 'If the taps stand for fractions, --coeff-frac places their binary point';
  if (given.unity) {
    if (!amplitude || amplitude > USUAL_HEADROOM * Number(rangeOf(input).max)) return;
    const wayOut = taps.reals || taps.fraction > 0 ? 'Scale the taps down' : placing;
    warn(`The taps have a gain above 1, so the output saturates on ${tone}. ${wayOut}.`);
    return;
  }
  const excess = describeExcess(rule, exact);
  if (!excess) return;
  const when = tone ? `That happens to ${tone}.` : 'No steady tone is that large.';
  const unity = "--unity gives the output the input's scale and width.";
  const advice = taps.fraction > 0 ? unity : `${placing}, and then ${unity}`;
  warn([excess.fault, when, advice, excess.wayOut].join(' '));
}

/** The output's rule. The user is told at what level it saturates or wraps, if that is any surprise. */
export function specifyScale(given: Given, filter: Filter, warn: Warn): OutputRule {
  const rule = given.unity
    ? unityRule(given, filter)
    : specifyOutput(given, filter.exact, () => {});
  if (given.unity && rule.drop >= formatOf(filter.exact).width) {
    throw new InputError(
      `--unity is given, but the taps are so small that every result would round to nothing. Scale them up, or leave it out.`,
      'unity',
    );
  }
  warnOfLimit(given, filter, rule, warn);
  return rule;
}

export function describeLimit(filter: Filter & Pick<FirSpec, 'output'>): Fact[] {
  const amplitude = limitingAmplitude(filter, filter.output);
  if (amplitude === undefined) return [];
  const label = filter.output.overflow === 'wrap' ? 'Wraps' : 'Saturates';
  return [{ label, value: `on a tone in the pass band from ${describeLevel(amplitude, filter)}` }];
}
