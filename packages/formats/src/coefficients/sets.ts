import { at, chunks, InputError, plural, times } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { isWhole } from '../text/numbers.js';
import type { Value } from '../text/numbers.js';
import { filledCells } from '../text/table.js';
import { columnOf, counterColumnOf, widthOf } from '../variables/lists.js';
import type { Contents, Variable } from '../variables/types.js';
import type { CoefficientFileOptions } from './options.js';

/** One filter of a file, or one row of a matrix. */
export interface ValueSet {
  readonly values: readonly Value[];
  readonly name?: string;
  /** Set if it is used only when it is picked, as a sample rate or a column of row numbers. */
  readonly isIncidental?: boolean;
  /** Thrown if it is used. */
  readonly fault?: InputError;
}

type Layout = CoefficientFileOptions['layout'];

const MOST_SETS_LISTED = 6;

/** Makes sets of a variable's cells. Unless told, it takes filters to lie along the longer side. */
export function setsOf(variable: Variable, given: Layout): ValueSet[] {
  const { name, rowsAre, standing, fault } = variable;
  const rows = variable.rows.map(filledCells);
  const longest = widthOf({ rows });
  const isIncidental = standing === 'incidental';
  const usual =
    rowsAre === 'rows' || (rows.length > 1 && longest >= rows.length) ? 'rows' : 'columns';
  const isList = rows.length <= 1 || rowsAre === 'lines' || (longest === 1 && rowsAre !== 'rows');
  const layout = given ?? (isList ? 'list' : usual);
  if (layout === 'list' || fault) return [{ values: rows.flat(), name, isIncidental, fault }];
  if (layout === 'rows') {
    const nameOf = (row: number): string | undefined => {
      if (rows.length === 1 && name) return name;
      return name === undefined ? `row ${row + 1}` : `${name}[${row}]`;
    };
    return rows.map((values, row) => ({ values, name: nameOf(row), isIncidental }));
  }
  const counter = counterColumnOf(variable);
  return times(widthOf(variable), (column) => ({
    values: columnOf(variable, column),
    name: `column ${column + 1}${name === undefined ? '' : ` of ${name}`}`,
    isIncidental: isIncidental || column === counter,
  })).filter(({ values }) => values.length > 0);
}

/** Applies `--skip` and `--sets`. */
export function cutSets(
  whole: readonly ValueSet[],
  { skip = 0, sets: count }: CoefficientFileOptions,
): ValueSet[] {
  const sets = whole.map((set) => ({ ...set, values: set.values.slice(skip) }));
  if (sets.every(({ values }) => values.length === 0)) {
    const cause = skip > 0 ? ` after --skip ${skip}` : '';
    throw (
      sets.find(({ fault }) => fault)?.fault ??
      new InputError(`There are no coefficients${cause}. Check that it is the right file.`)
    );
  }
  if (count === undefined || count === sets.length) return sets;
  const filters = sets.filter(({ isIncidental }) => !isIncidental);
  if (filters.length !== 1) {
    throw new InputError(
      `--sets is ${count}, but the file has ${sets.length}. Leave it out.`,
      'sets',
    );
  }
  const { values } = at(filters, 0);
  if (values.length % count !== 0) {
    throw new InputError(
      `--sets is ${count}, but ${values.length} values make no ${count} sets of equal length.`,
      'sets',
    );
  }
  return chunks(values, values.length / count).map((part) => ({ values: part }));
}

export function choicesAmong(sets: readonly ValueSet[]): string {
  const shown = sets.slice(0, MOST_SETS_LISTED).map(({ name, values, fault }, index) => {
    const facts = [name, fault ? 'unusable' : plural(values.length, 'value')];
    return `--set ${index} (${facts.filter(Boolean).join(', ')})`;
  });
  return shown.join(', ') + (sets.length > shown.length ? ` up to --set ${sets.length - 1}` : '');
}

function otherReadingsOf({ variables }: Contents): string {
  const tables = variables.filter(
    ({ rows, rowsAre, standing }) => rows.length > 1 && !rowsAre && !standing,
  );
  const [table] = tables;
  if (!table) return '';
  const isPairs = table.rows.every((cells) => filledCells(cells).length <= 2);
  const [, second] =
    isPairs && table.rows.length > 2
      ? filledCells(at(table.rows, 0))
      : table.rows.map((cells) => filledCells(cells)[0]);
  const iir =
    second === 1 && (isPairs || table.rows.length === 2)
      ? ' If they are the b and a of an IIR filter, use --iir ba.'
      : '';
  return `${iir} If it is one long list, use --layout list${isPairs ? '; if its commas are decimal marks, --decimal comma.' : '.'}`;
}

/** The index of the set that is meant. */
export function pickSet(
  contents: Contents,
  sets: readonly ValueSet[],
  wanted: number | undefined,
  warn: Warn,
): number {
  if (wanted !== undefined) {
    if (wanted < sets.length) return wanted;
    const advice =
      sets.length === 1
        ? 'If several are joined in it, say how many with --sets.'
        : `Use ${choicesAmong(sets)}.`;
    throw new InputError(
      `--set is ${wanted}, but the file has ${plural(sets.length, 'set')}. ${advice}`,
      'set',
    );
  }
  const filters = sets.filter(({ isIncidental }) => !isIncidental);
  if (sets.length === 1 || filters.length === 1) return sets.indexOf(filters[0] ?? at(sets, 0));
  const holds = `The file holds ${sets.length} sets of values`;
  if (!contents.firstByDefault) {
    throw new InputError(
      `${holds}. Pick one: ${choicesAmong(sets)}.${otherReadingsOf(contents)}`,
      'set',
    );
  }
  warn(`${holds}, and the first was used. The choices are ${choicesAmong(sets)}.`);
  return 0;
}

export function valuesIn({ values, fault }: ValueSet): readonly Value[] {
  if (fault) throw fault;
  return values;
}

export function refuseLeadingCount(values: readonly Value[]): void {
  const rest = values.slice(1);
  if (values[0] !== rest.length || rest.length < 2 || rest.every(isWhole)) return;
  throw new InputError(
    `The first value, ${rest.length}, equals the number of values after it, so it may be a ` +
      'count. Use --skip 1 to leave it out, or --skip 0 to keep it as a coefficient.',
    'skip',
  );
}

export function counted({ variables }: Contents): Variable[] {
  return variables.filter(({ standing }) => standing !== 'aside');
}

export function allSets(contents: Contents, options: CoefficientFileOptions): ValueSet[] {
  const variables = counted(contents);
  const joined =
    options.layout === 'list' &&
    variables.length > 1 &&
    variables.every(({ rowsAre, fault }) => rowsAre !== 'rows' && !fault);
  const tables = joined
    ? [{ rows: variables.filter(({ standing }) => !standing).flatMap(({ rows }) => rows) }]
    : variables;
  return tables.flatMap((variable) => setsOf(variable, options.layout));
}
