import { chunks, InputError } from '@tapwright/core';
import { tokensOf } from '../text/decode.js';
import type { Token } from '../text/decode.js';
import { requireDecimal } from '../text/numbers.js';
import type { Value } from '../text/numbers.js';
import type { Contents, Reading } from './options.js';
import { finiteFloatWords, matlabFormat, integerWords } from './words.js';

export const FCF_MARK = /^[ \t]*(Numerator|SOS Matrix) *:|^% *Coefficient Format/im;

const HEADING = /^\s*([a-z][\w #]*?)\s*:(.*)$/i;

const SECTION_LENGTH = 6;
const NUMERATOR_LENGTH = 3;

/** There is a scale value in front of each section, and one behind the last. They go into the numerators. */
function scaledSections(values: readonly Value[], scales: readonly Value[]): number[][] {
  const rows = chunks(values.map(Number), SECTION_LENGTH);
  if (values.length % SECTION_LENGTH !== 0 || scales.length > rows.length + 1) {
    throw new InputError(
      `The SOS matrix has ${values.length} values and ${scales.length} scale values, but a section has ` +
        `${SECTION_LENGTH} and one. Export it again.`,
    );
  }
  return rows.map((row, index) => {
    const behind = index === rows.length - 1 ? Number(scales[rows.length] ?? 1) : 1;
    const scale = Number(scales[index] ?? 1) * behind;
    return row.map((value, column) => (column < NUMERATOR_LENGTH ? value * scale : value));
  });
}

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

  const named = (wanted: RegExp): Token[] | undefined =>
    sections.find(({ name }) => wanted.test(name))?.tokens;
  const matrix = named(/^SOS Matrix$/i);
  if (matrix && reading.takesSections) {
    if (notation !== undefined && stated) {
      throw new InputError(
        'The sections are fixed-point words, each kind with its own binary point. Export them as decimal.',
      );
    }
    return {
      format: 'MATLAB .fcf',
      sets: scaledSections(valuesOf(matrix), valuesOf(named(/^Scale Values$/i) ?? [])),
    };
  }

  for (const { name, tokens } of sections) {
    const isPlainDenominator = (): boolean =>
      valuesOf(tokens).every((value, index) => value === (index === 0 ? 1 : 0));
    if (/sos|section/i.test(name) || (/denominator/i.test(name) && !isPlainDenominator())) {
      throw new InputError(
        `The file has "${name}:", so it is an IIR filter, and has no FIR taps. ` +
          'The kernel biquad builds it, if it is exported as second-order sections.',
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
