import { at, InputError, listed, quoted, times } from '@tapwright/core';
import type { MatrixShape, Warn } from '@tapwright/core';
import { plainName } from '../text/names.js';
import type { Value } from '../text/numbers.js';
import { counterColumnOf, isVector, namedColumns, namedRows, namesOf } from '../variables/lists.js';
import { valuesOf } from '../variables/types.js';
import type { Variable } from '../variables/types.js';
import { warnOfPlaces } from './doubts.js';
import type { CoefficientFileOptions } from './options.js';
import { cutSets, setsOf, valuesIn } from './sets.js';

type Rows = readonly (readonly Value[])[];

function isAmong(names: readonly string[], { name = '' }: Variable): boolean {
  const bare = (text: string): string => plainName(text).replaceAll('_', '');
  return names.some((each) => bare(each) === bare(name));
}

/** The lists in the order of the names, if the file uses any of those. */
function inNamedOrder(
  variables: readonly Variable[],
  names: readonly (readonly string[])[],
  unused: readonly string[],
  warn: Warn,
): Value[][] | undefined {
  const [table] = variables;
  const ways =
    variables.length === 1 && table
      ? [namedColumns(table), namedRows(table), variables]
      : [variables];
  const known = [...names.flat(), ...unused];
  const lists = ways.find(
    (way) =>
      way.some((each) => isAmong(known, each)) &&
      way.every(isVector) &&
      (way !== variables || way.length > 1 || !isAmong(at(names, 0), at(way, 0))),
  );
  if (!lists) return undefined;
  const ours = listed(
    names.map((each) => at(each, 0)),
    'and',
  );
  const unknown = lists.find((each) => !isAmong(known, each));
  // A name that is not known does no harm where all the others are in their places.
  const isInPlace = (list: Variable, place: number): boolean =>
    isAmong(names[place] ?? [], list) || !isAmong(known, list);
  if (unknown && lists.length === names.length && lists.every(isInPlace)) {
    warn(
      `${quoted(unknown.name ?? '')} was taken for ${at(at(names, lists.indexOf(unknown)), 0)}, by its place.`,
    );
    return lists.map(valuesOf);
  }
  if (unknown) {
    throw new InputError(
      `The file names ${quoted(unknown.name ?? '')}, but only ${ours} are known, in any order. Rename or remove it.`,
    );
  }
  const found = names.map((aliases) => lists.filter((each) => isAmong(aliases, each)));
  const count = found.findLastIndex(({ length }) => length > 0) + 1;
  const spare = lists.filter((each) => isAmong(unused, each));
  const faulty = found.findIndex(
    ({ length }, index) => length > 1 || (length === 0 && (index < count || spare.length > 0)),
  );
  if (faulty >= 0) {
    const fault = at(found, faulty).length > 1 ? 'more than once' : 'nowhere';
    throw new InputError(
      `The file names ${namesOf(lists, 'and')}, but has ${at(at(names, faulty), 0)} ${fault}. Give ${ours} once each.`,
    );
  }
  if (spare.length > 0)
    warn(`Only ${ours} were read, as ${namesOf(spare, 'and')} follow from them.`);
  return found.slice(0, count).map((each) => valuesOf(at(each, 0)));
}

function asRows(columns: Rows, names: readonly (readonly string[])[]): Rows {
  const { length } = at(columns, 0);
  const short = names.findIndex((_, column) => columns[column]?.length !== length);
  if (short >= 0) {
    throw new InputError(
      `The column ${at(at(names, short), 0)} is missing, or has an empty cell. Give each row a value in it.`,
    );
  }
  return times(length, (row) => columns.map((values) => at(values, row)));
}

function withoutCounter(table: Variable): Variable {
  if (counterColumnOf(table) === undefined) return table;
  return { ...table, rows: table.rows.map((cells) => cells.slice(1)) };
}

/** The rows as they stand in the file. */
export function rowsInPlace(
  variables: readonly Variable[],
  options: CoefficientFileOptions,
  warn: Warn,
): Rows {
  const isPicked = options.set !== undefined;
  const mayBeList = ({ rowsAre, rows }: Variable): boolean =>
    rowsAre === 'lines' && (options.sets ?? rows.length) !== rows.length;
  if (variables.length > 1 && !isPicked) {
    if (!variables.every(isVector) || variables.some(({ isScalar }) => isScalar)) {
      throw new InputError(
        `The file holds ${namesOf(variables, 'and') || 'several variables'}. Pick the matrix with --variable.`,
        'variable',
      );
    }
    warn(
      `${namesOf(variables, 'and')} were read as the rows of one matrix, in that order. --variable picks one.`,
    );
  }
  const sets = variables.flatMap((variable) => {
    const layout =
      options.layout ??
      (mayBeList(variable) || (variables.length > 1 && !isPicked) ? 'list' : 'rows');
    if (layout === 'rows') warnOfPlaces(variable, layout, warn);
    return setsOf(withoutCounter(variable), layout);
  });
  return cutSets(sets, options).map(valuesIn);
}

export function warnOfUnknownHeading([table]: readonly Variable[], ours: string, warn: Warn): void {
  if (
    !table?.columnNames ||
    table.areNamesLoose ||
    isVector({ ...table, rows: [...table.rows, []] })
  )
    return;
  warn(
    `The heading ${quoted(table.columnNames.join(', '))} has no name that is known, so the columns were taken in the order ${ours}.`,
  );
}

/** A matrix, with its rows or columns in the kernel's order wherever the file names them. */
export function matrixOf(
  variables: readonly Variable[],
  shape: MatrixShape,
  options: CoefficientFileOptions,
  warn: Warn,
): Rows {
  const { rows, columns, unused = [] } = shape;
  const names = rows ?? columns;
  const isCut = (options.set ?? options.sets ?? options.skip ?? options.variable) !== undefined;
  const named = names && !isCut ? inNamedOrder(variables, names, unused, warn) : undefined;
  const [table] = variables;
  if (named && rows && table) warnOfPlaces(table, table.columnNames ? 'columns' : 'rows', warn);
  if (named) return columns ? asRows(named, columns) : named;
  if (columns) warnOfUnknownHeading(variables, columns.map(([name]) => name).join(', '), warn);
  return rowsInPlace(variables, options, warn);
}
