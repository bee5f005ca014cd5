import { InputError } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { encodeNumbers } from '../binary/encode-numbers.js';
import type { Encoding } from '../binary/encoding.js';
import { NPY_MAGIC, npyVariable } from '../binary/npy.js';
import type { ByteSource } from '../source.js';
import { arraySamples } from './arrays.js';
import { tooWide, widestIn } from './containers.js';
import type { ByteSink, SampleLayout, SampleOptions, Samples, SampleWriter } from './types.js';

export { isNpy } from '../binary/npy.js';

const WRITTEN_HEADER_BYTES = 128;
const DOUBLES: Encoding = { kind: 'float', bytes: 8, littleEndian: true };
const INTEGERS: Encoding = { kind: 'signed', bytes: 8, littleEndian: true };

export function readNpy(
  source: ByteSource,
  options: SampleOptions = {},
  warn: Warn = () => undefined,
): Samples {
  return arraySamples(npyVariable(source, warn), 'NumPy', options);
}

function typeFor(layout: SampleLayout): '<c16' | '<f8' | '<u8' | '<i8' {
  const { width, signed, isReal, isComplex, columns = 1, warn } = layout;
  if (isComplex && columns % 2 === 0) {
    const most = widestIn(DOUBLES, layout);
    if (isReal || width <= most) return '<c16';
    warn?.(
      `Results have ${width} bits, and complex128 holds ${most}, so I and Q are columns of integers.`,
    );
  }
  if (isReal) return '<f8';
  return !signed && width === 64 ? '<u8' : '<i8';
}

/** Writes 64-bit numbers, so that later arithmetic in NumPy has room. */
export function npyWriter(sink: ByteSink, layout: SampleLayout): SampleWriter {
  let columns = layout.columns ?? 1;
  if (layout.width > 64) throw tooWide('.npy', layout.width, 64);
  const type = typeFor(layout);
  const encoding = type === '<c16' || type === '<f8' ? DOUBLES : INTEGERS;
  let count = 0;
  const header = (): Uint8Array => {
    const [rows, elements] = [count / columns, type === '<c16' ? columns / 2 : columns];
    const shape = elements === 1 ? `${rows},` : `${rows}, ${elements}`;
    const length = WRITTEN_HEADER_BYTES - 10;
    const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape}), }`;
    const text = `${NPY_MAGIC}\x01\x00${String.fromCharCode(length)}\x00${fields.padEnd(length - 1)}\n`;
    return Uint8Array.from(text, (character) => character.charCodeAt(0));
  };
  sink.append(header());
  return {
    write(values) {
      if (layout.columns === undefined && count === 0) columns = values.length;
      if (layout.columns === undefined && values.length !== columns) {
        throw new InputError(
          'The frames differ in length, which a .npy file cannot hold. Write .csv or .json.',
          'output',
        );
      }
      count += values.length;
      sink.append(encodeNumbers(values, encoding));
    },
    finish: () => sink.rewriteStart(header()),
  };
}
