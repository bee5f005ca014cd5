import { InputError } from '@tapwright/core';
import type { Value } from './numbers.js';
import { runsOf } from './tokens.js';
import type { Token } from './tokens.js';
import { floatBits, floatReader, wordReader } from './words.js';
import type { WordFormat, WordKind, WordRule } from './words.js';

/** The extensions of files for `$readmemh` and `$readmemb`. */
export const WORD_EXTENSIONS = /^(hex|mem|mif|binary)$/;

const COMMENT = /\/\*.*?\*\/|\/\/.*|#.*|(\/\*.*)/g;
const WORD = /^(@|0x)?[\da-f_]+$/i;
/** Names of columns that happen to be hex. */
export const HEX_LIKE_NAME = /^([a-f]\d?|adc\d?|dac\d?|dc|ac)$/i;

/** The runs of each line that has any, without Verilog's comments. */
export function* wordLines(lines: Iterable<string>): Generator<Token[]> {
  let line = 0;
  let openedOn: number | undefined;
  for (const text of lines) {
    line++;
    const rest = openedOn === undefined ? text : /\*\/(.*)/.exec(text)?.[1];
    if (rest === undefined) continue;
    openedOn = undefined;
    const bare = rest.replace(COMMENT, (_, opening) => {
      if (opening !== undefined) openedOn = line;
      return ' ';
    });
    const runs = runsOf(bare.replace(/[;"]/g, ' '), line);
    if (runs.length > 0) yield runs;
  }
  if (openedOn !== undefined) {
    throw new InputError(`The comment on line ${openedOn} never ends. Is the file cut short?`);
  }
}

/** One wrong or unknown digit makes no name. */
function isName({ text }: Token): boolean {
  return (
    /^\p{L}/u.test(text) &&
    !/^[\da-fxzu_]+$/i.test(text) &&
    3 * text.replace(/[\da-f_]/gi, '').length >= Math.min(text.replace(/\P{L}/gu, '').length, 6) &&
    !/^[\da-f]{3,}[^\da-f]$/i.test(text)
  );
}

function isTitleOfWords(line: readonly Token[]): boolean {
  return line.every((run) => isName(run) || /^(x|y|data)\d?$/i.test(run.text));
}

/** How many lines at the top are titles. `adc` is one if the words below it have another length. */
export function titleCount(lines: readonly (readonly Token[])[]): number {
  const count = lines.findIndex((line) => !isTitleOfWords(line));
  const [first = [], ...rest] = lines.slice(count);
  const lengths = new Set(rest.flat().map(({ text }) => text.length));
  const isShortName = ({ text }: Token): boolean =>
    text.length > 2 && HEX_LIKE_NAME.test(text) && !lengths.has(text.length);
  // In "t,adc", the t gives the heading away, unless the row below has a name there too.
  const isHeading =
    first.every(({ text }) => /^\p{L}/u.test(text)) &&
    first.some((run, column) => isName(run) && rest[0]?.[column] && !isName(rest[0][column]));
  const isNamed = isHeading || (rest.length > 1 && lengths.size === 1 && first.every(isShortName));
  return count < 0 ? 0 : count + Number(isNamed);
}

/** Whether the first lines of a file of any name can only be hex or binary words. A step such as 10000 is none. */
export function looksLikeWords(lines: readonly (readonly Token[])[], mayBeSteps = false): boolean {
  const tokens = lines.slice(titleCount(lines)).flat();
  const words = tokens.map(({ text }) => text).filter((text) => !text.startsWith('@'));
  const [first] = words;
  if (first === undefined || !words.every((word) => WORD.test(word))) return false;
  if (words.every((word) => /^0[xb]/i.test(word)) && !/^0b.?$/i.test(first)) return true;
  if (words.length < tokens.length) return true;
  if (words.every((word) => /^[ab][012]$/i.test(word))) return false;
  if (words.length < 2 || words.some(({ length }) => length !== first.length)) return false;
  if (words.every((word) => /^[01]{5,}$/.test(word)))
    return (
      !mayBeSteps ||
      words.some((word) => !/^10*$/.test(word) && (word.startsWith('0') || word.length >= 8))
    );
  // A first line such as "b,a" is a heading over decimal numbers.
  const isHeading = ({ text, line }: Token): boolean =>
    line === tokens[0]?.line && line !== tokens.at(-1)?.line && HEX_LIKE_NAME.test(text);
  return tokens.some((token) => !isHeading(token) && /[a-df]|^e|e$|^0\d+e|e.*e/i.test(token.text));
}

/** Reads words like the examples. Their kind is the user's, else what the name and the words suggest. */
export function bareWordReader(
  examples: readonly Token[],
  how: { readonly kind?: WordKind; readonly extension: string; readonly stated?: WordFormat },
  rule: WordRule,
): { kind: WordKind; read: (token: Token) => Value } {
  const kind = how.kind ?? guessKind(examples, how.extension, rule);
  if (kind === 'float') return { kind, read: floatReader(examples) };
  return { kind, read: wordReader(examples, kind === 'binary' ? 2 : 16, rule, how.stated) };
}

function guessKind(tokens: readonly Token[], extension: string, { warn }: WordRule): WordKind {
  const words = tokens.map(({ text }) => text.replaceAll('_', ''));
  if (words.some((word) => /^-|\./.test(word))) {
    throw new InputError(
      `A .${extension} file holds hex or binary words, but this one has signs or points. ` +
        'If its numbers are decimal, use --words decimal.',
      'words',
    );
  }
  if (extension === 'binary') return 'binary';
  if (extension !== 'hex' && words.every((word) => /^0b[01]+$/i.test(word))) return 'binary';
  if (extension !== 'hex' && words.every((word) => /^[01]+$/.test(word))) {
    if (extension === 'mif') return 'binary';
    if (words.some(({ length }) => length > 4)) {
      warn('The words hold only 0 and 1, so they were read as binary; --words changes that.');
      return 'binary';
    }
    throw new InputError(
      'The words hold only 0 and 1, so they may be binary or hex. Use --words binary or --words hex.',
      'words',
    );
  }
  if (mayBeFloats(tokens)) {
    throw new InputError(
      'The words look like IEEE 754 floating-point numbers. Use --words float to read them so, ' +
        "or --words hex for two's-complement integers.",
      'words',
    );
  }
  return 'hex';
}

/** Integers, read as floats, come out tiny, huge or not a number. Real taps do not. */
function mayBeFloats(tokens: readonly Token[]): boolean {
  const longest = tokens.reduce(
    (most, { text }) => Math.max(most, text.replace(/^0x|_/gi, '').length),
    0,
  );
  if (longest !== 8 && longest !== 16) return false;
  const sizes = tokens.map(floatBits(tokens)).map(Math.abs);
  const isSane = (size: number): boolean => size === 0 || (size > 1e-30 && size < 1e10);
  return sizes.every(isSane) && sizes.some((size) => size > 1e-6);
}
