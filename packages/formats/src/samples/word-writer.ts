import { chunks } from '@tapwright/core';
import type { Value } from '../text/numbers.js';
import { hasFractions } from './containers.js';
import type { ByteSink, SampleLayout, SampleWriter } from './types.js';

const WIDEST_IN_A_NUMBER = 53;

/** Words for `$readmemh` or `$readmemb`: two's complement at the results' width, a row to a line. */
export function wordWriter(sink: ByteSink, layout: SampleLayout, radix: 2 | 16): SampleWriter {
  const { width, columns } = layout;
  if (layout.isReal) throw hasFractions(radix === 2 ? 'binary' : 'hex');
  const digits = Math.ceil(width / Math.log2(radix));
  const modulus = 2 ** width;
  const wordOf = (value: Value): Value => {
    if (typeof value === 'bigint' || width > WIDEST_IN_A_NUMBER)
      return BigInt.asUintN(width, BigInt(value));
    return value < 0 ? value + modulus : value;
  };
  return {
    write(values) {
      if (values.length === 0) return;
      const words = values.map((value) => wordOf(value).toString(radix).padStart(digits, '0'));
      const lines =
        columns === 1 ? words : chunks(words, columns ?? words.length).map((row) => row.join(' '));
      sink.append(`${lines.join('\n')}\n`);
    },
    finish: () => undefined,
  };
}
