import { at, InputError, quantise, scaleToInteger } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { WIDEST_COEFFICIENT } from './parameters.js';
import type { BiquadParameters } from './parameters.js';
import { gainBetween, poleRadius } from './responses.js';
import type { RealSection } from './responses.js';

/** Nearer to the unit circle, the responses that bound the errors take too long to sum. */
const LARGEST_POLE_RADIUS = 0.99999;
/**
 * For the product of the numerators up to any section. SciPy puts all the gain into the first, so a
 * narrow filter of a high order has a tiny one. Beyond these, the responses would leave the doubles.
 */
const NUMERATOR_PRODUCTS = { least: 1e-170, most: 1e100 };

const NARROWEST_DEFAULT = 6;
const LUCKY_BITS = 2;

/** Integers that stand for `value / 2^fraction`. */
export interface Scaled {
  readonly values: readonly bigint[];
  readonly fraction: number;
}

export interface QuantisedSection {
  readonly b: Scaled;
  readonly a: Scaled;
  readonly real: RealSection;
}

function realsOf({ values, fraction }: Scaled): number[] {
  return values.map((value) => Number(value) / 2 ** fraction);
}

function refuse(section: number, fault: string): never {
  throw new InputError(`Section ${section} ${fault}`, 'coeffs');
}

/** The sections as the user means them: divided by a0, and with the gain in the first. */
export function givenSections({ coeffs, gain = 1 }: BiquadParameters): RealSection[] {
  if (Number(gain) === 0) {
    throw new InputError('--gain is 0, so the core would compute nothing. Leave it out.', 'gain');
  }
  let product = 1;
  return coeffs.map((row, index) => {
    const a0 = Number(at(row, 3));
    if (a0 === 0) refuse(index, 'has a0 = 0. The columns must be b0, b1, b2, a0, a1, a2.');
    const reals = row.map((value) => Number(value) / a0);
    const section = {
      b: reals.slice(0, 3).map((value) => (index === 0 ? value * Number(gain) : value)),
      a: reals.slice(4),
    };
    product *= Math.max(...section.b.map(Math.abs));
    if (!(product >= NUMERATOR_PRODUCTS.least && product <= NUMERATOR_PRODUCTS.most)) {
      refuse(
        index,
        `has a numerator of ${section.b.join(', ')}, which makes the gain so far ${product < 1 ? 'zero or all but zero' : 'too large'}. Check the matrix and --gain.`,
      );
    }
    const radius = poleRadius(section);
    if (!(radius < 1)) {
      refuse(
        index,
        `has a pole of radius ${Number(radius.toPrecision(6))}, so it is unstable. Poles must lie inside the unit ` +
          'circle. Check the signs: a1 and a2 are subtracted, as in SciPy and MATLAB.',
      );
    }
    if (radius > LARGEST_POLE_RADIUS) {
      refuse(
        index,
        `has a pole of radius ${radius}, but the most is ${LARGEST_POLE_RADIUS}. Lower the sample rate first.`,
      );
    }
    return section;
  });
}

/** The b and a of a fifth-order filter are two rows of six too. There, a starts with 1, and a0 is no 1. */
export function warnOfTransferFunction({ coeffs }: BiquadParameters, warn: Warn): void {
  const [first, second] = coeffs.map((row) => row.map(Number));
  if (coeffs.length !== 2 || second?.[0] !== 1 || first?.[3] === 1 || second[3] === 1) return;
  warn(
    'The two rows were read as sections, though neither has a0 = 1. If they are the b and a of one ' +
      'filter, convert them with tf2sos.',
  );
}

/** Stable denominators lie within 2 of zero, which fixes their binary point. */
function quantiseDenominator(a: readonly number[], width: number): Scaled {
  return { values: a.map((real) => scaleToInteger(real, width - 2)), fraction: width - 2 };
}

function isStable(a: Scaled): boolean {
  return poleRadius({ b: [], a: realsOf(a) }) <= LARGEST_POLE_RADIUS;
}

/** Each numerator gets the binary point at which it fills the width. */
function quantiseNumerator(b: readonly number[], width: number): Scaled {
  // Integers would be taken as they are, so all are first brought below 1.
  const exponent = Math.ceil(Math.log2(Math.max(...b.map(Math.abs)))) + 1;
  const reduced = b.map((real) => real / 2 ** exponent);
  const { values, fraction } = quantise(reduced, { coeffWidth: width }, () => undefined);
  return { values, fraction: fraction - exponent };
}

function quantiseSection(given: RealSection, width: number): QuantisedSection {
  const [b, a] = [quantiseNumerator(given.b, width), quantiseDenominator(given.a, width)];
  return { b, a, real: { b: realsOf(b), a: realsOf(a) } };
}

function firstUnstable(given: readonly RealSection[], width: number): number {
  return given.findIndex(({ a }) => !isStable(quantiseDenominator(a, width)));
}

function stableWidthFrom(given: readonly RealSection[], least: number): number {
  let width = least;
  while (width < WIDEST_COEFFICIENT && firstUnstable(given, width) >= 0) width++;
  return width;
}

function requireStable(given: readonly RealSection[], width: number): void {
  const index = firstUnstable(given, width);
  if (index < 0) return;
  const section = at(given, index);
  const [before, after] = [section, quantiseSection(section, width).real].map((each) =>
    Number(poleRadius(each).toPrecision(6)),
  );
  throw new InputError(
    `At --coeff-width ${width}, a pole of section ${index} moves from radius ${before} to ${after}, which is unstable. ` +
      `Raise it to ${stableWidthFrom(given, width)}, or leave it out.`,
    'coeffWidth',
  );
}

interface QuantisedSections {
  readonly sections: readonly QuantisedSection[];
  readonly width: number;
  /** The most that the rounding of the coefficients can move an output. */
  readonly error: number;
}

/** Without a width, finds one at which the error is at most 1 for inputs up to `inputPeak`. */
export function quantiseSections(
  given: readonly RealSection[],
  wanted: number | undefined,
  inputPeak: number,
): QuantisedSections {
  for (let width = wanted ?? stableWidthFrom(given, NARROWEST_DEFAULT); ;) {
    requireStable(given, width);
    const sections = given.map((section) => quantiseSection(section, width));
    const error =
      inputPeak *
      gainBetween(
        given,
        sections.map(({ real }) => real),
      );
    if (wanted !== undefined || error <= 1 || width === WIDEST_COEFFICIENT)
      return { sections, width, error };
    // Each bit about halves the error, but a lucky width can do better.
    const step = Math.max(1, Math.floor(Math.log2(error)) - LUCKY_BITS);
    width = stableWidthFrom(given, Math.min(width + step, WIDEST_COEFFICIENT));
  }
}
