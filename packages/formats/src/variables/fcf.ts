import { chunks, InputError } from '@tapwright/core';
import { requireDecimal } from '../text/numbers.js';
import type { Value } from '../text/numbers.js';
import { lineHas, runsOf } from '../text/tokens.js';
import type { Token } from '../text/tokens.js';
import { floatReader, integerWords } from '../text/words.js';
import { statedFormat } from './stated.js';
import type { Contents, Reading, Variable } from './types.js';

export const FCF_MARK =
  /^[ \t]*(Numerator|SOS Matrix) *:[^[(\n]*$|^% *Coefficient Format|^Numerator *$(?=[^]*^Denominator *$)|^Denominator *$(?=[^]*^Numerator *$)/im;

const HEADING = /^\s*([a-z][\w #]*?)\s*(?::|(?<=ator)\s*$)(.*)$/i;
const KNOWN_HEADING = /numerator|denominator|^SOS Matrix$|^(Scale Values|(Output )?Gain)$/i;
/** In the layout that lists each section by itself. */
const SECTION_TITLE = /^\s*(-{3,}|Section #\d+:?)\s*$/i;
const SECTION_LENGTH = 6;

interface Part {
  readonly heading: Token;
  readonly tokens: Token[];
}

function partsOf(text: string): Part[] {
  const parts: Part[] = [];
  text.split('\n').forEach((content, index) => {
    const bare = content.replace(/%.*/, '');
    if (SECTION_TITLE.test(bare)) return;
    const [, name, rest = bare] = HEADING.exec(bare) ?? [];
    const tokens = runsOf(rest, index + 1);
    if (name !== undefined || (parts.length === 0 && tokens.length > 0)) {
      parts.push({ heading: { text: name ?? 'Numerator', line: index + 1 }, tokens: [] });
    }
    for (const token of tokens) parts.at(-1)?.tokens.push(token);
  });
  return parts;
}

/** A filter from MATLAB's filter designer, with or without its header. */
export function readFcf({ text, words: kind, wordRule, warn }: Reading): Contents {
  const { stated, words, hasMixedPoints } = statedFormat(text);
  const named = /Coefficient Format *: *(hex|bin|dec)/i.exec(text)?.[1]?.toLowerCase();
  const notation = named ?? kind?.slice(0, 3) ?? 'dec';
  const valuesOf = (tokens: readonly Token[]): Value[] => {
    if (notation === 'dec') return tokens.map(requireDecimal);
    // MATLAB writes a floating-point filter's hex as IEEE 754 doubles.
    const areDoubles =
      notation === 'hex' && !stated && tokens.every((token) => token.text.length === 16);
    if (areDoubles || notation === 'flo') return tokens.map(floatReader(tokens));
    return integerWords(tokens, notation === 'hex' ? 16 : 2, wordRule, words);
  };

  const variables = partsOf(text).map(({ heading, tokens }): Variable => {
    const { text: name, line } = heading;
    if (!KNOWN_HEADING.test(name)) {
      if (tokens.length > 0) warn(`${lineHas(heading)}, whose values were not used.`);
      return { name, line, rows: [], standing: 'aside' };
    }
    const values = valuesOf(tokens);
    if (/numerator/i.test(name)) return { name, line, rows: [values] };
    const isMatrix = /SOS/i.test(name);
    if (isMatrix && values.length % SECTION_LENGTH !== 0) {
      throw new InputError(
        `The SOS matrix has ${values.length} values, but a section has ${SECTION_LENGTH}. Export it again.`,
      );
    }
    return {
      name,
      line,
      rows: isMatrix ? chunks(values, SECTION_LENGTH) : [values],
      standing: 'aside',
    };
  });
  const areWords = notation !== 'dec' && stated !== undefined;
  const hasScaleValues = variables.some(({ name = '' }) => /SOS|Gain/i.test(name));
  return {
    format: 'MATLAB .fcf',
    variables,
    stated,
    hasMixedPoints: areWords && (hasMixedPoints || hasScaleValues),
  };
}
