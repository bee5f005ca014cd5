import { chunks } from '@tapwright/core';
import type { ByteSink, SampleLayout, SampleWriter } from './types.js';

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
