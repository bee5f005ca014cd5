import {
  at,
  contains,
  describeRange,
  InputError,
  plural,
  rangeOf,
  scaleToInteger,
} from '@tapwright/core';
import type { Beat, Change, Coefficient, Warn } from '@tapwright/core';
import { configPacket, reloadBeats } from './change-beats.js';
import { reloadedTaps } from './changes.js';
import type { FirSpec } from './specify.js';

/** The set of each channel, or the one for all. */
function setsFor({ sets, channelSets }: FirSpec, wanted: readonly number[]): number[] {
  if (sets.length === 1) throw new InputError('The core has one set of taps. Add --coeff-sets.');
  const unknown = wanted.find((set) => set >= sets.length);
  if (unknown !== undefined)
    throw new InputError(`There is no set ${unknown}. The sets are 0 to ${sets.length - 1}.`);
  const count = channelSets?.length ?? 1;
  if (wanted.length === count) return [...wanted];
  if (wanted.length === 1) return Array<number>(count).fill(at(wanted, 0));
  throw new InputError(
    channelSets
      ? `It names ${wanted.length} sets, but there are ${count} channels. Name one, or one for each.`
      : `It names ${wanted.length} sets, but all the channels share one. Add --channel-sets.`,
  );
}

/** Real values get the binary point of the first taps. */
function tapsFor(spec: FirSpec, given: readonly Coefficient[], warn: Warn): bigint[] {
  const { reloadFormat, reloadPacket, taps: first } = spec;
  if (!reloadFormat) throw new InputError('The core takes no new taps. Add --reload.');
  const { length } = first.values;
  if (given.length !== length && given.length !== reloadedTaps(spec))
    throw new InputError(`It has ${plural(given.length, 'tap')}, but the filter has ${length}.`);
  const areWords = given.every((value) => typeof value === 'bigint' || Number.isInteger(value));
  if (areWords && first.reals) {
    warn(
      `The new taps are whole numbers, so they are taken as words, in which 1 stands for 2^${-first.fraction}.`,
    );
  }
  const taps = given.map((value) =>
    areWords ? BigInt(value) : scaleToInteger(Number(value), first.fraction),
  );
  const range = rangeOf(reloadFormat);
  const misfit = taps.findIndex((tap) => !contains(range, tap));
  if (misfit >= 0) {
    throw new InputError(
      `Tap ${misfit} is ${at(taps, misfit)} as a word, but the core takes ${describeRange(range)}. Raise --coeff-width, or lower --coeff-frac.`,
    );
  }
  const isWhole = taps.length === length;
  if (reloadPacket?.isHalf && isWhole && taps.some((tap, index) => tap !== at(taps, -1 - index)))
    throw new InputError('The taps are not symmetric. Use --reload, not --reload-symmetric.');
  return taps;
}

/** Turns each change, in their order, into transfers. New taps replace the set that channel 0 has. */
export function firChanger(spec: FirSpec, warn: Warn): (change: Change) => Beat[] {
  let inForce = [...(spec.channelSets ?? [0])];
  return ({ sets, coefficients }) => {
    if (sets) inForce = setsFor(spec, sets);
    const reload =
      coefficients && reloadBeats(spec, tapsFor(spec, coefficients, warn), at(inForce, 0));
    return [...(reload ?? []), ...configPacket(spec, inForce)];
  };
}
