import { at } from '@tapwright/core';
import { namesFactor, namesSetting, numbering } from '../text/names.js';
import { filledCells, readTable, withoutComment } from '../text/table.js';
import type { Row } from '../text/table.js';
import { statedFormat } from './stated.js';
import { scalarVariable } from './types.js';
import type { Contents, Reading, Variable } from './types.js';

/** A comment of one word names the row below it. */
const LABEL_ABOVE = /^\s*[#%]\s*(\p{L}\w*):?\s*$/u;

/** A comma that ends every line but the last continues one list. */
function isWrappedList(lines: readonly string[]): boolean {
  const continues = (line: string): boolean => /[^,\s]\s*,\s*$/.test(withoutComment(line));
  return lines.length > 1 && lines.slice(0, -1).every(continues) && !continues(at(lines, -1));
}

/** Text and CSV: a row, a column or a table. A value whose label tells its place or its use is a scalar. */
export function readPlain({ text, decimal, words, warn }: Reading): Contents {
  const lines = text.split('\n');
  const table = readTable(lines, { decimal, isDecimal: words === 'decimal', warn });
  const all = [...table.rows];
  const stems = new Set(table.heading?.map((name) => numbering(name)?.stem));
  if (all.length === 1 && stems.size === 1 && !stems.has(undefined) && !table.isHeadingComment) {
    const { cells, line } = at(all, 0);
    const valueUnder = (name: string, column: number): Variable[] =>
      filledCells([cells[column]]).map((value) => scalarVariable(name, value, line));
    return { format: 'text', variables: (table.heading ?? []).flatMap(valueUnder) };
  }
  const singles = all.filter(
    ({ label, cells }) => label !== undefined && filledCells(cells).length === 1,
  );
  const areNumbered = 2 * singles.filter(({ label = '' }) => numbering(label)).length > all.length;
  const isScalar = ({ label = '' }: Row): boolean =>
    areNumbered || namesSetting(label) || namesFactor(label);
  const scalars = new Set(singles.filter(isScalar));
  const rows = all.filter((row) => !scalars.has(row));
  const variables: Variable[] = [...scalars].map(({ label = '', cells, line }) =>
    scalarVariable(label, at(filledCells(cells), 0), line),
  );
  if (rows.length === 0) return { format: 'text', variables };

  const isWrapped = isWrappedList(rows.map(({ line }) => at(lines, line - 1)));
  const { line } = at(rows, 0);
  const main: Variable = {
    line,
    rows: rows.map(({ cells }) => cells),
    rowLines: rows.map((row) => row.line),
    rowNames: rows.map(
      ({ label, line: own }) => label ?? LABEL_ABOVE.exec(lines[own - 2] ?? '')?.[1],
    ),
    columnNames: table.heading,
    areNamesLoose: table.isHeadingComment,
    rowsAre: isWrapped ? 'lines' : undefined,
  };
  const before = variables.filter((scalar) => (scalar.line ?? 0) < line);
  return {
    format: 'text',
    variables: [...before, main, ...variables.slice(before.length)],
    stated: statedFormat(text).stated,
  };
}
