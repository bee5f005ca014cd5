import { InputError } from '@tapwright/core';
import { latin1, partOf, viewOf } from '../source.js';
import type { ByteSource } from '../source.js';
import type { Value } from '../text/numbers.js';
import { adler32 } from './checksums.js';
import { isBinary } from './content.js';
import { COMPRESSED, damaged, Elements, MATRIX, TAG_BYTES } from './mat-elements.js';
import { inflateUpTo, Unpacker } from './unpacker.js';
import { elementsIn, EMPTY, interleaved, requireFewVariables, TEXT } from './variables.js';
import type { StoredArray, Variable } from './variables.js';

const HEADER_BYTES = 128;
/** The header ends in a version and a mark of the byte order. */
const VERSION_5 = { littleEndian: '\0\x01IM', bigEndian: '\x01\0MI' };
const VERSION_7_3 = ['\0\x02IM', '\x02\0MI'];
const ZLIB = { headerBytes: 2, checksumBytes: 4 };

const COMPLEX_FLAG = 0x800;
const CLASS = { struct: 2, firstNumeric: 6, lastNumeric: 15, opaque: 17 };
const OTHER_CLASSES: Readonly<Record<number, string>> = {
  1: 'a cell array',
  2: 'an array of structs',
  3: 'an object',
  4: TEXT,
  5: 'a sparse matrix',
  16: 'a function',
  18: 'an object',
};
const DEEPEST_STRUCT = 8;

function versionOf(source: ByteSource): string {
  return latin1(source, HEADER_BYTES - 4, 4);
}

/** Whether the file has the header that MAT-files have had since version 5. */
export function hasMatHeader(source: ByteSource): boolean {
  if (/^MATLAB \d\.\d MAT-file/.test(latin1(source, 0, 20))) return true;
  const isVersion5 = Object.values(VERSION_5).includes(versionOf(source));
  return isVersion5 && /^[ -~]{16}$/.test(latin1(source, 0, 16));
}

/** Text in a .mat file, as `save -ascii` and Octave write it, does not count. */
export function isMat(source: ByteSource, extension: string): boolean {
  if (hasMatHeader(source)) return true;
  return extension === 'mat' && (latin1(source, 0, 6) === 'MATLAB' || isBinary(source));
}

/** Version 4 has no mark, but starts with a type code of four decimal digits. */
function isVersion4(source: ByteSource): boolean {
  const start = viewOf(source.read(0, 20));
  const isTypeCode = (littleEndian: boolean): boolean => start.getUint32(0, littleEndian) < 5000;
  return start.byteLength === 20 && (isTypeCode(true) || isTypeCode(false));
}

function requireVersion5(source: ByteSource): void {
  const refuse = (what: string): InputError =>
    new InputError(
      `The file is ${what}, but only versions 5 to 7 can be read. Save it again with save -v7.`,
    );
  if (!hasMatHeader(source))
    throw refuse(isVersion4(source) ? 'a MAT-file of version 4' : 'no known kind of MAT-file');
  if (VERSION_7_3.includes(versionOf(source))) throw refuse('a MAT-file of version 7.3 (HDF5)');
  if (!Object.values(VERSION_5).includes(versionOf(source))) throw damaged();
}

function nameIn(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes).split('\0', 1).join('');
}

/** All real parts come first, and then all imaginary ones. */
function numericArray(
  parts: Elements,
  name: string,
  shape: number[],
  isComplex: boolean,
): StoredArray {
  const nextPart = (): StoredArray['read'] => {
    const { count, read } = parts.numbers();
    if (count !== elementsIn(shape)) throw damaged();
    return read;
  };
  const readReal = nextPart();
  // Finding the imaginary parts unpacks the array, so that waits.
  let readImaginary: StoredArray['read'] | undefined;
  const readComplex = (first: number, count: number): Value[] => {
    readImaginary ??= nextPart();
    return interleaved([readReal(first, count), readImaginary(first, count)]);
  };
  return { name, shape, isComplex, isColumnMajor: true, read: isComplex ? readComplex : readReal };
}

function* structFields(parts: Elements, path: readonly string[]): Generator<Variable> {
  const [nameBytes = 0] = parts.sizes();
  const names = parts.label();
  for (let start = 0; start < names.length; start += nameBytes) {
    const field = [...path, nameIn(names.subarray(start, start + nameBytes))];
    const { type, data } = parts.next();
    if (type !== MATRIX || nameBytes === 0) throw damaged();
    if (data.size === 0) yield { name: field.join('.'), unusable: EMPTY };
    else yield* variablesIn(parts.inside(data), field);
  }
}

/** An array, or the fields of a struct. A field has no name of its own, and is given its path. */
function* variablesIn(parts: Elements, field?: readonly string[]): Generator<Variable> {
  const [flags = 0] = parts.sizes();
  const kind = flags & 0xff;
  const shape = kind === CLASS.opaque ? [] : parts.sizes();
  const ownName = nameIn(parts.label());
  const path = field ?? [ownName];
  const name = path.join('.');
  // MATLAB keeps the insides of objects in an array without a name.
  if (name === '') return;

  if (kind === CLASS.opaque) yield { name, unusable: 'an object' };
  else if (shape.includes(0)) yield { name, unusable: EMPTY };
  else if (kind >= CLASS.firstNumeric && kind <= CLASS.lastNumeric)
    yield numericArray(parts, name, shape, (flags & COMPLEX_FLAG) !== 0);
  else if (kind === CLASS.struct && elementsIn(shape) === 1) {
    if (path.length > DEEPEST_STRUCT) yield { name, unusable: 'a struct within too many others' };
    else yield* structFields(parts, path);
  } else {
    const unusable = OTHER_CLASSES[kind];
    if (unusable === undefined) throw damaged();
    yield { name, unusable };
  }
}

/** The one element, tag and all, that a compressed element holds as a zlib stream. */
function unpacked(data: ByteSource, littleEndian: boolean, unpacker: Unpacker): ByteSource {
  const end = data.size - ZLIB.checksumBytes;
  if (end <= ZLIB.headerBytes) throw damaged();
  const packed = partOf(data, ZLIB.headerBytes, end - ZLIB.headerBytes);
  const checksum = viewOf(data.read(end, ZLIB.checksumBytes)).getUint32(0);
  const tag = viewOf(inflateUpTo(packed, TAG_BYTES));
  if (tag.byteLength < TAG_BYTES) throw damaged();
  const size = TAG_BYTES + tag.getUint32(4, littleEndian);
  return unpacker.open(packed, size, (bytes) => adler32(bytes) === checksum);
}

/** The variables of a MAT-file of version 5 to 7, in its order. A struct's fields are `s.field`. */
export function matVariables(source: ByteSource): Variable[] {
  requireVersion5(source);
  const littleEndian = versionOf(source) === VERSION_5.littleEndian;
  const file = new Elements(partOf(source, HEADER_BYTES, source.size - HEADER_BYTES), littleEndian);
  const unpacker = new Unpacker('Save it with save -v6, which does not compress.');
  const variables: Variable[] = [];
  for (let elements = 1; !file.isAtEnd; elements++) {
    requireFewVariables(elements);
    const stored = file.next();
    const { type, data } =
      stored.type === COMPRESSED
        ? file.inside(unpacked(stored.data, littleEndian, unpacker)).next()
        : stored;
    if (type !== MATRIX) throw damaged();
    for (const variable of variablesIn(file.inside(data)))
      requireFewVariables(variables.push(variable));
  }
  return variables;
}
