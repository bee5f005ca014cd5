import { InputError, quoted } from '@tapwright/core';
import { requireDecimal } from '../text/numbers.js';
import { isWord } from '../text/titles.js';
import { lineHas, runsOf } from '../text/tokens.js';
import type { Token } from '../text/tokens.js';
import { listVariable } from './types.js';
import type { Contents, Reading } from './types.js';

export const GNU_RADIO_MARK = /^"?restype"?[,;\t]/m;

/** The `key,value` rows that GNU Radio's filter design tool saves. The taps have its gain in them. */
export function readGnuRadio({ text }: Reading): Contents {
  const rows = new Map<string, Token[]>();
  text.split('\n').forEach((line, index) => {
    // A spreadsheet that separates by semicolons also writes decimal commas.
    const plain = line.includes(';') ? line.replaceAll(',', '.') : line;
    const [key, ...values] = runsOf(plain.replace(/#.*|[";]/g, ' '), index + 1);
    if (!key) return;
    if (!isWord(key.text) || (rows.has(key.text) && /^(taps|a|b)$/.test(key.text))) {
      throw new InputError(
        `${lineHas(key)} where a new key should be. Keep each list on one line.`,
      );
    }
    rows.set(key.text, values);
  });
  const format = 'GNU Radio filter design';
  const listOf = (key: string): ReturnType<typeof requireDecimal>[] =>
    (rows.get(key) ?? []).map(requireDecimal);
  const kind = rows.get('restype')?.[0]?.text ?? '';
  if (kind === 'iir' && rows.has('b') && rows.has('a')) {
    return { format, variables: ['b', 'a'].map((key) => listVariable(listOf(key), key)) };
  }
  if (kind !== 'fir') {
    throw new InputError(
      `restype is ${quoted(kind)}, but only FIR taps, or the rows b and a, can be read. Save the design again.`,
    );
  }
  const taps = listOf('taps');
  const count = rows.get('ntaps')?.[0]?.text;
  if (count !== undefined && Number(count) !== taps.length) {
    throw new InputError(
      `ntaps is ${quoted(count)}, but the row taps has ${taps.length} values. Save the file again.`,
    );
  }
  return { format, variables: [listVariable(taps)] };
}
