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
const ADDS_FEEDBACK = /^\W*biquad ?\d+\b|miniDSP|\bREW\b|CMSIS|\barm_(biquad|math)/im;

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
  return { ...contents, addsFeedback: ADDS_FEEDBACK.test(text) };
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

/** The variables of a coefficient file in any of the known formats, or the one that was asked for. */
export function openContents(
  source: ByteSource,
  options: CoefficientFileOptions,
  warn: Warn,
): Contents {
  const contents = contentsOf(source, options, warn);
  const all = withStandings(contents.variables);
  const { variable } = options;
  return {
    ...contents,
    variables: variable === undefined ? all : variablesNamed(all, variable, '--variable'),
  };
}
