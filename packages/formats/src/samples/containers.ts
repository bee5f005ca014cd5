import { InputError } from '@tapwright/core';
import type { Format } from '@tapwright/core';
import type { Encoding } from '../binary/encoding.js';

/** The widest signed words that floats of 4 and 8 bytes hold exactly. */
const FLOAT_WIDTHS = { 4: 25, 8: 54 };

export function signedWidthOf({ width, signed }: Format): number {
  return width + Number(!signed);
}

/** The widest results, of the same sign as these, that an encoding holds without loss. */
export function widestIn({ kind, bytes }: Encoding, { signed }: Format): number {
  if (kind === 'unsigned') return 8 * bytes;
  const bits = kind === 'float' ? FLOAT_WIDTHS[bytes === 4 ? 4 : 8] : 8 * bytes;
  return bits - Number(!signed);
}

export function tooWide(
  format: string,
  width: number,
  most: number,
  wider = '.txt, .csv or .json',
): InputError {
  return new InputError(
    `Results have ${width} bits, but a ${format} file holds at most ${most}. ` +
      `Use --drop ${width - most} or more with --out-width ${most}, or write ${wider}.`,
    'output',
  );
}

export function hasFractions(format: string): InputError {
  return new InputError(
    `The results have fractions, which a ${format} file cannot hold. Write .json, .csv or .npy.`,
    'output',
  );
}
