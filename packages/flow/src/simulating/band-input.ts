import { at, contains, InputError, plural, scaleToInteger } from '@tapwright/core';
import type { Beat, Lane, Size, Stream, Subbands } from '@tapwright/core';
import { naming, readSamples } from '@tapwright/formats';
import type { ByteSource } from '@tapwright/formats';
import { bandsInRow, bandsOfFrame, bandsOfStream } from './bands.js';
import type { Band } from './bands.js';
import { frameValues } from './frames.js';
import { framesIn, isList } from './json-frames.js';
import type { BeatSource, InputChoices } from './sample-beats.js';

export const BLOCK_BEATS = 4096;

/** The lists of bands in a JSON file as `sim` writes it, one for each frame. For other files, the reader of samples has the messages. */
function listedFrames(source: ByteSource): unknown[][] | undefined {
  const lists = framesIn(source, 'Save the bands as .npy.')?.map((frame) => frame?.bands) ?? [];
  return lists.length > 0 && lists.every(isList) ? lists : undefined;
}

function fromList(list: readonly unknown[], { size }: Stream, subbands: Subbands): Band[] {
  const { levels, dimensions } = subbands;
  const given = dimensions === 1 ? list : [list[0], ...list.slice(1).flat()];
  const bands = size ? bandsOfFrame(subbands, size) : bandsOfStream(subbands, given.flat().length);
  if (list.length !== levels + 1 || given.length !== bands.length) {
    throw new InputError(
      `There are bands of ${plural(list.length - 1, 'level')}, but the core has ${levels}. Use the --levels of the forward core.`,
      'levels',
    );
  }
  return bands.map((band, index) => {
    const own = given[index];
    const rows = dimensions === 2 && isList(own) ? own : [own];
    const odd = rows.findIndex((row) => !isList(row) || row.length !== band.width);
    if (odd >= 0 || rows.length !== band.height) {
      const row = rows[Math.max(0, odd)];
      const shape = (width: number, height: number): string =>
        dimensions === 1 ? plural(width, 'value') : `${width} x ${height} values`;
      throw new InputError(
        `Band ${index} has ${shape(isList(row) ? row.length : 0, rows.length)}, but the core takes ${shape(band.width, band.height)}. Use the flags of the forward core.`,
        'input',
      );
    }
    return { ...band, values: rows.flat() as number[] };
  });
}

/** Frames whose bands lie side by side. */
function* fromTable(stream: Stream, subbands: Subbands, choices: InputChoices): Generator<Band[]> {
  const { input, decimal, warn } = choices;
  const { size } = stream;
  const samples = readSamples(input, { decimal }, warn);
  if (samples.format === 'picture') {
    throw new InputError(
      `${input.name}: a picture of bands is only for the eye. Give the inverse core a .json, .npy or .csv file.`,
      'input',
    );
  }
  let values: number[] = [];
  const split = (bands: Band[]): Band[] => {
    let next = 0;
    for (let row = 0; row < (size?.height ?? 1); row++) {
      for (const band of bandsInRow(bands, row))
        for (let x = 0; x < band.width; x++) band.values.push(at(values, next++));
    }
    values = [];
    return bands;
  };
  for (const block of frameValues(samples, size, choices)) {
    for (const value of block) {
      if (values.push(Number(value)) === (size && size.width * size.height))
        yield split(bandsOfFrame(subbands, size as Size));
    }
  }
  if (!size) yield split(bandsOfStream(subbands, values.length));
}

export function wordOf(value: unknown, lane: Lane, name: string): bigint {
  const word =
    typeof value === 'number' && Number.isFinite(value * 2 ** lane.fraction)
      ? scaleToInteger(value, lane.fraction)
      : undefined;
  if (word !== undefined && contains(lane.range, word)) return word;
  const [least, most] = [lane.range.min, lane.range.max].map(
    (end) => Number(end) / 2 ** lane.fraction,
  );
  throw new InputError(
    `${name}: a band has the value ${JSON.stringify(value).slice(0, 40)}, but the core takes numbers from ${least} to ${most}. Use the --width of the forward core.`,
    'input',
  );
}

export function requireBandUnits({ inputFrac }: InputChoices): void {
  if (inputFrac === undefined) return;
  throw new InputError(
    '--input-frac is given, but bands are read in the units of the samples. Leave it out.',
    'inputFrac',
  );
}

/** The input of an inverse transform: bands in the units of the samples, rounded to the core's fraction bits. */
export function readBands(stream: Stream, subbands: Subbands, choices: InputChoices): BeatSource {
  const { input } = choices;
  requireBandUnits(choices);
  let listed: Band[][] | undefined;
  try {
    listed = listedFrames(input)?.map((list) => fromList(list, stream, subbands));
  } catch (error) {
    throw naming(input, error);
  }

  function* blocks(): Generator<Beat[][]> {
    const tags = subbands.tags();
    for (const bands of listed ?? fromTable(stream, subbands, choices)) {
      const cursors = new Map(bands.map(({ tag, values }) => [tag, values.values()]));
      let block: Beat[] = [];
      for (let left = bands.reduce((all, { values }) => all + values.length, 0); left > 0; left--) {
        const value = cursors.get(tags.next().value)?.next().value;
        block.push({
          lanes: [wordOf(value ?? null, at(stream.lanes, 0), input.name)],
          last: stream.framed && left === 1,
        });
        if (block.length < BLOCK_BEATS && left > 1) continue;
        yield [block];
        block = [];
      }
    }
  }
  return { copies: 1, blocks: blocks() };
}
