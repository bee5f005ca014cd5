import {
  at,
  commonShift,
  formatOf,
  hull,
  InputError,
  LIMITS,
  plural,
  rangeOf,
} from '@tapwright/core';
import type { Format, OutputRule, Range, Warn } from '@tapwright/core';
import { specifyOutput } from '../kit/output-rule.js';
import type { BiquadParameters } from './parameters.js';
import { givenSections, quantiseSections, warnOfTransferFunction } from './quantise.js';
import type { QuantisedSection, Scaled } from './quantise.js';
import type { RealSection } from './responses.js';
import { analyse, fractionsFor, roundingErrors, wordFormat, wordRanges } from './scaling.js';
import type { Analysis } from './scaling.js';

/** The sum of a section is b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2]. */
export interface BiquadSection {
  readonly b: readonly bigint[];
  /** a1 and a2. */
  readonly a: readonly bigint[];
}

export interface BiquadSpec {
  readonly sections: readonly BiquadSection[];
  readonly input: Format;
  /** Holds the input, times `2^inputShift`, and the result of every section. */
  readonly word: Format;
  readonly inputShift: number;
  /** How a section's sum becomes its result. It has a limit only if some input might reach that. */
  readonly feedback: OutputRule;
  /** The range of the last section's results, and their fraction bits. */
  readonly exact: Range;
  readonly fraction: number;
  /** How those become outputs. */
  readonly output: OutputRule;
  /** The filter before and after its coefficients are rounded. */
  readonly given: readonly RealSection[];
  readonly built: readonly RealSection[];
  readonly coefficientWidth: number;
  /** The most that each cause can move an output, in output steps, while nothing overflows. */
  readonly errorBounds: { readonly rounding: number; readonly coefficients: number };
}

/** Puts all coefficients on one binary point, with each section's change of scale in its numerator. */
function alignSections(
  sections: readonly QuantisedSection[],
  fractions: readonly number[],
  inputShift: number,
): { sections: BiquadSection[]; drop: number } {
  const rescaled = sections.map(({ b, a }, index) => {
    const gained = at(fractions, index) - (fractions[index - 1] ?? inputShift);
    return { b: { ...b, fraction: b.fraction - gained }, a };
  });
  const lists = rescaled.flatMap(({ b, a }) => [b, a]).filter(({ values }) => values.some(Boolean));
  const drop = Math.max(0, ...lists.map(({ values, fraction }) => fraction - commonShift(values)));
  const aligned = ({ values, fraction }: Scaled): bigint[] =>
    values.map((value) => value << BigInt(drop - fraction));
  return { sections: rescaled.map(({ b, a }) => ({ b: aligned(b), a: aligned(a) })), drop };
}

/** The largest output of the exact filter, in steps, to two digits. */
function peakOf({ swings }: Analysis, fraction: number): number {
  const { low, high } = at(swings, -1);
  return Number((Math.max(-low, high) * 2 ** fraction).toPrecision(2));
}

export function specifyBiquad(parameters: BiquadParameters, warn: Warn): BiquadSpec {
  const { outFrac, round, overflow, stateWidth } = parameters;
  const input = { width: parameters.width, signed: !parameters.unsigned };
  const inputRange = rangeOf(input);
  warnOfTransferFunction(parameters, warn);
  const given = givenSections(parameters);
  const inputPeak = Math.max(-Number(inputRange.min), Number(inputRange.max));
  const quantised = quantiseSections(given, parameters.coeffWidth, inputPeak * 2 ** outFrac);
  if (parameters.coeffWidth === undefined && quantised.error > 1) {
    warn(
      `Even at ${quantised.width} bits, the most, rounding the coefficients can move an output by ` +
        `${Math.ceil(quantised.error)} steps. Lower --width or --out-frac.`,
    );
  }
  const built = quantised.sections.map(({ real }) => real);
  const analysis = analyse(built, inputRange);

  const errorOfRounding = round === 'floor' ? 1 : 0.5;
  const isExact =
    built.length === 1 && built.every(({ b, a }) => [...b, ...a].every(Number.isInteger));
  // The errors are the same number of steps, however fine the steps are.
  const errors = roundingErrors(analysis, fractionsFor(analysis, 0), isExact ? 0 : errorOfRounding);
  const guardBits = parameters.guardBits ?? Math.max(0, Math.ceil(Math.log2(2 * at(errors, -1))));
  const fractions = fractionsFor(analysis, outFrac + guardBits);

  const isNeverNegative =
    !input.signed && built.every(({ b, a }) => b.every((c) => c >= 0) && a.every((c) => c <= 0));
  const ranges = wordRanges(analysis, fractions, errors, isNeverNegative);
  const needed = wordFormat(ranges, isNeverNegative);
  const state = { ...needed, width: stateWidth ?? needed.width };
  if (state.width > LIMITS.width) {
    throw new InputError(
      `The sections would feed back ${state.width} bits, but the most is ${LIMITS.width}. Lower --width, --out-frac, --gain or --guard-bits.`,
      'width',
    );
  }
  const mayOverflow = state.width < needed.width;
  if (mayOverflow) {
    warn(
      `The worst input may need ${needed.width} bits, so sections can ${overflow} at --state-width ${state.width}.`,
    );
  }

  const word = formatOf(hull([rangeOf(state), inputRange]));
  const inputShift = word.width - input.width - Number(word.signed && !input.signed);
  const { sections, drop } = alignSections(quantised.sections, fractions, inputShift);
  const exact = mayOverflow
    ? rangeOf(state)
    : hull([at(ranges, -1), { min: state.signed ? -1n : 0n, max: 0n }]);
  if (guardBits >= formatOf(exact).width) {
    throw mayOverflow
      ? new InputError(
          `--state-width is ${state.width}, which leaves no bit for the output above ${plural(guardBits, 'guard bit')}. Raise it, or lower --guard-bits.`,
          'stateWidth',
        )
      : new InputError(
          `No input takes the output beyond ${peakOf(analysis, outFrac)} steps, so the core would compute nothing. Raise --out-frac or --gain.`,
          'outFrac',
        );
  }

  // The usual warning would suggest --drop, which this kernel lacks.
  const warnOfOutput = (): void =>
    warn(
      `The worst input overflows --out-width ${parameters.outWidth}, and results then ${overflow}. --gain scales them down.`,
    );
  return {
    sections,
    input,
    word,
    inputShift,
    feedback: { drop, round, overflow, limit: mayOverflow ? state : undefined },
    exact,
    fraction: outFrac + guardBits,
    output: specifyOutput({ ...parameters, drop: guardBits }, exact, warnOfOutput),
    given,
    built,
    coefficientWidth: quantised.width,
    errorBounds: {
      rounding: at(errors, -1) / 2 ** guardBits + (guardBits > 0 ? errorOfRounding : 0),
      coefficients: quantised.error,
    },
  };
}
