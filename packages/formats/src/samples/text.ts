import { at, InputError } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { warnOfFactors } from '../coefficients/doubts.js';
import { partOf, requireSize } from '../source.js';
import type { ByteSource } from '../source.js';
import { inAscii, linesOf, textOf } from '../text/decode.js';
import { peek } from '../text/peek.js';
import { LINES_TO_SNIFF, readTable } from '../text/table.js';
import { looksLikeWords, WORD_EXTENSIONS, wordLines } from '../text/word-lines.js';
import type { WordKind, WordRule } from '../text/words.js';
import { readJson } from '../variables/json.js';
import { namesOf, variablesNamed } from '../variables/lists.js';
import { withStandings } from '../variables/numbered.js';
import { structuredReaderOf } from '../variables/text.js';
import type { Contents } from '../variables/types.js';
import { ILA_MARK, readIla } from './ila.js';
import { tableSamples } from './table.js';
import type { SampleOptions, Samples } from './types.js';
import { readWordSamples } from './words.js';

/** JSON and code are parsed whole, unlike tables and words. */
const MOST_JSON_BYTES = 64 * 2 ** 20;
const MOST_CODE_BYTES = 4 * 2 ** 20;
const SNIFFED_BYTES = 2 ** 16;

function wordRuleOf({ lane }: SampleOptions, warn: Warn): WordRule {
  return {
    given: lane?.signed === false ? { signed: false } : {},
    usualWidth: lane?.width,
    widthFlag: '--width',
    unsignedFlag: '--unsigned',
    warn,
  };
}

/** The one list or table among a file's variables. */
function variableSamples(
  { variables: written }: Contents,
  format: Samples['format'],
  options: SampleOptions,
  warn: Warn,
): Samples {
  const all = withStandings(written);
  const found =
    options.variable === undefined
      ? all.filter(({ standing }) => !standing)
      : variablesNamed(all, options.variable, '--input-variable');
  if (found.length !== 1) {
    const holds =
      found.length > 1
        ? `${namesOf(found, 'and')}. Pick one with --input-variable`
        : 'no samples. Check that it is the right one';
    throw new InputError(`The file holds ${holds}.`, 'inputVariable');
  }
  warnOfFactors(all, warn);
  const { rows, columnNames: heading, line = 0, fault, rowsAre } = at(found, 0);
  if (fault) throw fault;
  const isWrapped =
    rowsAre === 'lines' &&
    !options.keepRows &&
    rows.some(({ length }) => length !== at(rows, 0).length);
  const numbered = (isWrapped ? [rows.flat()] : rows).map((cells, row) => ({
    line: line + row,
    cells,
  }));
  return tableSamples(
    { heading, rows: numbered },
    format,
    { ...options, variable: undefined },
    warn,
  );
}

/** The kind of the words, `undefined` if that is left to their reader, or else `decimal`. */
function kindOf(
  head: readonly string[],
  extension: string,
  { words, areWordsInDoubt }: SampleOptions,
  warn: Warn,
): WordKind | undefined {
  if (words && !areWordsInDoubt) return words;
  // A block comment may go on beyond the lines that are looked at.
  const lines = [...wordLines([...head, '// */'])];
  const runs = lines.flat().map(({ text }) => text);
  const mayBeWords = !runs.some((run) => /^[+-]|\d\.|\.\d/.test(run));
  const isPadded = mayBeWords && runs.some((run) => /^0\d/.test(run));
  const isNamed = WORD_EXTENSIONS.test(extension) && mayBeWords;
  if (isNamed && extension === 'mem' && !isPadded && runs.every((run) => /^\d+$/.test(run))) {
    warn('A .mem file holds words, so it was not read as decimal. --words decimal changes that.');
  }
  if (isNamed || looksLikeWords(lines, true)) return undefined;
  if (words && words !== 'decimal' && isPadded) return words;
  if (words && words !== 'decimal' && mayBeWords) {
    warn(
      `--words is for the coefficients, so the samples were read as decimal. --input-format ${words === 'binary' ? words : 'hex'} changes that.`,
    );
  }
  return 'decimal';
}

/** Samples in text: a table, words, a capture, or a list in any of the forms that coefficients have. */
export function readTextSamples(
  source: ByteSource,
  extension: string,
  options: SampleOptions,
  warn: Warn,
): Samples {
  const wordRule = wordRuleOf(options, warn);
  const start = textOf(partOf(source, 0, Math.min(source.size, SNIFFED_BYTES)));
  if (ILA_MARK.test(start)) return readIla(linesOf(source), options, wordRule);

  const words = options.areWordsInDoubt ? undefined : options.words;
  const rules = { ...options, words, variableFlag: '--input-variable', extension, wordRule, warn };
  const isCut = source.size > SNIFFED_BYTES;
  const reader = structuredReaderOf({
    ...rules,
    text: inAscii(isCut ? start.replace(/\/\*(?![^]*\*\/)[^]*/, '') : start),
  });
  if (reader && source.size <= MOST_CODE_BYTES) {
    return variableSamples(
      reader({ ...rules, text: inAscii(textOf(source)) }),
      'text',
      options,
      warn,
    );
  }

  const { head, all } = peek(linesOf(source), LINES_TO_SNIFF);
  const kind = kindOf(head, extension, options, warn);
  if (kind !== 'decimal')
    return readWordSamples(all, extension, { ...options, words: kind }, wordRule);
  const table = readTable(all, {
    decimal: options.decimal,
    isDecimal: words === 'decimal',
    isRecording: true,
    warn,
  });
  return tableSamples(table, 'text', options, warn);
}

export function readJsonSamples(source: ByteSource, options: SampleOptions, warn: Warn): Samples {
  requireSize(source, MOST_JSON_BYTES, 'Save long signals as .npy, WAV or text.');
  return variableSamples(readJson(source), 'JSON', options, warn);
}
