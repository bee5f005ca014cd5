import { InputError } from '@tapwright/core';
import { spelling, tokenise } from '../text/tokens.js';
import type { CodeToken } from '../text/tokens.js';
import { statedFormat } from '../variables/stated.js';
import { scalarVariable } from '../variables/types.js';
import type { Contents, Reading, Variable } from '../variables/types.js';
import { assignmentsOf } from './assignments.js';
import type { Language } from './assignments.js';
import { DeclarationReader } from './declarations.js';
import { preprocess } from './preprocessor.js';

export const C_MARK = /\]\s*=\s*'?\{|^[ \t]*(#include|#define|#if|\/\*)|std::(array|vector)/m;
export const VHDL_MARK = /^\s*constant\s+\w+\s*:[^;]*:=/im;

/** The last argument of CMSIS's initialisers scales the sections. */
const POST_SHIFT =
  /\barm_biquad\w+_(?:init|inst)_q(15|31)(?: ?\(| \w+ ?= ?\{)[^;]*, ?(\w+) ?[)}] ?;/;
/** In HDL, an array that counts down, and Verilog's conditions. */
const NOT_FOLLOWED = /\barray\s*\([^)]*\bdownto\b|^\s*`(ifn?def|else)/im;

function languageOf({ extension, text }: Reading): Language {
  if (/^vhdl?$/.test(extension) || VHDL_MARK.test(text)) return 'VHDL';
  return /^s?vh?$/.test(extension) || /^\s*(localparam|parameter)\b/m.test(text) ? 'Verilog' : 'C';
}

function isBareList(tokens: readonly CodeToken[]): boolean {
  return (
    tokens.some(({ kind }) => kind === 'number') &&
    !tokens.some(({ text }) => /^(\[|extern|typedef)$/.test(text))
  );
}

/** The arrays of a file that sets up CMSIS's fixed-point sections are such words, whatever their type. */
function asCmsisWords(
  variables: readonly Variable[],
  fraction: number,
  postShift: number,
): Variable[] {
  const shift: Variable[] = Number.isNaN(postShift)
    ? []
    : [{ ...scalarVariable('postShift', postShift), standing: 'aside' }];
  return [...variables.map((each) => (each.isScalar ? each : { ...each, fraction })), ...shift];
}

/** The constant arrays of C, Verilog or VHDL, or a bare list that is meant to be included in one. */
export function readHeader(reading: Reading): Contents {
  const { text, warn } = reading;
  const language = languageOf(reading);
  const [unfollowed] = NOT_FOLLOWED.exec(text.replace(/--.*|\/\/.*/g, '')) ?? [];
  if (unfollowed && language !== 'C') {
    throw new InputError(
      `The ${language} has "${unfollowed.trim()}", which changes the values or their order. Save them as a list.`,
    );
  }
  const code = preprocess(tokenise(text, language === 'VHDL' ? 'vhdl' : 'c'));
  const reader = new DeclarationReader(reading, language, code);
  const assignments = [...assignmentsOf(code.tokens, language)];
  if (language === 'C' && assignments.length === 0 && isBareList(code.tokens))
    reader.readBareList(code.tokens);
  for (const assignment of assignments) reader.read(assignment);
  for (const [name, body] of code.unusedMacros()) reader.readMacro(name, body);

  const declared = reader.finish();
  if (declared.every(({ isScalar, name = '' }) => isScalar && !/\d[\])]?$/.test(name))) {
    const form = language === 'VHDL' ? ':= ( ... )' : '= { ... }';
    throw new InputError(`The ${language} file has no constant array, "${form}". Is it cut short?`);
  }
  const [, fraction, postShift] = POST_SHIFT.exec(spelling(code.tokens)) ?? [];
  const variables = fraction
    ? asCmsisWords(declared, Number(fraction), Number(postShift))
    : declared;
  const { stated, hasMixedPoints } = statedFormat(text);
  if (stated && /coefficients were truncated/.test(text)) {
    warn(
      'MATLAB truncated the values to their type, so the binary point in its comment may be wrong. ' +
        'Check the DC gain, and give --coeff-frac.',
    );
  }
  return { format: language === 'C' ? 'C header' : language, variables, stated, hasMixedPoints };
}
