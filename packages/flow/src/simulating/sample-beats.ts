import { frameBeatsOf, InputError, plural, quoted, times } from '@tapwright/core';
import type { Stream } from '@tapwright/core';
import { readSamples } from '@tapwright/formats';
import type { Samples, Value } from '@tapwright/formats';
import type { BeatRun } from '@tapwright/sim';
import { frameValues, requireVolume } from './frames.js';
import { sampleOptionsFor } from './input.js';
import type { BeatSource, Reading } from './input.js';
import { SampleConverter } from './sample-values.js';

/** How a file's values reach a core: every `stride` values hold a beat for each of some copies. */
interface Routing {
  readonly stride: number;
  /** For each copy of the core, where its beat starts within the stride. */
  readonly offsets: readonly number[];
}

/** Whole rows of a file, one after the other. */
interface Rows {
  readonly values: readonly Value[];
  readonly isFinal: boolean;
}

const MOST_CHANNELS = 64;
const MOST_NAMES = 12;

function route(samples: Samples, stream: Stream, reading: Reading, beatLength?: number): Routing {
  const { column, input, warn, flags } = reading;
  const { columns, format } = samples;
  const lanes = stream.lanes.length;
  const refuse = (message: string): InputError =>
    new InputError(`${input.name}: ${message}`, 'column');
  if (column !== undefined) {
    if (column >= columns) {
      throw refuse(
        `--column is ${column}, but the file has only ${plural(columns, 'column')}, from 0.`,
      );
    }
    if (lanes > 1)
      throw refuse(`--column gives one lane, but the core has ${lanes}. Leave it out.`);
    return { stride: columns, offsets: [column] };
  }
  const { channels, paths } = stream;
  const areSignals = format === 'WAV' || samples.isComplex;
  const asTheyCome = { stride: lanes, offsets: [0] };
  if (columns === beatLength && !areSignals) return asTheyCome;
  if (paths !== undefined) {
    const signals = lanes * (channels ?? 1);
    const isList = columns === 1 && !areSignals;
    if (isList) warn(`${input.name}: its one column was read as the ${paths} paths in turn.`);
    if (columns === signals || isList || (columns === lanes && format !== 'WAV')) return asTheyCome;
    throw refuse(
      `The file has ${plural(columns, format === 'WAV' ? 'channel' : 'column')}, but --paths is ${paths}, so the core takes ${signals}. ` +
        'Give it a column for each, or change --paths.',
    );
  }
  if (channels !== undefined) {
    if (columns === channels || (columns === 1 && format !== 'WAV')) return asTheyCome;
    throw refuse(
      `The file has ${plural(columns, format === 'WAV' ? 'channel' : 'column')}, but ${flags.channels ? `${flags.channels} is ${channels}` : `the core has ${channels}`}. ` +
        'Give it one for each channel, or a single list with their samples in turn.',
    );
  }
  if (columns === 1 || columns === lanes) return asTheyCome;
  if (stream.blockBeats !== undefined && format !== 'WAV') {
    if (columns !== lanes * stream.blockBeats) {
      warn(`${input.name}: the ${columns} columns were read row by row. --column picks one.`);
    }
    return asTheyCome;
  }
  if (lanes > 1) {
    throw refuse(
      `Rows have ${columns} values, but the core has ${lanes} lanes. Give it ${lanes} a row.`,
    );
  }
  if (areSignals && columns <= MOST_CHANNELS) {
    const parts = samples.isComplex ? 'I and Q each run' : `each of the ${columns} channels runs`;
    warn(
      `${input.name}: ${parts} through ${samples.isComplex ? 'a' : 'its own'} copy of the core.`,
    );
    return { stride: columns, offsets: times(columns, (channel) => channel) };
  }
  const commas =
    format === 'text' && columns === 2 ? ' If commas are decimal marks, use --decimal comma.' : '';
  const names = samples.columnNames?.slice(0, MOST_NAMES).map(quoted).join(', ');
  throw refuse(
    `There are ${columns} columns${names ? `: ${names}` : ''}. Pick one with --column 0 to ${columns - 1}.${commas}`,
  );
}

function frameLengthOf(stream: Stream, given?: number): number | undefined {
  const { framed, size } = stream;
  const fixed = frameBeatsOf(stream);
  if (given === undefined || given === fixed) return fixed;
  if (framed && fixed === undefined) return given;
  const cause = framed
    ? `core has ${size ? 'frames' : 'blocks'} of ${plural(fixed ?? 0, 'beat')}`
    : 'kernel has no frames';
  throw new InputError(`--frame-length is given, but this ${cause}. Leave it out.`, 'frameLength');
}

