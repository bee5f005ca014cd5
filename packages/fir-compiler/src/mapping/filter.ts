import { at, chunks, InputError, LIMITS, times } from '@tapwright/core';
import type { Format, Warn } from '@tapwright/core';
import { givenTaps } from './given-taps.js';
import type { FileFinder } from './given-taps.js';
import { quantiseTaps } from './quantise.js';
import type { Settings } from './settings.js';

const SETS = { least: 1, most: 256 };
const BITS = { least: 1, most: LIMITS.width };

/** What AMD's core computes, before it rounds. */
export interface Filter {
  readonly input: Format;
  readonly tapFormat: Format;
  readonly fraction: number;
  /** Without the zeros that `zeroPacking` puts between the taps. */
  readonly sets: readonly (readonly bigint[])[];
  readonly zeroPacking: number;
  readonly interpolate: number;
  readonly decimate: number;
  readonly channels: number;
  readonly isReloaded: boolean;
  /** How AMD's core makes use of mirrored taps. */
  readonly structure: 'none' | 'symmetric' | 'antisymmetric' | 'half-band';
}

function inputOf(settings: Settings): Format {
  const isFromUpstream = settings.instance.isInBlockDesign && !settings.has('Data_Width');
  if (isFromUpstream && !settings.isOverridden('width')) {
    throw settings.refusal(
      'Data_Width',
      'is not set, so the block design takes it from the core before. Give it with --width.',
    );
  }
  const isUnsigned = settings.unlessGiven(
    'unsigned',
    () => settings.choice('Data_Sign', ['Signed', 'Unsigned'], 'unsigned') === 'Unsigned',
  );
  return { width: settings.integer('Data_Width', 'width', BITS), signed: !isUnsigned };
}

/** The factors that the type of filter does not use keep stale values. */
function factorsOf(settings: Settings): Pick<Filter, 'interpolate' | 'decimate' | 'zeroPacking'> {
  const type = settings.choice('Filter_Type', [
    'Single_Rate',
    'Interpolation',
    'Decimation',
    'Interpolated',
  ]);
  const isFractional =
    (type === 'Interpolation' || type === 'Decimation') &&
    settings.choice('Rate_Change_Type', ['Integer', 'Fixed_Fractional']) === 'Fixed_Fractional';
  const interpolates =
    type === 'Interpolation' || isFractional || settings.isOverridden('interpolate');
  const decimates = type === 'Decimation' || isFractional || settings.isOverridden('decimate');
  return {
    interpolate: interpolates ? settings.integer('Interpolation_Rate', 'interpolate') : 1,
    decimate: decimates ? settings.integer('Decimation_Rate', 'decimate') : 1,
    zeroPacking: type === 'Interpolated' ? settings.integer('Zero_Pack_Factor') : 1,
  };
}

function structureOf(settings: Settings, sets: Filter['sets']): Filter['structure'] {
  const stated = settings.choice('Coefficient_Structure', [
    'Inferred',
    'Non_Symmetric',
    'Symmetric',
    'Negative_Symmetric',
    'Half_Band',
  ]);
  const architecture = settings.choice('Filter_Architecture', [
    'Systolic_Multiply_Accumulate',
    'Transpose_Multiply_Accumulate',
  ]);
  if (stated === 'Non_Symmetric' || architecture === 'Transpose_Multiply_Accumulate') return 'none';
  const mirror = (sign: bigint): boolean =>
    sets.every((taps) => taps.every((tap, index) => tap === sign * at(taps, -1 - index)));
  if (!mirror(1n)) return mirror(-1n) ? 'antisymmetric' : 'none';
  const { length } = at(sets, 0);
  const isHalfBand =
    length % 4 === 3 &&
    sets.every((taps) =>
      taps.every((tap, index) => index % 2 === 0 || 2 * index + 1 === length || tap === 0n),
    );
  return isHalfBand && stated !== 'Symmetric' ? 'half-band' : 'symmetric';
}

/** A file that is found by its base name may be another than Vivado read. */
function requireRecordedLength({ instance, overrides }: Settings, length: number): void {
  const recorded = Number(instance.derived.get('c_num_taps') ?? length);
  if (recorded === length || overrides.coeffs || overrides.coeffSets) return;
  throw new InputError(
    `Vivado built it with ${recorded} taps, but its coefficients have ${length}. Give the right ones with --coeffs.`,
  );
}

export function filterOf(settings: Settings, findFile: FileFinder, warn: Warn): Filter {
  settings.choice('Channel_Sequence', ['Basic']);
  settings.choice('Data_Coefficient_Type', ['Real']);
  const factors = factorsOf(settings);
  const input = inputOf(settings);
  const tapFormat = {
    width: settings.integer('Coefficient_Width', 'coeffWidth', BITS),
    signed: settings.choice('Coefficient_Sign', ['Signed', 'Unsigned']) === 'Signed',
  };
  const count = settings.integer('Coefficient_Sets', 'coeffSets', SETS);
  const given = givenTaps(settings, tapFormat.width, findFile, warn);
  const { words, fraction } = quantiseTaps(settings, given, tapFormat, warn);
  if (words.length % count !== 0) {
    throw settings.refusal(
      'Coefficient_Sets',
      `is ${count}, but ${words.length} taps make no ${count} sets of equal length. Check the taps.`,
    );
  }
  const sets = chunks(words, words.length / count);
  requireRecordedLength(settings, words.length / count);
  return {
    ...factors,
    ...{ input, tapFormat, fraction, sets },
    channels: settings.integer('Number_Channels', 'channels'),
    isReloaded:
      settings.overrides.reloadSymmetric === true ||
      settings.unlessGiven('reload', () => settings.flag('Coefficient_Reload', 'reload')),
    structure: structureOf(settings, sets),
  };
}

/** All the sets in one list, each with its packed zeros. */
export function packedTaps({ sets, zeroPacking }: Filter): bigint[] {
  const length = (at(sets, 0).length - 1) * zeroPacking + 1;
  if (length * sets.length > LIMITS.taps) {
    throw new InputError(
      `With Zero_Pack_Factor ${zeroPacking}, it has ${length * sets.length} taps, but the most is ${LIMITS.taps} in all the sets together.`,
    );
  }
  return sets.flatMap((taps) => times(length, (place) => taps[place / zeroPacking] ?? 0n));
}
