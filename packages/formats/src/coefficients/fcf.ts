import { InputError } from '@tapwright/core';
import { tokensOf } from '../text/decode.js';
import type { Token } from '../text/decode.js';
import { requireDecimal } from '../text/numbers.js';
import type { Value } from '../text/numbers.js';
import type { Contents, Reading } from './options.js';
import { finiteFloatWords, matlabFormat, integerWords } from './words.js';

export const FCF_MARK = /^[ \t]*(Numerator|SOS Matrix) *:|^% *Coefficient Format/im;

const HEADING = /^\s*([a-z][\w #]*?)\s*:(.*)$/i;

/** A filter from MATLAB's filter designer, with or without its header. */
export function readFcf(reading: Reading): Contents {
  const sections: { name: string; tokens: Token[] }[] = [];
  reading.text.split('\n').forEach((content, index) => {
    const line = content.replace(/%.*/, '');
    const [, name, rest = line] = HEADING.exec(line) ?? [];
    const tokens = tokensOf(rest, index + 1);
    if (name !== undefined || (sections.length === 0 && tokens.length > 0)) {
      sections.push({ name: name ?? 'Numerator', tokens: [] });
    }
    for (const token of tokens) sections.at(-1)?.tokens.push(token);
  });

  const stated = matlabFormat(reading.text);
  const notation = /Coefficient Format *: *(hex|bin)/i.exec(reading.text)?.[1]?.toLowerCase();
  const valuesOf = (tokens: readonly Token[]): Value[] => {
    if (notation === undefined) return tokens.map(requireDecimal);
    // MATLAB writes a floating-point filter's hex as IEEE 754 doubles.
    const isDouble =
      notation === 'hex' && !stated && tokens.every(({ text }) => text.length === 16);
    if (isDouble) return finiteFloatWords(tokens);
    return integerWords(tokens, notation === 'hex' ? 16 : 2, reading, stated?.coeffWidth);
  };

  for (const { name, tokens } of sections) {
    const isPlainDenominator = (): boolean =>
      valuesOf(tokens).every((value, index) => value === (index === 0 ? 1 : 0));
    if (/sos|section/i.test(name) || (/denominator/i.test(name) && !isPlainDenominator())) {
      throw new InputError(
        `The file has "${name}:", so it is an IIR filter, and only FIR taps can be read. ` +
          'Design the filter as FIR.',
      );
    }
  }
  const numerators = sections.filter(({ name }) => /numerator/i.test(name));
  return {
    format: 'MATLAB .fcf',
    sets: numerators.map(({ tokens }) => valuesOf(tokens)),
    setNames: numerators.map(({ name }) => name),
    stated,
  };
}
