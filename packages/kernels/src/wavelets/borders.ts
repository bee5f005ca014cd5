import { InputError, plural } from '@tapwright/core';
import type { Size } from '@tapwright/core';
import { isScaling } from '../lifting/steps.js';
import type { Step } from '../lifting/steps.js';
import { factorBank } from './lifted/factoring.js';
import type { Bank } from './library.js';

/** Where a step of two channels reads, in samples from its target. */
export function offsetOf({ target, source }: Step, { delay }: { readonly delay: number }): number {
  return source - target - 2 * delay;
}

/** Whether every step reads alike on both sides, or else only within its own pair, as Haar's do. */
export function borderOf(bank: Bank): 'symmetric' | 'pairwise' | undefined {
  const steps = factorBank(bank).filter((step) => !isScaling(step));
  const isSymmetric = (step: Step): boolean =>
    step.taps.every((tap) =>
      step.taps.some(
        (other) =>
          offsetOf(step, other) === -offsetOf(step, tap) && other.coefficient === tap.coefficient,
      ),
    );
  if (steps.every(isSymmetric)) return 'symmetric';
  return steps.every(({ taps }) => taps.every(({ delay }) => delay === 0)) ? 'pairwise' : undefined;
}

export function requireMirrorable(
  bank: Bank,
  size: Size,
  dimensions: number,
  levels: number,
  parameter: string,
): void {
  const border = borderOf(bank);
  if (!border) {
    throw new InputError(
      `The wavelet ${bank.name} cannot be mirrored: that needs a low filter symmetric about the even samples, and a high one ` +
        `about the odd ones. Use 5/3, 9/7, haar, bior2.2 or bior4.4${dimensions === 1 ? ', or --mode zero or periodization' : ''}.`,
      'wavelet',
    );
  }
  const shortest = dimensions === 1 ? size.width : Math.min(size.width, size.height);
  const most = Math.ceil(Math.log2(shortest));
  if (levels > most) {
    throw new InputError(
      `--levels is ${levels}, but ${plural(shortest, 'sample')} can be halved only ${plural(most, 'time')}. Lower it.`,
      'levels',
    );
  }
  const uneven = [size.width, size.height]
    .slice(0, dimensions)
    .find((side) => side % 2 ** levels !== 0);
  if (border === 'pairwise' && uneven !== undefined) {
    throw new InputError(
      `${bank.name} takes samples in pairs, but ${uneven} is no multiple of ${2 ** levels}. Change --${parameter} or --levels, or use 5/3.`,
      parameter,
    );
  }
}

export function requirePeriodic(length: number, levels: number, isInverse: boolean): void {
  if (length % 2 ** levels !== 0) {
    throw new InputError(
      `--length is ${length}, but a periodic frame of ${plural(levels, 'level')} must be a multiple of ${2 ** levels}. Change either.`,
      'length',
    );
  }
  if (isInverse)
    throw new InputError(
      '--inverse is given, but no architecture inverts periodic frames. Use --mode zero or mirror.',
      'inverse',
    );
}
