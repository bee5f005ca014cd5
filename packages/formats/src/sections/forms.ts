import { at, chunks, InputError, listed, times } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { isStable, sectionsOfPolynomials } from './polynomials.js';
import type { Section } from './polynomials.js';

/** The ways to write an IIR filter, as `--iir` names them. */
export type Form = 'sos' | 'cmsis' | 'ba';

/** What settles the form. */
export interface FormRule {
  readonly given?: Form;
  /** Set if the file is for a tool that adds a1 and a2. */
  readonly addsFeedback?: boolean;
  readonly warn: Warn;
}

type Rows = readonly (readonly number[])[];

const MEANINGS: Readonly<Record<Form, string>> = {
  sos: 'sections whose a1 and a2 are subtracted, as in SciPy and MATLAB',
  cmsis: 'sections whose a1 and a2 are added, as in CMSIS, REW and miniDSP',
  ba: 'the lists b and a',
};

export function withFeedbackAdded(sections: readonly Section[]): Section[] {
  return sections.map((section) =>
    section.map((value, column) => (column > 3 ? 0 - value : value)),
  );
}

function attempt(read: () => Section[]): Section[] | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Sections whose file has no a0, and so leaves the sign of a1 and a2 open. They may be b and a instead. */
export function settleSigns(
  sections: readonly Section[],
  rule: FormRule,
  polynomials?: () => Section[],
): Section[] {
  const { given, addsFeedback, warn } = rule;
  const added = withFeedbackAdded(sections);
  if (given) return given === 'cmsis' ? added : [...sections];
  if (addsFeedback || sections.every((section) => !section.slice(4).some(Boolean))) return added;
  const readings = { sos: [...sections], cmsis: added, ba: polynomials && attempt(polynomials) };
  const stable = (['sos', 'cmsis', 'ba'] as const).filter((form) =>
    readings[form]?.every(isStable),
  );
  const [only] = stable;
  if (only && stable.length === 1) {
    warn(
      `The file is without a0, and was read as ${MEANINGS[only]}, as no other reading is stable. --iir ${only} says so.`,
    );
    return readings[only] ?? [];
  }
  const forms = stable.length > 0 ? stable : (['sos', 'cmsis'] as const);
  throw new InputError(
    `The sections are without a0, so the signs of a1 and a2 are open, and ${stable.length > 0 ? 'several readings are' : 'no reading is'} stable. ` +
      `Use ${listed(
        forms.map((form) => `--iir ${form} for ${MEANINGS[form]}`),
        'or',
      )}.`,
    'iir',
  );
}

function columnsOf(rows: Rows): Rows {
  return times(rows[0]?.length ?? 0, (column) => rows.flatMap((row) => row[column] ?? []));
}

function fromPolynomials([b = [], a = []]: Rows, { given, warn }: FormRule): Section[] {
  if (!given && a[0] !== 1)
    warn(
      `The two lists were read as b and then a, though a starts with ${a[0]}, not 1. --iir ba says so.`,
    );
  return sectionsOfPolynomials(b, a);
}

/** b and a of the fifth order are two rows of six too. There, a starts with 1, and no a0 is 1. */
function arePolynomials(rows: Rows): boolean {
  const [first, second] = rows;
  return (
    rows.length === 2 &&
    second?.[0] === 1 &&
    first?.[3] !== 1 &&
    second[3] !== 1 &&
    first?.[3] !== second[3]
  );
}

/** One list holds sections one after another. With thirty values, only a0 = 1 tells six from five. */
function cutList(values: readonly number[]): Rows {
  const sixes = chunks(values, 6);
  const areSixes =
    values.length % 6 === 0 && (values.length % 5 !== 0 || sixes.every((row) => row[3] === 1));
  if (areSixes) return sixes;
  return values.length % 5 === 0 ? chunks(values, 5) : [values];
}

/** The sections in rows that have no names. Rows that make none are left for the kernel to refuse. */
export function sectionsOfRows(written: Rows, rule: FormRule): Section[] {
  const { given, warn } = rule;
  const isList = written.length === 1 || written.every(({ length }) => length === 1);
  const rows = isList ? cutList(written.flat()) : written;
  const allHave = (count: number): boolean => rows.every(({ length }) => length === count);
  const isTwoColumns =
    rows.length > 2 && at(rows, 0).length === 2 && rows.every(({ length }) => length <= 2);
  const pair = isTwoColumns ? columnsOf(rows) : rows;
  if (given === 'ba') {
    if (pair.length === 2 && !isList) return fromPolynomials(pair, rule);
    throw new InputError(
      `--iir ba needs two rows or two columns, but the file has ${written.length} x ${at(written, 0).length} values.`,
      'iir',
    );
  }
  if (allHave(5)) {
    const mayBePolynomials = !isList && rows.length === 2 && at(rows, 1)[0] === 1;
    const sections = rows.map((row) => [...row.slice(0, 3), 1, ...row.slice(3)]);
    return settleSigns(
      sections,
      rule,
      mayBePolynomials ? () => fromPolynomials(rows, rule) : undefined,
    );
  }
  if (allHave(6)) {
    if (given || isList || !arePolynomials(rows))
      return given === 'cmsis' ? withFeedbackAdded(rows) : [...rows];
    warn(
      'The two rows were read as b and a, as neither has a0 = 1. --iir sos reads them as sections.',
    );
    return fromPolynomials(rows, rule);
  }
  const columns = columnsOf(rows);
  if (rows.length === 6 && allHave(columns.length) && at(rows, 3).every((a0) => a0 === 1))
    return sectionsOfRows(columns.length > 1 ? columns : [columns.flat()], rule);
  // A section beside a shorter row has more likely lost a value.
  const isFaultySection = pair.some((row) => row.length === 6 && row[3] === 1);
  return pair.length === 2 && !given && !isFaultySection ? fromPolynomials(pair, rule) : [...rows];
}
