import { InputError, LIMITS } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { extensionOf, requireSize } from '../source.js';
import type { ByteSource } from '../source.js';
import { inAscii, textOf } from '../text/decode.js';
import type { WordFormat } from '../text/words.js';
import { readJson } from '../variables/json.js';
import { variablesNamed } from '../variables/lists.js';
import { withStandings } from '../variables/numbered.js';
import { readStored } from '../variables/stored.js';
import { readText } from '../variables/text.js';
import type { Contents } from '../variables/types.js';
import type { CoefficientFileOptions } from './options.js';

/** Room for 64 of the longest filters. */
const MOST_NUMBERS = 64 * LIMITS.taps;
/** What REW and miniDSP write before each section. */
const SECTION_MARK = /^\W*biquad ?\d+\b/im;
const ADDING_TOOLS = /miniDSP|\bREW\b|CMSIS|\barm_(biquad|math)/i;
/** A file that mentions both conventions may have either. */
const SUBTRACTING_TOOLS = /SciPy|MATLAB|Octave|negat|subtract|\b(flip|invert)/i;

function tooMany(): InputError {
  return new InputError(
    `The file has over ${MOST_NUMBERS} numbers, and a filter at most ${LIMITS.taps}. ` +
      'Check that it holds coefficients, not samples.',
  );
}

/** A long recording, given by mistake, is refused before all of it is parsed. */
function refuseRecording(text: string): void {
  const number = /\d[\w.+-]*/g;
  for (let count = 0; number.test(text); count++) if (count >= MOST_NUMBERS) throw tooMany();
}

function givenWords({ coeffWidth: width, coeffUnsigned }: CoefficientFileOptions): WordFormat {
  if (coeffUnsigned) return { width, signed: false };
  return width === undefined ? {} : { width, signed: true };
}

function contentsOf(source: ByteSource, options: CoefficientFileOptions, warn: Warn): Contents {
  requireSize(source, LIMITS.coefficientFileBytes, 'Check that it holds coefficients.');
  const stored = readStored(source, { most: MOST_NUMBERS, tooMany }, warn);
  if (stored) return stored;
  const text = inAscii(textOf(source));
  refuseRecording(text);
  const extension = extensionOf(source.name);
  const wordRule = {
    given: givenWords(options),
    widthFlag: '--coeff-width',
    unsignedFlag: '--coeff-unsigned',
    warn,
  };
  const reading = { ...options, variableFlag: '--variable', text, extension, wordRule, warn };
  const contents = extension === 'json' ? readJson(source) : readText(reading);
  return {
    ...contents,
    addsFeedback:
      SECTION_MARK.test(text) || (ADDING_TOOLS.test(text) && !SUBTRACTING_TOOLS.test(text)),
  };
}

/** Whether a file has bare words that can be of this kind, so that `--words` is meant for it. */
export function holdsWords(source: ByteSource, words: CoefficientFileOptions['words']): boolean {
  try {
    const { format } = contentsOf(source, { words }, () => undefined);
    return format.endsWith('words') || (words === 'decimal' && format === 'text');
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** The variables of a coefficient file in any of the known formats. */
export function openContents(
  source: ByteSource,
  options: CoefficientFileOptions,
  warn: Warn,
): Contents {
  const contents = contentsOf(source, options, warn);
  return { ...contents, variables: withStandings(contents.variables) };
}

/** With only the variable that is asked for, if one is. */
export function narrowed(contents: Contents, { variable }: CoefficientFileOptions): Contents {
  return variable === undefined
    ? contents
    : { ...contents, variables: variablesNamed(contents.variables, variable, '--variable') };
}
