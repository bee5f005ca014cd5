import { at, chunks, InputError, plural, quoted } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { rowsInPlace, warnOfUnknownHeading } from '../coefficients/matrix.js';
import type { CoefficientFileOptions } from '../coefficients/options.js';
import { filledCells } from '../text/table.js';
import { isVector, namesOf } from '../variables/lists.js';
import { valuesOf } from '../variables/types.js';
import type { Contents, Variable } from '../variables/types.js';
import { oneFilterOf } from './filters.js';
import { sectionsOfRows, settleSigns, withFeedbackAdded } from './forms.js';
import type { FormRule } from './forms.js';
import { isSosMatrix, namedFilterOf } from './named.js';
import type { NamedFilter } from './named.js';
import { sectionsOfPolynomials, withGains } from './polynomials.js';
import type { Section } from './polynomials.js';
import { roleOf } from './roles.js';

/** MATLAB's own names for the gains of sections. */
const SURE_GAINS = /^(G|g|SV|sv)(\d|_|$)|^(Scale ?Values|(Output )?Gain)$|_g$/;
const POST_SHIFT = /post_?shift/i;

function realsOf(variable: Variable): number[] {
  return valuesOf(variable).map(Number);
}

function rowsOf(variable: Variable): number[][] {
  return isVector(variable)
    ? [realsOf(variable)]
    : variable.rows.map((cells) => filledCells(cells).map(Number));
}

/** MATLAB lists each gain as a stage of its own. */
function withGainsFolded(stages: readonly Section[]): Section[] {
  const isGain = (stage: Section): boolean =>
    stage.every((value, column) => column % 3 === 0 || value === 0);
  const sections: Section[] = [];
  const gains = [1];
  for (const stage of stages) {
    if (isGain(stage) && !stages.every(isGain)) {
      gains[sections.length] = (at(gains, sections.length) * at(stage, 0)) / at(stage, 3);
    } else {
      sections.push(stage);
      gains.push(1);
    }
  }
  return withGains(sections, gains);
}

function sectionsOfPairs({ pairs }: NamedFilter, rule: FormRule): Section[] {
  let isSignOpen = false;
  const stages = pairs.flatMap((pair) => {
    // Some books and calculators call the numerator a0, a1, a2 and the denominator b1, b2.
    const isSwapped = pair.a.firstIndex === 0 && pair.b.firstIndex === 1;
    if (isSwapped) rule.warn('There is an a0 but no b0, so a was taken as the numerator.');
    const [b, a] = isSwapped ? [pair.a, pair.b] : [pair.b, pair.a];
    const [numerators, denominators] = [rowsOf(b), rowsOf(a)];
    const offset = (a.firstIndex ?? 0) - (b.firstIndex ?? a.firstIndex ?? 0);
    if (
      numerators.length !== denominators.length ||
      offset < 0 ||
      offset > 1 ||
      (b.firstIndex ?? 0) > 1
    ) {
      throw new InputError(
        `${quoted(b.name ?? '')} and ${quoted(a.name ?? '')} do not make whole sections. Give each b0, b1, b2, a0, a1 and a2.`,
      );
    }
    return numerators.flatMap((terms, row) => {
      const written = at(denominators, row);
      const isShort =
        a.firstIndex === undefined &&
        written.length === 2 &&
        terms.length === 3 &&
        written[0] !== 1 &&
        rule.given !== 'ba';
      if (offset === 0 && !isShort) return sectionsOfPolynomials(terms, written);
      if (Math.max(terms.length - 1, written.length) > 2) {
        throw new InputError(
          `${quoted(a.name ?? '')} has no a0, so the signs of its values are open. Give it a0 = 1, with the others as they are subtracted.`,
        );
      }
      const isNegated = a.name?.startsWith('-') ?? false;
      isSignOpen ||= !isNegated;
      return sectionsOfPolynomials(terms, [
        1,
        ...written.map((value) => (isNegated ? 0 - value : value)),
      ]);
    });
  });
  const sections = withGainsFolded(stages);
  // miniDSP's files have no a0, so one that has it and their marks may be meant either way.
  if (isSignOpen || (rule.addsFeedback && pairs.some(({ a }) => a.firstIndex === 0))) {
    return settleSigns(sections, { ...rule, addsFeedback: rule.addsFeedback && isSignOpen });
  }
  return rule.given === 'cmsis' ? withFeedbackAdded(sections) : sections;
}

