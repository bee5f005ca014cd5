import { at, chunks, InputError, plural } from '@tapwright/core';
import { requireSize } from '../source.js';
import type { ByteSource } from '../source.js';
import { linesOf } from '../text/decode.js';
import { jsonRows } from '../text/json.js';
import type { Value } from '../text/numbers.js';
import { filledCells, peek, readRows } from '../text/table.js';
import type { TableOptions } from '../text/table.js';
import { BLOCK_VALUES } from './types.js';
import type { ByteSink, SampleLayout, SampleOptions, Samples, SampleWriter } from './types.js';

/** JSON is parsed whole, unlike the other formats. */
const MOST_JSON_BYTES = 64 * 2 ** 20;
const ROWS_TO_SNIFF = 100;

function ragged(where: string, count: number, columns: number): InputError {
  return new InputError(
    `${where} has ${plural(count, 'value')}, but others have ${columns}. Make the rows equally ` +
      'long. If commas are decimal marks, use --decimal comma.',
  );
}

/** Text or CSV with a row for each sample. A file of one row is a list of samples. */
export function readTextSamples(
  source: ByteSource,
  options: TableOptions & SampleOptions,
): Samples {
  const { head, all } = peek(readRows(linesOf(source), options), ROWS_TO_SNIFF);
  const firstRows = head.map(filledCells);
  if (head.length === 1) {
    return { format: 'text', columns: 1, blocks: chunks(at(firstRows, 0), BLOCK_VALUES) };
  }

  const columns = Math.max(...firstRows.map(({ length }) => length));
  function* rows(): Generator<Value[]> {
    for (const row of all) yield filledCells(row);
  }
  if (options.keepRows && columns > 1)
    return { format: 'text', columns: 1, blocksAreRows: true, blocks: rows() };

  function* blocks(): Generator<Value[]> {
    let block: Value[] = [];
    for (const row of all) {
      const values = filledCells(row);
      if (values.length !== columns) throw ragged(`Line ${row.line}`, values.length, columns);
      for (const value of values) block.push(value);
      if (block.length < BLOCK_VALUES) continue;
      yield block;
      block = [];
    }
    yield block;
  }
  return { format: 'text', columns, blocks: blocks() };
}

export function readJsonSamples(source: ByteSource, { keepRows }: SampleOptions): Samples {
  requireSize(source, MOST_JSON_BYTES, 'Save long signals as .npy, WAV or text.');
  const rows = jsonRows(source);
  if (keepRows && rows.length > 1 && rows.some((row) => row.length > 1)) {
    return { format: 'JSON', columns: 1, blocksAreRows: true, blocks: rows };
  }
  const { length } = at(rows, 0);
  const odd = rows.findIndex((row) => row.length !== length);
  if (odd >= 0) throw ragged(`Row ${odd}`, at(rows, odd).length, length);
  const columns = rows.length > 1 ? Math.max(length, 1) : 1;
  const blocks = chunks(rows.flat(), columns * Math.ceil(BLOCK_VALUES / columns));
  return { format: 'JSON', columns, blocks };
}

export function textWriter(
  sink: ByteSink,
  { columns }: SampleLayout,
  separator: string,
): SampleWriter {
  return {
    write(values) {
      const lines = chunks(values, columns ?? Math.max(1, values.length)).map(
        (row) => `${row.join(separator)}\n`,
      );
      sink.append(lines.join(''));
    },
    finish: () => undefined,
  };
}

/** `{ "values": [...] }`, with every digit of long integers. */
export function jsonWriter(sink: ByteSink, { columns, nested }: SampleLayout): SampleWriter {
  let separator = '';
  sink.append('{\n  "values": [');
  return {
    write(values) {
      if (values.length === 0) return;
      const rows = chunks(values, columns ?? Math.max(1, values.length)).map((row) =>
        row.join(', '),
      );
      const items = rows.map((row) => `\n    ${nested ? `[${row}]` : row}`);
      sink.append(separator + items.join(','));
      separator = ',';
    },
    finish: () => sink.append('\n  ]\n}\n'),
  };
}
