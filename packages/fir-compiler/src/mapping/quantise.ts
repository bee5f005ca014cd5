import { at, contains, InputError, LIMITS, plural, rangeOf } from '@tapwright/core';
import type { Coefficient, Format, Warn } from '@tapwright/core';
import type { Settings } from './settings.js';

const FRACTION_BITS = { least: -256, most: 256 };

export interface Words {
  readonly words: readonly bigint[];
  readonly fraction: number;
}

/** To the nearest integer. Exact ties go towards zero. */
function rounded(real: number): bigint {
  return BigInt(Math.sign(real) * Math.ceil(Math.abs(real) - 0.5));
}

function scaled(reals: readonly number[], factor: number): bigint[] {
  return reals.map((real) => rounded(real * factor));
}

function peakOf(reals: readonly number[]): number {
  return reals.reduce((most, real) => Math.max(most, Math.abs(real)), 0);
}

function bestFraction(reals: readonly number[], format: Format): number {
  const fits = (fraction: number): boolean =>
    scaled(reals, 2 ** fraction).every((word) => contains(rangeOf(format), word));
  let fraction = Math.min(format.width - Math.floor(Math.log2(peakOf(reals))), FRACTION_BITS.most);
  while (fraction > FRACTION_BITS.least && !fits(fraction)) fraction--;
  return fraction;
}

function fractionOf(
  settings: Settings,
  reals: readonly number[],
  format: Format,
  warn: Warn,
): number {
  const stated = (): number =>
    settings.integer('Coefficient_Fractional_Bits', 'coeffFrac', FRACTION_BITS);
  if (settings.isOverridden('coeffFrac')) return stated();
  // Beside integer taps, it is left at zero and means nothing.
  const isForIntegers =
    settings.has('Quantization') && /^integer/i.test(settings.text('Quantization'));
  const isStated = settings.has('Coefficient_Fractional_Bits') && !isForIntegers;
  if (!settings.flag('BestPrecision', 'coeffFrac') && isStated) return stated();
  // In an .xci, Vivado has worked it out.
  const isWorkedOut = settings.instance.derived.size > 0 && isStated;
  if (isWorkedOut && !settings.isOverridden('coeffs', 'coeffWidth')) return stated();

  const best = bestFraction(reals, format);
  if (!settings.flag('BestPrecision')) {
    warn(
      `The settings give real taps no binary point, so they got as many fraction bits as fit: ${best}. --coeff-frac changes that.`,
    );
  }
  return best;
}

function wordsOf(
  settings: Settings,
  given: readonly Coefficient[],
  format: Format,
  warn: Warn,
): Words {
  const method = settings.choice('Quantization', [
    'Integer_Coefficients',
    'Quantize_Only',
    'Maximize_Dynamic_Range',
  ]);
  // Vivado itself leaves Integer_Coefficients for taps that are not whole.
  const areWhole = given.every((tap) => typeof tap === 'bigint' || Number.isInteger(tap));
  if (method === 'Integer_Coefficients' && areWhole) {
    return { words: given.map(BigInt), fraction: Number(settings.overrides.coeffFrac ?? 0) };
  }
  const reals = given.map(Number);
  if (method === 'Maximize_Dynamic_Range') {
    const factor = Number(rangeOf(format).max) / peakOf(reals);
    return { words: scaled(reals, factor), fraction: bestFraction(reals, format) };
  }
  const fraction = fractionOf(settings, reals, format, warn);
  const ties = reals.filter((real) => Math.abs(real * 2 ** fraction) % 1 === 0.5).length;
  if (ties > 0) {
    warn(
      `${plural(ties, 'tap lies', 'taps lie')} exactly halfway between two words, and went towards zero, as AMD's guide says. The .mif that Vivado writes shows what it did.`,
    );
  }
  return { words: scaled(reals, 2 ** fraction), fraction };
}

/** The integers that AMD's core would hold. */
export function quantiseTaps(
  settings: Settings,
  given: readonly Coefficient[],
  format: Format,
  warn: Warn,
): Words {
  if (given.length > LIMITS.taps)
    throw new InputError(
      `It has ${given.length} taps, but the most is ${LIMITS.taps} in all the sets together.`,
    );
  if (given.every((tap) => Number(tap) === 0))
    throw new InputError('Every tap is zero. Give others with --coeffs.');
  const quantised = wordsOf(settings, given, format, warn);
  const misfit = quantised.words.findIndex((word) => !contains(rangeOf(format), word));
  if (misfit < 0) return quantised;
  throw new InputError(
    `Tap ${misfit} is ${at(given, misfit)}, which does not fit ${format.width} ${format.signed ? '' : 'un'}signed bits with ${quantised.fraction} fraction bits. Raise --coeff-width, or lower --coeff-frac.`,
  );
}
