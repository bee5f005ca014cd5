import { chunks, times } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { extensionOf } from '../source.js';
import type { ByteSource } from '../source.js';
import { isMat, matVariables } from './mat.js';
import { isNpy, npyVariable } from './npy.js';
import { isNpz, npzVariables } from './npz.js';
import type { StoredTable, StoredTables } from './tables.js';
import { elementsIn, EMPTY, isArray, readRows, squeezed } from './variables.js';
import type { Variable } from './variables.js';
import { isWav, openSound } from './wav.js';

function unusableTable(name: string | undefined, unusable: string): StoredTable {
  return { name, unusable, count: 0, rows: () => [] };
}

function tableOf(variable: Variable): StoredTable {
  const { name } = variable;
  if (!isArray(variable)) return unusableTable(name, variable.unusable);
  if (variable.isComplex) return unusableTable(name, 'complex');
  const sides = squeezed(variable.shape);
  if (sides.length > 2) return unusableTable(name, `an array of ${sides.length} dimensions`);
  // A .npy of one dimension is a column, as a text file with a value on each line is.
  const columns =
    variable.shape.length < 2 && name === undefined
      ? 1
      : ((variable.shape.length > 2 ? sides : variable.shape).at(-1) ?? 1);
  return {
    name,
    count: elementsIn(sides),
    rows: () => chunks(readRows(variable, 0, sides[0] ?? 1), columns),
  };
}

function soundTables(source: ByteSource, warn: Warn): StoredTables {
  const { channels, rows, bits, read } = openSound(source, warn);
  const tables = times(channels, (channel): StoredTable => {
    const name = channels > 1 ? `channel ${channel}` : undefined;
    if (rows === 0) return unusableTable(name, EMPTY);
    return {
      name,
      count: rows,
      rows: () => [read(0, rows).filter((_, index) => index % channels === channel)],
    };
  });
  return { format: 'WAV', tables, fraction: bits === undefined ? undefined : bits - 1 };
}

/** The tables of a .npy, .npz, .mat or WAV file, or nothing if the file is none of these. */
export function storedTables(source: ByteSource, warn: Warn): StoredTables | undefined {
  if (isWav(source)) return soundTables(source, warn);
  if (isNpy(source)) return { format: 'NumPy .npy', tables: [tableOf(npyVariable(source, warn))] };
  if (isNpz(source))
    return { format: 'NumPy .npz', tables: npzVariables(source, warn).map(tableOf) };
  if (isMat(source, extensionOf(source.name)))
    return { format: 'MATLAB .mat', tables: matVariables(source).map(tableOf) };
  return undefined;
}
