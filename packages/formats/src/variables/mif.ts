import { InputError, plural, quoted } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { blankOut, lineAt } from '../text/decode.js';
import { lineHas, runsOf } from '../text/tokens.js';
import type { Token } from '../text/tokens.js';
import { integerWords, statedWidth, storedDecimals, unsignedWord } from '../text/words.js';
import type { Radix } from '../text/words.js';
import { MemoryImage } from './addresses.js';
import { listVariable } from './types.js';
import type { Contents, Reading } from './types.js';

export const MIF_MARK = /\bCONTENT\s+BEGIN\b/i;

type RadixName = 'BIN' | 'OCT' | 'HEX' | 'DEC' | 'UNS';
const WORD_RADICES: Partial<Record<RadixName, Radix>> = { BIN: 2, OCT: 8, HEX: 16 };
const ENTRY = /^\s*(?:\[\s*(\w+)\s*\.\.\s*(\w+)\s*\]|(\w+))\s*:([^]*)$/;

const SETTING = /\b(WIDTH|DEPTH|ADDRESS_RADIX|DATA_RADIX)\s*=\s*(\w+)/gi;

/** The settings above the content, by their names in upper case. */
function settingsOf(header: string): Map<string, Token> {
  const settings = new Map<string, Token>();
  for (const { 1: name = '', 2: text = '', index } of header.matchAll(SETTING)) {
    const line = lineAt(header, index);
    if (settings.has(name.toUpperCase())) {
      throw new InputError(`Line ${line} gives ${name} a second time. Keep only one.`);
    }
    settings.set(name.toUpperCase(), { text, line });
  }
  requireNothing(blankOut(header, SETTING), 1, 'which is no setting of a .mif file');
  return settings;
}

function requireNothing(text: string, firstLine: number, fault: string): void {
  const [stray] = runsOf(text.replaceAll(';', ' '), firstLine);
  if (stray)
    throw new InputError(`${lineHas(stray)}, ${fault}. Correct it, or make it a comment with --.`);
}

/** An Intel memory initialisation file. */
export function readMif({ text: written, wordRule, warn }: Reading): Contents {
  const text = blankOut(written, /--.*|%[^%]*%/g);
  const start = MIF_MARK.exec(text);
  const end = text.search(/\bEND\b/i);
  if (!start || end < start.index) {
    throw new InputError('A .mif file needs CONTENT BEGIN and END. This one may be cut short.');
  }
  const settings = settingsOf(text.slice(0, start.index));
  requireNothing(text.slice(end + 'END'.length), lineAt(text, end), 'after END');
  const dataRadix = radixName(settings.get('DATA_RADIX'));
  const body = text.slice(start.index + start[0].length, end);
  const firstLine = lineAt(text, start.index + start[0].length);
  const tokens = entries(body, firstLine, radixName(settings.get('ADDRESS_RADIX')), warn);
  const depth = settings.get('DEPTH');
  if (depth && Number(depth.text) !== tokens.length) {
    warn(
      `Line ${depth.line} gives a DEPTH of ${depth.text}, but there are ${plural(tokens.length, 'word')}. Only those were read.`,
    );
  }

  const widthToken = settings.get('WIDTH');
  const width = widthToken && statedWidth(widthToken);
  const radix = WORD_RADICES[dataRadix];
  const values = radix
    ? integerWords(tokens, radix, wordRule, { width })
    : storedDecimals(tokens, wordRule, width);
  return { format: `Intel .mif, radix ${dataRadix}`, variables: [listVariable(values)] };
}

function radixName(token: Token | undefined): RadixName {
  const name = token?.text.toUpperCase() ?? 'HEX';
  if (/^(BIN|OCT|HEX|DEC|UNS)$/.test(name)) return name as RadixName;
  throw new InputError(
    `Line ${token?.line} gives the radix ${quoted(name)}, but it must be BIN, OCT, HEX, DEC or UNS.`,
  );
}

/** The value tokens in order of address. A range repeats its values; a list fills what follows. */
function entries(body: string, firstLine: number, addressRadix: RadixName, warn: Warn): Token[] {
  const image = new MemoryImage(warn);
  const radix = WORD_RADICES[addressRadix];
  let nextLine = firstLine;
  for (const entry of body.split(';')) {
    const line = nextLine - 1 + lineAt(entry, Math.max(0, entry.search(/\S/)));
    nextLine += lineAt(entry, entry.length) - 1;
    if (entry.trim() === '') continue;
    const [, from, to, single, list = ''] = ENTRY.exec(entry) ?? [];
    const values = runsOf(list, line);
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
    if (last - first + 1n < values.length) {
      throw new InputError(
        `Line ${line} has more values than its range has addresses. Correct either.`,
      );
    }
    for (let address = first; address <= last; address++) {
      image.set(
        address,
        values[Number(address - first) % values.length] as Token,
        to !== undefined,
      );
    }
  }
  return image.words();
}
