import { InputError, quoted } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { DATE_OR_TIME } from './dialect.js';
import { namesFactor } from './names.js';
import { parseDecimal } from './numbers.js';
import { lineHas } from './tokens.js';
import type { Token } from './tokens.js';

/** A misspelt, missing or computed number, which must not pass for a word. */
const BROKEN_NUMBER =
  /^([^\p{L}\d]*\d(?!.*\p{L}{3}).*|[+-]?(nan|inf(inity)?|pi|eps)|.*\b(sqrt|exp|pow|sin|cos)\(.*|\p{L}\d*\.\d+|#.*|n\/?a|null|none|[xz]{3,})$/iu;
const RULER = /^[-=_*~+|]{3,}$/;
const NUMBER_IN_TEXT = /(?<![\p{L}\d_[(.]|\p{L}[-:])\d[\d.]*(?![\d.]*[\p{L}\]:])/u;
const LONE_HEX_WORD = /^(?!(adc|dac)\d\b)(?=.*\d)[\da-f]{3,}\W*$/i;
const STATED_VALUE = /^\s*([\p{L}_ ]+?)\s*[=:,;\t ]\s*([+-]?\.?\d[\d.e+\-/^*]*)[\s,;]*$/iu;
const ARITHMETIC = /^\W*((divide|multiply|scale) by|times)\b/i;

export function isNumber(cell: string): boolean {
  return parseDecimal(cell) !== undefined;
}

/** Text that stands for no value: words, a date or a ruler. */
export function isWord(cell: string): boolean {
  if (DATE_OR_TIME.test(cell) || RULER.test(cell)) return true;
  return /\p{L}/u.test(cell) && !isNumber(cell) && !BROKEN_NUMBER.test(cell);
}

export function mentionsNumber(text: string): boolean {
  return NUMBER_IN_TEXT.test(text) || LONE_HEX_WORD.test(text);
}

/** A title may hold numbers, as "32 taps" does, but it is mostly words, and does not start amiss. */
export function isTitle(cells: readonly string[]): boolean {
  const filled = cells.filter((cell) => cell !== '');
  const [first = ''] = filled;
  if (isWord(first)) return true;
  if (!isNumber(first)) return !/[\p{L}\d]/u.test(first) && filled.some(isWord);
  return filled.filter(isWord).length * 2 >= filled.length;
}

/** Passes over a title, unless it states a factor that may apply. One with any other number is pointed out. */
export function skipTitle(title: Token, warn: Warn, mayScale = true): void {
  const text = title.text.trim();
  const [, name = '', value] = STATED_VALUE.exec(text.slice(0, 200)) ?? [];
  if (
    mayScale &&
    ((namesFactor(name) && !/shift/i.test(name) && Number(value) !== 1) || ARITHMETIC.test(text))
  ) {
    throw new InputError(
      `${lineHas({ ...title, text })}, which may be a factor for the values. Apply it to them and ` +
        'remove it, or make it a comment with #.',
    );
  }
  if (mentionsNumber(text) && !DATE_OR_TIME.test(text)) {
    warn(`Line ${title.line}, ${quoted(text)}, was skipped as a title.`);
  }
}
