import { InputError, quoted, times } from '@tapwright/core';
import type { Coefficient, Warn } from '@tapwright/core';
import { readCoefficients } from '@tapwright/formats';
import type { ByteSource } from '@tapwright/formats';
import type { Settings } from './settings.js';

/** Finds the file that a setting names, although its path may be out of date. */
export type FileFinder = (path: string) => ByteSource | undefined;

const DOUBLE_DIGITS = 16;

/** System Generator writes the bytes of little-endian doubles. */
function doublesOf(hex: string): number[] | undefined {
  if (hex.length % DOUBLE_DIGITS !== 0 || !/^[\da-f]+$/i.test(hex)) return undefined;
  const bytes = Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));
  const view = new DataView(bytes.buffer);
  const values = times(bytes.length / 8, (index) => view.getFloat64(8 * index, true));
  return values.every(Number.isFinite) ? values : undefined;
}

function vectorOf(settings: Settings): Coefficient[] {
  if (!settings.has('CoefficientVector')) {
    throw settings.refusal(
      'CoefficientVector',
      'is not set, so Vivado would use its 21 example taps. Give the real ones with --coeffs, or as many as you will reload.',
    );
  }
  const text = settings.text('CoefficientVector', 'coeffs');
  const refuse = (fault: string): InputError =>
    settings.refusal('CoefficientVector', `${fault}. Correct it, or give the taps with --coeffs.`);
  if (/^binary:/i.test(text)) {
    const values = doublesOf(text.slice('binary:'.length).replace(/\s/g, ''));
    if (!values)
      throw refuse('starts with "binary:", but what follows are no whole, finite doubles');
    return values;
  }
  return text
    .replace(/,$/, '')
    .split(/\s*,\s*|\s+/)
    .map((word) => {
      if (/^[+-]?\d+$/.test(word)) return BigInt(word.replace('+', ''));
      if (/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(word) && Number.isFinite(Number(word)))
        return Number(word);
      throw refuse(word === '' ? 'has an empty place' : `has ${quoted(word)}, which is no number`);
    });
}

/** The coefficients of all the sets, as they were given to Vivado. */
export function givenTaps(
  settings: Settings,
  coeffWidth: number,
  findFile: FileFinder,
  warn: Warn,
): readonly Coefficient[] {
  const own = settings.overrides.coeffs as readonly (Coefficient | string)[] | undefined;
  if (own) return own.map((tap) => (typeof tap === 'string' ? Number(tap) : tap));
  // With a file, the vector still holds Vivado's example taps.
  if (settings.choice('CoefficientSource', ['Vector', 'COE_File'], 'coeffs') === 'Vector')
    return vectorOf(settings);

  const path = settings.text('Coefficient_File', 'coeffs');
  const source = findFile(path);
  if (!source) {
    throw settings.refusal(
      'Coefficient_File',
      `is ${quoted(path.split(/[\\/]/).at(-1) ?? path)}, but no such file is at its path or near this one. Put it beside this file, or give it with --coeffs.`,
    );
  }
  const coeffUnsigned = settings.choice('Coefficient_Sign', ['Signed', 'Unsigned']) === 'Unsigned';
  return readCoefficients(source, { coeffWidth, ...(coeffUnsigned && { coeffUnsigned }) }, warn)
    .values;
}
