import { InputError, quoted } from '@tapwright/core';
import { blankOut, lineAt, tokensOf } from '../text/decode.js';
import type { Token } from '../text/decode.js';
import { requireDecimal } from '../text/numbers.js';
import type { Value } from '../text/numbers.js';
import { MemoryImage } from './addresses.js';
import type { Contents, Reading } from './options.js';
import { integerWords, statedWidth, unsignedWord } from './words.js';
import type { Radix } from './words.js';

export const MIF_MARK = /\bCONTENT\s+BEGIN\b/i;

type RadixName = 'BIN' | 'OCT' | 'HEX' | 'DEC' | 'UNS';
const WORD_RADICES: Partial<Record<RadixName, Radix>> = { BIN: 2, OCT: 8, HEX: 16 };
const ENTRY = /^\s*(?:\[\s*(\w+)\s*\.\.\s*(\w+)\s*\]|(\w+))\s*:([^]*)$/;

/** An Intel memory initialisation file. */
export function readMif(reading: Reading): Contents {
  const text = blankOut(reading.text, /--.*|%[^%]*%/g);
  const start = MIF_MARK.exec(text);
  const end = text.search(/\bEND\b\s*;?/i);
  if (!start || end < start.index) {
    throw new InputError('A .mif file needs CONTENT BEGIN and END. This one may be cut short.');
  }
  const header = text.slice(0, start.index);
  const setting = (name: string): Token | undefined => {
    const match = new RegExp(`\\b${name}\\s*=\\s*(\\w+)`, 'i').exec(header);
    return match ? { text: match[1] ?? '', line: lineAt(header, match.index) } : undefined;
  };
  const dataRadix = radixName(setting('DATA_RADIX'));
  const body = text.slice(start.index + start[0].length, end);
  const firstLine = lineAt(text, start.index + start[0].length);
  const tokens = entries(body, firstLine, radixName(setting('ADDRESS_RADIX')));

  const widthToken = setting('WIDTH');
  const width = widthToken && statedWidth(widthToken);
  const radix = WORD_RADICES[dataRadix];
  const values = radix ? integerWords(tokens, radix, reading, width) : tokens.map(requireDecimal);
  if (!radix && width !== undefined) warnOfWrappedValues(values, width, reading);
  return { format: `Intel .mif, radix ${dataRadix}`, sets: [values] };
}

function radixName(token: Token | undefined): RadixName {
  const name = token?.text.toUpperCase() ?? 'HEX';
  if (/^(BIN|OCT|HEX|DEC|UNS)$/.test(name)) return name as RadixName;
  throw new InputError(
    `Line ${token?.line} gives the radix ${quoted(name)}, but it must be BIN, OCT, HEX, DEC or UNS.`,
  );
}

/** The value tokens in order of address. A range repeats its values; a list fills what follows. */
function entries(body: string, firstLine: number, addressRadix: RadixName): Token[] {
  const image = new MemoryImage<Token>();
  const radix = WORD_RADICES[addressRadix];
  let nextLine = firstLine;
  for (const entry of body.split(';')) {
    const line = nextLine - 1 + lineAt(entry, Math.max(0, entry.search(/\S/)));
    nextLine += lineAt(entry, entry.length) - 1;
    if (entry.trim() === '') continue;
    const [, from, to, single, list = ''] = ENTRY.exec(entry) ?? [];
    const values = tokensOf(list, line);
    const addressOf = (text = ''): bigint => {
      if (radix) return unsignedWord({ text, line }, radix);
      if (/^\d+$/.test(text)) return BigInt(text);
      throw new InputError(`Line ${line} has the address ${quoted(text)}, which is not decimal.`);
    };
    if (values.length === 0) {
      throw new InputError(`Line ${line} has ${quoted(entry.trim())}, not "address : value;".`);
    }
    const first = addressOf(from ?? single);
    const last = to === undefined ? first + BigInt(values.length - 1) : addressOf(to);
    for (let address = first; address <= last; address++) {
      image.set(address, values[Number(address - first) % values.length] as Token, line);
    }
  }
  return image.words();
}

function warnOfWrappedValues(
  values: readonly Value[],
  width: number,
  { isUnsigned, warn }: Reading,
): void {
  const large = values.find((value) => value >= 2 ** (width - 1));
  if (isUnsigned || large === undefined) return;
  warn(
    `${large} was read as written, though it sets the top bit of a ${width}-bit word. ` +
      'If it stands for a negative value, save the file with the radix HEX.',
  );
}