function requireWholeBlocks({ lanes, blockBeats = 1 }: Stream, beats: number, name: string): void {
  if (beats % blockBeats === 0) return;
  const [values, block] = [beats * lanes.length, blockBeats * lanes.length];
  throw new InputError(
    `${name}: there ${values > 1 ? 'are' : 'is'} ${plural(values, 'value')}, but the core takes blocks of ${block}. ` +
      `Add ${block - (values % block)}, or remove ${values % block}.`,
    'input',
  );
}

/** A row of a table may also hold `beatLength` values, which are several of this stream's beats. */
export function readBeats(stream: Stream, choices: Reading, beatLength?: number): BeatSource {
  const { input, column, warn, flags } = choices;
  const frameLength = frameLengthOf(stream, choices.frameLength);
  const keepRows =
    stream.framed && stream.lanes.length === 1 && column === undefined && frameLength === undefined;
  const mayBeVolume = stream.planes !== undefined;
  const file = readSamples(
    input,
    { ...sampleOptionsFor(stream, choices), keepRows, mayBeVolume },
    warn,
  );
  requireVolume(file, stream, choices);
  const samples = stream.size
    ? { ...file, columns: 1, blocks: frameValues(file, stream.size, choices) }
    : file;
  const { stride, offsets } = route(
    samples,
    stream,
    stream.size ? { input, warn, flags } : choices,
    beatLength,
  );
  const converter = new SampleConverter(samples, choices);
  const lanes = stream.lanes.length;

  /** The lanes of one copy of the core. `first` counts the beats before them. */
  function wordsOf(values: readonly Value[], offset: number, first: number): readonly Value[] {
    if (stride === lanes && stream.lanes.every((lane) => converter.needsNoChange(values, lane)))
      return values;
    const beats = values.length / stride;
    const words = new Array<Value>(beats * lanes);
    stream.lanes.forEach((lane, place) => {
      const convert = converter.forLane(lane);
      for (let beat = 0; beat < beats; beat++) {
        // The lanes of an image are pixels in their own right.
        const position = stream.size ? (first + beat) * stride + place : first + beat;
        words[beat * lanes + place] = convert(
          values[beat * stride + offset + place] as Value,
          position,
        );
      }
    });
    return words;
  }

  function runOf({ values, isFinal }: Rows, offset: number, first: number): BeatRun {
    const beats = values.length / stride;
    const endsFrame = (beat: number): boolean =>
      (beat === beats - 1 && (isFinal || samples.blocksAreRows === true)) ||
      (frameLength !== undefined && (first + beat + 1) % frameLength === 0);
    return {
      values: wordsOf(values, offset, first),
      frameEnds: stream.framed ? times(beats, (beat) => beat).filter(endsFrame) : [],
    };
  }

  function* blocks(): Generator<BeatRun[]> {
    let count = 0;
    for (const rows of wholeRows(samples, stride, input.name)) {
      const beats = rows.values.length / stride;
      if (rows.isFinal) requireWholeBlocks(stream, count + beats, input.name);
      yield offsets.map((offset) => runOf(rows, offset, count));
      count += beats;
    }
    const over = count % (stream.channels ?? 1);
    if (over > 0) warn(`${input.name}: it ends after ${over} of the ${stream.channels} channels.`);
    if (converter.clipped > 0)
      warn(`${input.name}: ${plural(converter.clipped, 'sample')} clipped at full scale.`);
  }
  const keepsShape = stream.blockBeats !== undefined && column === undefined;
  const rowLength = keepsShape ? samples.columns : undefined;
  return {
    copies: offsets.length,
    sampleRate: samples.sampleRate,
    isComplex: samples.isComplex && column === undefined,
    framesAreRows: samples.blocksAreRows,
    rowLength,
    channelsAreColumns: column === undefined && samples.columns === (stream.channels ?? 0) * lanes,
    blocks: blocks(),
  };
}

/** The values in rows of `stride`. Each block is held back until it is known whether it is the last. */
function* wholeRows(samples: Samples, stride: number, name: string): Generator<Rows> {
  let held: readonly Value[] = [];
  let leftOver: readonly Value[] = [];
  for (const block of samples.blocks) {
    const values = leftOver.length > 0 ? leftOver.concat(block) : block;
    const whole = values.length - (values.length % stride);
    leftOver = values.slice(whole);
    if (whole === 0) continue;
    if (held.length > 0) yield { values: held, isFinal: false };
    held = leftOver.length > 0 ? values.slice(0, whole) : values;
  }
  if (leftOver.length > 0 || held.length === 0) {
    throw new InputError(
      `${name}: the core takes ${plural(stride, 'value')} at a time, but the file ` +
        `${leftOver.length > 0 ? `ends with ${leftOver.length} over` : 'has none'}. Complete it.`,
      'input',
    );
  }
  yield { values: held, isFinal: true };
}
