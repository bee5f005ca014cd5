import {
  at,
  chunks,
  formatOf,
  hull,
  InputError,
  patienceFor,
  plural,
  rangeOf,
  times,
} from '@tapwright/core';
import type { Beat, Core, Warn } from '@tapwright/core';
import { coefficientFileOptions, readSamples, sampleWriter } from '@tapwright/formats';
import type { ByteSink, ByteSource, Samples, Value } from '@tapwright/formats';
import { recordVcd, Simulator, StreamDriver } from '@tapwright/sim';
import { z } from 'zod';
import type { Progress } from './progress.js';
import { SampleConverter } from './sample-values.js';

export const simulateOptions = z.object({
  column: z.int().min(0).optional().meta({
    description: "Picks a table's column or a sound's channel, from 0.",
    placeholder: 'K',
  }),
  inputFrac: z.int().min(-128).max(128).optional().meta({
    description:
      'Multiplies samples by 2^BITS and rounds them. Float WAV fills the width by itself.',
    placeholder: 'BITS',
  }),
  decimal: coefficientFileOptions.shape.decimal,
});

export interface Simulation extends z.output<typeof simulateOptions> {
  readonly input: ByteSource;
  /** The name's extension picks the format. */
  readonly output: { readonly name: string; readonly sink: ByteSink };
  /** Receives a value change dump, piece by piece. */
  readonly vcd?: (text: string) => void;
  readonly warn: Warn;
  readonly progress?: Progress;
}

/** How a file's values reach a core: every `stride` values hold a beat for each of some copies. */
interface Routing {
  readonly stride: number;
  /** For each copy of the core, where its beat starts within the stride. */
  readonly offsets: readonly number[];
}

const MOST_CHANNELS = 64;
/** How often a long run lets timers and signal handlers have a turn. */
const PAUSE_INTERVAL_MS = 50;

function route(samples: Samples, lanes: number, { column, input, warn }: Simulation): Routing {
  const { columns, format } = samples;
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
  if (columns === 1 || columns === lanes) return { stride: lanes, offsets: [0] };
  if (lanes > 1) {
    throw refuse(
      `Rows have ${columns} values, but the core has ${lanes} lanes. Give it ${lanes} a row.`,
    );
  }
  if (format === 'WAV' && columns <= MOST_CHANNELS) {
    warn(`${input.name}: each of the ${columns} channels runs through its own copy of the core.`);
    return { stride: columns, offsets: times(columns, (channel) => channel) };
  }
  const commas =
    format === 'text' && columns === 2 ? ' If commas are decimal marks, use --decimal comma.' : '';
  throw refuse(
    `There are ${columns} columns. Pick one with --column 0 to ${columns - 1}.${commas}`,
  );
}

/** Runs the circuit, not the model, on a file of samples, in memory that does not grow with it. */
export async function simulate(
  core: Core,
  job: Simulation,
): Promise<{ inputs: number; outputs: number }> {
  const { input, output } = core.streams;
  const samples = readSamples(job.input, job, job.warn);
  const { stride, offsets } = route(samples, input.lanes.length, job);
  const converter = new SampleConverter(job.input.name, samples, job.inputFrac);
  const writer = sampleWriter(job.output.name, job.output.sink, {
    ...formatOf(hull(output.lanes.map(rangeOf))),
    columns: offsets.length * output.lanes.length,
    nested: input.lanes.length > 1 || output.lanes.length > 1,
    sampleRate: samples.sampleRate,
  });
  const drivers = await Promise.all(
    offsets.map((_, copy) => startDriver(core, copy === 0 ? job.vcd : undefined)),
  );

  const totals = { inputs: 0, outputs: 0 };
  // Copies of a core run in step, so each gives the same number of beats.
  const emit = (results: readonly Beat[][]): void => {
    const values: bigint[] = [];
    at(results, 0).forEach((_, index) => {
      for (const beats of results) values.push(...at(beats, index).lanes);
    });
    writer.write(values);
    totals.outputs += at(results, 0).length;
  };

  let lastPause = 0;
  let leftOver: readonly Value[] = [];
  for (const block of samples.blocks) {
    const rows = chunks(leftOver.concat(block), stride);
    leftOver = rows.at(-1)?.length === stride ? [] : (rows.pop() ?? []);
    const beatsFrom = (offset: number): Beat[] =>
      rows.map((row, index) => ({
        lanes: input.lanes.map((lane, position) =>
          converter.convert(at(row, offset + position), lane, totals.inputs + index),
        ),
      }));
    emit(drivers.map((driver, copy) => driver.send(beatsFrom(at(offsets, copy)))));
    totals.inputs += rows.length;
    if (Date.now() - lastPause < PAUSE_INTERVAL_MS) continue;
    job.progress?.('Simulating', plural(totals.inputs, 'sample'));
    await new Promise((resolve) => setTimeout(resolve));
    lastPause = Date.now();
  }
  if (leftOver.length > 0 || totals.inputs === 0) {
    throw new InputError(
      `${job.input.name}: the core takes ${plural(stride, 'value')} at a time, but the file ` +
        `${leftOver.length > 0 ? `ends with ${leftOver.length} over` : 'has none'}. Complete it.`,
      'input',
    );
  }
  emit(drivers.map((driver) => driver.drain()));
  writer.finish();
  if (converter.clipped > 0) {
    job.warn(`${job.input.name}: ${plural(converter.clipped, 'sample')} clipped at full scale.`);
  }
  return totals;
}

async function startDriver(core: Core, vcd: Simulation['vcd']): Promise<StreamDriver> {
  const simulator = await Simulator.compile(core.circuit);
  const onClock = vcd && recordVcd(simulator, vcd);
  const driver = new StreamDriver(simulator, core.streams, {
    patience: patienceFor(core.claims),
    onClock,
  });
  driver.reset();
  return driver;
}
