import { addRanges, InputError, rangeOf, scaleRange } from '@tapwright/core';
import type { Fact, Format, Lane, Quantised, Range } from '@tapwright/core';

/** Every value that a sum of independent inputs, each times its weight, can reach. */
export function weightedSumRange(weights: readonly bigint[], input: Format): Range {
  const range = rangeOf(input);
  return addRanges(weights.map((weight) => scaleRange(range, weight)));
}

/** The inputs that drive a weighted sum to its largest value, and those for its smallest. */
export function extremeInputs(weights: readonly bigint[], { min, max }: Range): bigint[][] {
  return [
    weights.map((weight) => (weight < 0n ? min : max)),
    weights.map((weight) => (weight < 0n ? max : min)),
  ];
}

/**
 * Ranges that grow from a single step to the whole. Results from the small ones escape saturation
 * and fall on rounding ties, which full-scale noise seldom does.
 */
export function risingAmplitudes({ min, max }: Range): Range[] {
  const ranges: Range[] = [];
  for (let peak = 1n; peak <= max || -peak >= min; peak *= 2n) {
    ranges.push({ min: -peak < min ? min : -peak, max: peak > max ? max : peak });
  }
  return ranges;
}

export function inputLane(name: string, format: Format): Lane {
  return { name, ...format, range: rangeOf(format), fraction: 0 };
}

export function requireSomeWeight({ values }: Quantised): void {
  if (values.some((value) => value !== 0n)) return;
  throw new InputError(
    'Every coefficient is zero, so the core would compute nothing. Check the file and --set.',
    'coeffs',
  );
}

export function describeCoefficients({ width, fraction, reals }: Quantised): Fact {
  const scale = fraction === 0 ? 'integers' : `with ${fraction} fraction bits`;
  const origin = reals ? ', rounded from real values' : '';
  return { label: 'Coefficients', value: `${width}-bit signed ${scale}${origin}` };
}
