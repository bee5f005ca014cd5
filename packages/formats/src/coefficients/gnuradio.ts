import { InputError, quoted } from '@tapwright/core';
import { tokensOf } from '../text/decode.js';
import type { Token } from '../text/decode.js';
import { requireDecimal } from '../text/numbers.js';
import type { Contents, Reading } from './options.js';

export const GNU_RADIO_MARK = /^"?restype"?[,;\t]/m;

/** The `key,value` rows that GNU Radio's filter design tool saves. */
export function readGnuRadio({ text }: Reading): Contents {
  const rows = new Map<string, Token[]>();
  text.split('\n').forEach((line, index) => {
    // A spreadsheet that separates by semicolons also writes decimal commas.
    const plain = line.includes(';') ? line.replaceAll(',', '.') : line;
    const [key, ...values] = tokensOf(plain.replace(/[";]/g, ' '), index + 1);
    if (key) rows.set(key.text, values);
  });
  const kind = rows.get('restype')?.[0]?.text ?? '';
  if (kind !== 'fir') {
    throw new InputError(
      `restype is ${quoted(kind)}, but only FIR taps can be read. Design it as FIR.`,
    );
  }
  const taps = (rows.get('taps') ?? []).map(requireDecimal);
  const count = rows.get('ntaps')?.[0]?.text;
  if (count !== undefined && Number(count) !== taps.length) {
    throw new InputError(
      `ntaps is ${quoted(count)}, but the row taps has ${taps.length} values. Save the file again.`,
    );
  }
  return { format: 'GNU Radio filter design', sets: [taps] };
}
