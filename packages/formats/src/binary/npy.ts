import { InputError, plural, quoted } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { latin1, partOf, viewOf } from '../source.js';
import type { ByteSource } from '../source.js';
import type { Encoding } from './encoding.js';
import { readNumbers } from './read-numbers.js';
import { elementsIn, EMPTY, TEXT } from './variables.js';
import type { Variable } from './variables.js';

export const NPY_MAGIC = '\x93NUMPY';
const KINDS = { b: 'unsigned', i: 'signed', u: 'unsigned', f: 'float', c: 'float' } as const;
const NUMBER_TYPE = /^([<>|=])(?=(?:b1|[iu][1248]|f[248]|c8|c16)$)(.)(\d+)/;
const LONGEST_HEADER = 10_000;

export function isNpy(source: ByteSource): boolean {
  return latin1(source, 0, NPY_MAGIC.length) === NPY_MAGIC;
}

function damaged(): InputError {
  return new InputError('The .npy file is damaged or cut short. Save it again.');
}

function headerOf(source: ByteSource): { header: string; end: number } {
  const preamble = viewOf(source.read(0, 12));
  if (preamble.byteLength < 12 || !isNpy(source)) throw damaged();
  const isVersion1 = preamble.getUint8(6) === 1;
  const start = isVersion1 ? 10 : 12;
  const length = isVersion1 ? preamble.getUint16(8, true) : preamble.getUint32(8, true);
  return { header: latin1(source, start, Math.min(length, LONGEST_HEADER)), end: start + length };
}

export function npyVariable(source: ByteSource, warn: Warn): Variable {
  const { header, end } = headerOf(source);
  const sizes = /'shape'\s*:\s*\(([\d\s,L]*)\)/.exec(header)?.[1];
  const order = /'fortran_order'\s*:\s*(True|False)/.exec(header)?.[1];
  if (sizes === undefined || order === undefined) throw damaged();
  const shape = (sizes.match(/\d+/g) ?? []).map(Number);

  const type = /'descr'\s*:\s*'([^']*)'/.exec(header)?.[1] ?? 'structured';
  const [, byteOrder, kind, elementBytes] = NUMBER_TYPE.exec(type) ?? [];
  if (kind === undefined)
    return { unusable: /^.[SU]\d/.test(type) ? TEXT : `of type ${quoted(type)}` };
  if (shape.includes(0)) return { unusable: EMPTY };
  const parts = kind === 'c' ? 2 : 1;
  const encoding: Encoding = {
    kind: KINDS[kind as keyof typeof KINDS],
    bytes: Number(elementBytes) / parts,
    littleEndian: byteOrder !== '>',
  };

  const size = elementsIn(shape) * Number(elementBytes);
  const over = source.size - end - size;
  if (over < 0) throw damaged();
  if (over > 0) {
    warn(`The array is followed by ${plural(over, 'byte')}, left out. Save one array to a file.`);
  }
  const data = partOf(source, end, size);
  return {
    shape,
    isComplex: parts === 2,
    isColumnMajor: order === 'True',
    read: (first, count) => readNumbers(data, first * parts, count * parts, encoding),
  };
}
