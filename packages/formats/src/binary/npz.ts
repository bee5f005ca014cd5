import { InputError } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import { latin1, partOf, viewOf } from '../source.js';
import type { ByteSource } from '../source.js';
import { crc32 } from './checksums.js';
import { npyVariable } from './npy.js';
import { Unpacker } from './unpacker.js';
import { requireFewVariables } from './variables.js';
import type { Variable } from './variables.js';

// The records of a zip archive, and where their fields are. fflate's own reader would need the
// whole archive in memory, and cannot be stopped at a limit.
const LOCAL = { magic: 'PK\x03\x04', bytes: 30, nameLength: 26, extraLength: 28 };
const ENTRY = {
  magic: 'PK\x01\x02',
  bytes: 46,
  method: 10,
  crc: 16,
  packedSize: 20,
  size: 24,
  nameLength: 28,
  extraLength: 30,
  commentLength: 32,
  start: 42,
};
const END = { magic: 'PK\x05\x06', bytes: 22, entries: 10, size: 12, start: 16 };
const LONGEST_COMMENT = 0xffff;
/** Stands for a size or place that needs the 64-bit form of zip. */
const TOO_LARGE = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];

/** A zip archive that starts with an array. Spreadsheets are zip archives too. */
export function isNpz(source: ByteSource): boolean {
  if (source.size < LOCAL.bytes || latin1(source, 0, 4) !== LOCAL.magic) return false;
  const length = recordAt(source, 0, LOCAL).getUint16(LOCAL.nameLength, true);
  return latin1(source, LOCAL.bytes + length - 4, 4) === '.npy';
}

function damaged(): InputError {
  return new InputError('The .npz file is damaged or cut short. Save it again.');
}

function recordAt(
  source: ByteSource,
  offset: number,
  { magic, bytes }: { magic: string; bytes: number },
): DataView {
  if (offset + bytes > source.size || latin1(source, offset, 4) !== magic) throw damaged();
  return viewOf(source.read(offset, bytes));
}

function sizeAt(record: DataView, offset: number): number {
  const size = record.getUint32(offset, true);
  if (size !== TOO_LARGE) return size;
  throw new InputError(
    'The .npz file is a Zip64 archive, as those over 2 GB are, which cannot be read. Save the array as .npy.',
  );
}

function nameAt(source: ByteSource, offset: number, length: number): string {
  return new TextDecoder().decode(source.read(offset, length));
}

function endRecord(source: ByteSource): DataView {
  const start = Math.max(0, source.size - END.bytes - LONGEST_COMMENT);
  const tail = new TextDecoder('latin1').decode(source.read(start, source.size - start));
  const place = tail.lastIndexOf(END.magic);
  if (place < 0) throw damaged();
  return recordAt(source, start + place, END);
}

function contentOf(
  source: ByteSource,
  file: string,
  entry: DataView,
  unpacker: Unpacker,
): ByteSource {
  const offset = sizeAt(entry, ENTRY.start);
  const local = recordAt(source, offset, LOCAL);
  const nameLength = local.getUint16(LOCAL.nameLength, true);
  if (nameAt(source, offset + LOCAL.bytes, nameLength) !== file) throw damaged();
  const start = offset + LOCAL.bytes + nameLength + local.getUint16(LOCAL.extraLength, true);
  const packed = partOf(source, start, sizeAt(entry, ENTRY.packedSize));
  if (start + packed.size > source.size) throw damaged();
  const method = entry.getUint16(ENTRY.method, true);
  if (method === STORED) return packed;
  if (method !== DEFLATED) {
    throw new InputError(
      `The .npz file is packed by zip method ${method}, but only deflate can be read. Save it with numpy.savez.`,
    );
  }
  const crc = entry.getUint32(ENTRY.crc, true);
  return unpacker.open(packed, sizeAt(entry, ENTRY.size), (bytes) => crc32(bytes) === crc);
}

export function npzVariables(source: ByteSource, warn: Warn): Variable[] {
  const end = endRecord(source);
  const count = end.getUint16(END.entries, true);
  requireFewVariables(count);
  const unpacker = new Unpacker('Save it with numpy.save or numpy.savez, which do not compress.');
  const variables: Variable[] = [];
  let offset = sizeAt(end, END.start);
  const directoryEnd = offset + sizeAt(end, END.size);
  while (variables.length < count) {
    const entry = recordAt(source, offset, ENTRY);
    const field = (place: number): number => entry.getUint16(place, true);
    const file = nameAt(source, offset + ENTRY.bytes, field(ENTRY.nameLength));
    const variable = file.endsWith('.npy')
      ? npyVariable(contentOf(source, file, entry, unpacker), warn)
      : { unusable: 'a file of another kind' };
    variables.push({ ...variable, name: file.replace(/\.npy$/, '') });
    offset +=
      ENTRY.bytes + field(ENTRY.nameLength) + field(ENTRY.extraLength) + field(ENTRY.commentLength);
  }
  if (offset !== directoryEnd) throw damaged();
  return variables;
}
