import { viewOf } from '../source.js';
import type { Value } from '../text/numbers.js';
import { HALF_WORD } from './encoding.js';
import type { Encoding } from './encoding.js';

const scratch = new DataView(new ArrayBuffer(8));

/** Several times as quick as `Number`. */
function lowWordOf(value: bigint): number {
  scratch.setBigInt64(0, value, true);
  return scratch.getInt32(0, true);
}

function putIntegers(view: DataView, values: readonly Value[], encoding: Encoding): void {
  const { bytes, littleEndian, zero = 0 } = encoding;
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as Value;
    const word = ((typeof value === 'number' ? value : lowWordOf(value)) + zero) | 0;
    if (bytes === 2) view.setInt16(2 * index, word, littleEndian);
    else if (bytes === 4) view.setInt32(4 * index, word, littleEndian);
    else if (bytes === 1) view.setInt8(index, word);
    else {
      view.setInt16(3 * index + (littleEndian ? 0 : 1), word, littleEndian);
      view.setInt8(3 * index + (littleEndian ? 2 : 0), word >> 16);
    }
  }
}

function putLongIntegers(view: DataView, values: readonly Value[], littleEndian: boolean): void {
  const [lowPlace, highPlace] = littleEndian ? [0, 4] : [4, 0];
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as Value;
    if (typeof value === 'number') {
      view.setInt32(8 * index + lowPlace, value, littleEndian);
      view.setInt32(8 * index + highPlace, Math.floor(value / HALF_WORD), littleEndian);
    } else {
      view.setBigInt64(8 * index, value, littleEndian);
    }
  }
}

function putFloats(
  view: DataView,
  values: readonly Value[],
  { bytes, littleEndian }: Encoding,
  scale: number,
): void {
  for (let index = 0; index < values.length; index++) {
    const value = values[index] as Value;
    const real = (typeof value === 'number' ? value : Number(value)) * scale;
    if (bytes === 4) view.setFloat32(4 * index, real, littleEndian);
    else view.setFloat64(8 * index, real, littleEndian);
  }
}

/** The values must fit the encoding. Floats are multiplied by `scale`. */
export function encodeNumbers(values: readonly Value[], encoding: Encoding, scale = 1): Uint8Array {
  const encoded = new Uint8Array(values.length * encoding.bytes);
  const view = viewOf(encoded);
  if (encoding.kind === 'float') putFloats(view, values, encoding, scale);
  else if (encoding.bytes === 8) putLongIntegers(view, values, encoding.littleEndian);
  else putIntegers(view, values, encoding);
  return encoded;
}
