import { InputError } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { storedTables } from '../binary/stored-tables.js';
import type { StoredTable } from '../binary/tables.js';
import type { ByteSource } from '../source.js';
import type { Contents, Variable } from './types.js';

interface Limit {
  readonly most: number;
  readonly tooMany: () => InputError;
}

function variableOf(table: StoredTable, { most, tooMany }: Limit): Variable {
  const { name, unusable, count } = table;
  if (unusable !== undefined) {
    const fault = new InputError(
      `${name ?? 'The array'} is ${unusable}, but only real numbers can be used. Save those as a list or a table.`,
    );
    return {
      name,
      rows: [],
      fault,
      standing: /complex|dimension/.test(unusable) || name === undefined ? undefined : 'aside',
    };
  }
  if (count > most) return { name, rows: [], fault: tooMany() };
  return { name, rows: table.rows(), isScalar: name !== undefined && count === 1 };
}

/** The variables of a binary file, if it is one that is known. */
export function readStored(source: ByteSource, limit: Limit, warn: Warn): Contents | undefined {
  const stored = storedTables(source, warn);
  if (!stored) return undefined;
  const variables = stored.tables.map((table) => variableOf(table, limit));
  const usable = variables.some(({ standing }) => !standing)
    ? variables
    : variables.map((each) => ({ ...each, standing: undefined }));
  return { format: stored.format, variables: usable, stated: { coeffFrac: stored.fraction } };
}
