import { InputError, plural } from '@tapwright/core';
import type { Size, Stream } from '@tapwright/core';
import type { Samples, Value } from '@tapwright/formats';
import type { Reading } from './input.js';

function mismatch(
  name: string,
  found: string,
  { width, height }: Size,
  advice: string,
): InputError {
  const own = height > 1 ? `images of ${width} x ${height}` : `frames of ${width}`;
  return new InputError(`${name}: ${found}, but the core takes ${own}. ${advice}`, 'input');
}

/** Advice on the size of a frame: to set it to a value, or just to change it. */
function resize({ flags }: Reading, { height }: Size, value?: string): string {
  const flag = (height > 1 ? flags.size : undefined) ?? flags.length ?? flags.size;
  if (!flag) return 'build the core for that size';
  return value === undefined ? `change ${flag}` : `use ${flag} ${value}`;
}

function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}

function requireShape({ format, columns, rows }: Samples, size: Size, reading: Reading): void {
  const isOnePicture = format === 'picture' && size.height > 1;
  const rowsFit =
    rows === undefined || (isOnePicture ? rows === size.height : rows % size.height === 0);
  if ((columns === 1 && !isOnePicture) || (columns === size.width && rowsFit)) return;
  const refuse = (found: string, advice: string): InputError =>
    mismatch(reading.input.name, found, size, sentence(advice));
  const ragged = `the rows have ${columns} values`;
  if (size.height === 1)
    throw refuse(
      ragged,
      `${resize(reading, size, String(columns))}, or pick a column with --column`,
    );
  if (rows === undefined) throw refuse(ragged, resize(reading, size));
  throw refuse(
    `the ${format === 'picture' ? format : 'array'} is ${columns} x ${rows}`,
    resize(reading, size, `${columns}x${rows}`),
  );
}

/** An array of three dimensions must be one volume, as NumPy orders it: frames, rows, columns. */
export function requireVolume(
  { planes, rows = 0, columns }: Samples,
  stream: Stream,
  reading: Reading,
): void {
  if (planes === undefined || !stream.size || !stream.planes) return;
  const found = [columns, rows / planes, planes].join('x');
  const own = [stream.size.width, stream.size.height / stream.planes, stream.planes].join('x');
  if (found !== own)
    throw new InputError(
      `${reading.input.name}: the volume is ${found}, but the core takes ${own}. ${sentence(resize(reading, stream.size, found))}`,
      'input',
    );
}

/** The values of a file that holds whole frames of one size: as a list, as a picture, or as their rows one below the other. */
export function* frameValues(
  samples: Samples,
  size: Size | undefined,
  reading: Reading,
): Generator<readonly Value[]> {
  const {
    input: { name },
    column,
  } = reading;
  const { columns } = samples;
  if (column !== undefined && column >= columns) {
    throw new InputError(
      `${name}: --column is ${column}, but the file has only ${plural(columns, 'column')}, from 0.`,
      'column',
    );
  }
  const isTable = columns > 1 && column === undefined;
  if (size && column === undefined) requireShape(samples, size, reading);
  if (!size && isTable)
    throw new InputError(
      `${name}: There are ${columns} columns. Pick one with --column 0 to ${columns - 1}.`,
      'column',
    );

  let [read, count] = [0, 0];
  for (const block of samples.blocks) {
    const values =
      column === undefined
        ? block
        : block.filter((_, index) => (read + index) % columns === column);
    read += block.length;
    count += values.length;
    yield values;
  }
  if (count === 0)
    throw new InputError(
      `${name}: The file has no values. Check that it is the right one.`,
      'input',
    );
  if (!size || count % (size.width * size.height) === 0) return;
  const found = isTable
    ? `the table is ${columns} x ${count / columns}`
    : `there ${count > 1 ? 'are' : 'is'} ${plural(count, 'value')}`;
  throw mismatch(name, found, size, `Give whole frames, or ${resize(reading, size)}.`);
}