/** CMSIS's fixed-point sections. Those of 16 bits have a 0 behind b0. */
function sectionsOfWords(
  words: Variable,
  fraction: number,
  variables: readonly Variable[],
): Section[] {
  const shifts = new Set(
    variables.filter(({ name = '' }) => POST_SHIFT.test(name)).flatMap(realsOf),
  );
  const [shift] = shifts;
  if (shift === undefined || shifts.size > 1) {
    throw new InputError(
      `${words.name} holds CMSIS's fixed-point sections, which need one postShift. Add a line such as "#define POST_SHIFT 1".`,
    );
  }
  const rows = chunks(realsOf(words), fraction === 15 ? 6 : 5);
  const sections = rows.map((row) => (fraction === 15 && row[1] === 0 ? row.toSpliced(1, 1) : row));
  if (
    sections.some(({ length }) => length !== 5) ||
    (fraction === 15 && rows.some(({ length }) => length !== 6))
  ) {
    throw new InputError(
      `${words.name} is not in CMSIS's order, which is b0, ${fraction === 15 ? '0, ' : ''}b1, b2, a1, a2 for each section. Correct it.`,
    );
  }
  const reals = sections.map((row) => row.map((word) => word / 2 ** (fraction - shift)));
  return withFeedbackAdded(reals.map((row) => row.toSpliced(3, 0, 1)));
}

function withGainsApplied(sections: Section[], gains: readonly Variable[], warn: Warn): Section[] {
  const [only] = gains;
  if (!only) return sections;
  const values = gains.flatMap(realsOf);
  if (values.length > sections.length + 1) {
    throw new InputError(
      `The file has ${sections.length * 6} values and ${plural(values.length, 'scale value')}, but a section has 6 and one. Export it again.`,
    );
  }
  const isSure = ({ name = '' }: Variable): boolean => SURE_GAINS.test(name);
  const unsure = gains.filter(
    (each) => !isSure(each) && realsOf(each).some((value) => value !== 1),
  );
  if (unsure.length > 0)
    warn(`The filter was multiplied by ${namesOf(unsure, 'and')}. If it is no factor, remove it.`);
  return withGains(sections, values);
}

/** An IIR filter in any of the ways that its tools write it, as rows of b0, b1, b2, a0, a1, a2. */
export function sectionsOf(
  contents: Contents,
  given: CoefficientFileOptions,
  warn: Warn,
): Section[] {
  const { addsFeedback, hasMixedPoints } = contents;
  const { variables, options } = oneFilterOf(contents, given);
  if (hasMixedPoints) {
    throw new InputError(
      'The sections are fixed-point words, each kind with its own binary point. Export them as decimal, or as double.',
    );
  }
  const rule = { given: options.iir, addsFeedback, warn };
  const matrices = variables.filter(isSosMatrix);
  const named = matrices.length > 0 ? undefined : namedFilterOf(variables);
  const rest = named?.others ?? variables;
  const gains = rest.filter(
    (each) => roleOf(each) === 'gain' && (named !== undefined || rest.length > 1),
  );
  const lists = rest.filter(
    (each) => !gains.includes(each) && !each.standing && roleOf(each) !== 'lengths',
  );
  const unused = lists.filter((each) =>
    named ? true : matrices.length > 0 && !matrices.includes(each),
  );
  if (unused.length > 0) {
    throw new InputError(
      `Beside the filter, the file has ${namesOf(unused, 'and') || 'values without a name'}, of no known use. Remove them, or pick the sections with --variable.`,
    );
  }
  if (named) return withGainsApplied(sectionsOfPairs(named, rule), gains, warn);

  const own = matrices.length > 0 ? matrices : lists;
  if (own.some(({ name = '' }) => /^(z|p|zeros|poles)$/i.test(name))) {
    throw new InputError(
      'The file holds zeros and poles. Convert them with zpk2sos in SciPy, or zp2sos in MATLAB.',
    );
  }
  const [first] = own;
  if (first?.fraction !== undefined && own.length === 1 && options.iir !== 'sos') {
    return withGainsApplied(sectionsOfWords(first, first.fraction, variables), gains, warn);
  }
  warnOfUnknownHeading(own, 'b0, b1, b2, a0, a1, a2', warn);
  const rows = rowsInPlace(own, options, warn).map((row) => row.map(Number));
  const picked = options.set === undefined ? rows : rows.slice(options.set, options.set + 1);
  if (picked.length === 0)
    throw new InputError(
      `--set is ${options.set}, but the file has ${plural(rows.length, 'row')}, from 0.`,
      'set',
    );
  return withGainsApplied(sectionsOfRows(picked, rule), gains, warn);
}
