import { InputError } from '@tapwright/core';
import { blankOut, C_COMMENTS, lineAt, tokensOf } from '../text/decode.js';
import type { Token } from '../text/decode.js';
import { requireDecimal } from '../text/numbers.js';
import type { Value } from '../text/numbers.js';
import type { Contents, Reading } from './options.js';
import { matlabFormat, integerWords, unsignedWord } from './words.js';

export const C_MARK = /\]\s*=\s*\{|^[ \t]*(#include|#define|\/\*)/m;

const PREPROCESSOR_LINES = /^[ \t]*#(?:.*\\\n)*.*/gm;
const CASTS = /\(\s*[a-z_][\w ]*\)/gi;
const INNERMOST_BRACES = /\{([^{}]*)\}/g;

/** The array initialisers of a C file, or a bare list that is meant to be included in one. */
export function readCHeader(reading: Reading): Contents {
  const code = blankOut(blankOut(reading.text, C_COMMENTS), PREPROCESSOR_LINES);
  const stated = matlabFormat(reading.text);
  const format = 'C header';
  if (!/[{}]/.test(code)) {
    return { format, sets: [valuesIn(code, 1, reading, stated?.coeffWidth)], stated };
  }

  const sets: Value[][] = [];
  const setNames: string[] = [];
  let line = 1;
  for (const statement of code.split(';')) {
    const declarator = statement.slice(0, Math.max(0, statement.indexOf('{')));
    const name = /(\w+)\s*(?:\[|=)/.exec(declarator)?.[1] ?? 'unnamed';
    const width = stated?.coeffWidth ?? typeWidth(declarator);
    const rows = [...statement.matchAll(INNERMOST_BRACES)];
    const isData = /(=|^\s*$)/.test(declarator) && !/\benum\b/.test(declarator);
    for (const [index, { 1: list = '', index: offset }] of isData ? rows.entries() : []) {
      sets.push(valuesIn(list, line - 1 + lineAt(statement, offset), reading, width));
      setNames.push(rows.length > 1 ? `${name}[${index}]` : name);
    }
    line += lineAt(statement, statement.length) - 1;
  }
  if (sets.length === 0) {
    throw new InputError(
      'The file has no complete array initialiser, "= { ... }". Is it cut short?',
    );
  }
  return { format, sets, setNames, stated };
}

/** The width that hex constants have in an array of this type, if its name tells. */
function typeWidth(declarator: string): number | undefined {
  const [, bits] = /\bu?int(8|16|32|64)(?:_t)?\b/i.exec(declarator) ?? [];
  if (bits !== undefined) return Number(bits);
  const [, fraction] = /\bq(7|15|31|63)_t\b/.exec(declarator) ?? [];
  if (fraction !== undefined) return Number(fraction) + 1;
  return /\bshort\b/.test(declarator) ? 16 : undefined;
}

function valuesIn(list: string, firstLine: number, reading: Reading, width?: number): Value[] {
  const bare = blankOut(list, CASTS)
    .replace(/[();]/g, ' ')
    .replace(/([+-]) +/g, '$1');
  const tokens = tokensOf(bare, firstLine).map(withoutSuffix);
  const isWord = ({ text }: Token): boolean => /^0x/i.test(text);
  const words = tokens.filter(isWord);
  const wordValues = words.length > 0 ? integerWords(words, 16, reading, width).reverse() : [];
  return tokens.map((token) =>
    isWord(token) ? (wordValues.pop() as Value) : signedConstant(token),
  );
}

function withoutSuffix({ text, line }: Token): Token {
  const suffix = /^[+-]?0x/i.test(text) ? /[ul]+$/i : /(?<=[\d.])(f|[ul]+)$/i;
  return { text: text.replace(suffix, ''), line };
}

/** A decimal constant, or a hex or octal one whose sign is written out. */
function signedConstant(token: Token): Value {
  const [, sign, digits] = /^([+-]?)(0x[\da-f]{1,13}|0[0-7]{1,17})$/i.exec(token.text) ?? [];
  if (digits === undefined) return requireDecimal(token);
  const size = Number(unsignedWord({ ...token, text: digits }, /x/i.test(digits) ? 16 : 8));
  return sign === '-' ? 0 - size : size;
}
