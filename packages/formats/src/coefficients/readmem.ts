import { InputError } from '@tapwright/core';
import { blankOut, C_COMMENTS, tokensOf } from '../text/decode.js';
import type { Token } from '../text/decode.js';
import { MemoryImage } from './addresses.js';
import type { Contents, Reading } from './options.js';
import { finiteFloatWords, floatWords, integerWords, unsignedWord } from './words.js';

const SNIFFED_CHARACTERS = 1 << 16;

function bareTokens(text: string): Token[] {
  return tokensOf(blankOut(blankOut(text, C_COMMENTS), /#.*/g));
}

/** Whether text in a file of any name can only be hex or binary words. */
export function looksLikeWords(text: string): boolean {
  const tokens = bareTokens(text.slice(0, SNIFFED_CHARACTERS));
  if (text.length > SNIFFED_CHARACTERS) tokens.pop();
  const words = tokens.map((token) => token.text);
  const [first = ''] = words;
  if (words.length > 0 && words.every((word) => /^0x[\da-f_]+$/i.test(word))) return true;
  if (words.length < 2 || words.some((word) => word.length !== first.length)) return false;
  if (words.every((word) => /^[01]{5,}$/.test(word))) return true;
  // Letters in the first line alone may be a heading, such as "b,a", over decimal numbers.
  const heading = tokens[0]?.line === tokens.at(-1)?.line ? undefined : tokens[0]?.line;
  const lettered = tokens.some(({ text, line }) => line !== heading && /[a-df]|^e|e$/i.test(text));
  return lettered && words.every((word) => /^[\da-f]+$/i.test(word));
}

/** A file for `$readmemh` or `$readmemb`, or a Xilinx `.mif`: bare words, without width or sign. */
export function readWordFile(reading: Reading, extension: string): Contents {
  if (/^\s*:[\da-f]{10}/i.test(reading.text)) {
    throw new InputError('The file is Intel HEX, which cannot be read. Save it as .mif instead.');
  }
  const image = new MemoryImage<Token>();
  let address = 0n;
  for (const token of bareTokens(reading.text)) {
    if (token.text.startsWith('@')) {
      address = unsignedWord({ ...token, text: token.text.slice(1) }, 16);
    } else {
      image.set(address++, token, token.line);
    }
  }
  const tokens = image.words();
  if (tokens.length === 0) return { format: 'words', sets: [] };
  const kind = reading.options.words ?? guessKind(tokens, extension, reading);
  if (kind === 'float') return { format: 'IEEE 754 words', sets: [finiteFloatWords(tokens)] };
  const values = integerWords(tokens, kind === 'binary' ? 2 : 16, reading);
  return { format: `${kind} words`, sets: [values] };
}

function guessKind(
  tokens: readonly Token[],
  extension: string,
  reading: Reading,
): 'hex' | 'binary' {
  const words = tokens.map(({ text }) => text.replaceAll('_', ''));
  if (words.some((word) => /^-|\./.test(word))) {
    throw new InputError(
      `A .${extension} file holds hex or binary words, but this one has signs or points. ` +
        'If its numbers are decimal, use --words decimal.',
      'words',
    );
  }
  if (extension !== 'hex' && words.every((word) => /^[01]+$/.test(word))) {
    if (extension === 'mif') return 'binary';
    if (words.some(({ length }) => length > 4)) {
      reading.warn(
        'The words hold only 0 and 1, so they were read as binary; --words changes that.',
      );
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
  const sizes = floatWords(tokens).map(Math.abs);
  const isSane = (size: number): boolean => size === 0 || (size > 1e-30 && size < 1e10);
  return sizes.every(isSane) && sizes.some((size) => size > 1e-6);
}
