import { at, hasInput, InputError, samplesInABeat, layoutOf, plural, times } from '@tapwright/core';
import type { Beat, Core, Stream } from '@tapwright/core';
import type { BeatRun, StreamDriver } from '@tapwright/sim';
import { letTimersRun } from '../progress.js';
import type { Progress } from '../progress.js';
import { readArrays } from './array-input.js';
import { arrayWriter } from './array-output.js';
import { interrupted, interruptionsFor } from './changes.js';
import type { Interruption, TimedChange } from './changes.js';
import { BLOCK_BEATS, inputFlagsOf } from './input.js';
import type { BeatSource, InputChoices } from './input.js';
import { resultWriter } from './sample-output.js';
import type { OutputFile } from './sample-output.js';
import { asInFiles, readSignals } from './signal-beats.js';
import { startDriver } from './start-driver.js';

export interface Simulation extends InputChoices {
  readonly output: OutputFile;
  /** Changes of set and reloads, for a core that takes them. */
  readonly changes?: readonly TimedChange[];
  /** Receives a value change dump, piece by piece. */
  readonly vcd?: (text: string) => void;
  readonly progress?: Progress;
}

/** A run of a core that has no input. */
export interface SourceSimulation extends Pick<Simulation, 'output' | 'vcd' | 'progress' | 'warn'> {
  /** How many results to take. */
  readonly samples: number;
}

/** How often a long run lets timers and signal handlers have a turn. */
const PAUSE_INTERVAL_MS = 50;

/** What feeds the core, or for one without input, how many results to take. */
function feedFor(
  { streams, architecture }: Core,
  job: Simulation | SourceSimulation,
): BeatSource | number {
  const { input, address } = streams;
  if (address) {
    const wayOut = address.wayOut ?? 'Simulate its HDL with a model of that memory.';
    throw new InputError(`This core reads a memory of yours, which sim lacks. ${wayOut}`);
  }
  if (!('input' in job)) {
    if (!hasInput(streams)) return job.samples;
    throw new InputError('--input is missing. Name a file of samples.', 'input');
  }
  if (!hasInput(streams)) {
    throw new InputError(
      '--input is given, but this core has no input. Leave it out, and say how many results you want with --samples.',
      'input',
    );
  }
  const isShaped = (stream: Stream): boolean =>
    Boolean(layoutOf(stream) ?? stream.size ?? stream.blockBeats);
  if (input.paths && [input, streams.output].some(isShaped)) {
    throw new InputError(
      `--paths is ${input.paths}, but sim takes the images, blocks and bands of one path at a time. Leave it out: each path gives the same.`,
      'paths',
    );
  }
  const reading = { ...job, flags: inputFlagsOf(architecture.kernel) };
  const layout = layoutOf(input);
  return layout ? readArrays(input, layout, reading) : readSignals(input, reading);
}

function runOf(beats: readonly Beat[]): BeatRun {
  return {
    values: beats.flatMap(({ lanes }) => lanes),
    frameEnds: [...beats.keys()].filter((index) => at(beats, index).last),
  };
}

/** Block by block, what each copy of the core gives. */
function* resultsOf(
  drivers: readonly StreamDriver[],
  feed: Iterable<readonly BeatRun[] | Interruption> | number,
): Generator<BeatRun[]> {
  if (typeof feed === 'number') {
    for (let left = feed; left > 0; left -= BLOCK_BEATS)
      yield [at(drivers, 0).receiveRun(Math.min(left, BLOCK_BEATS))];
    return;
  }
  for (const step of feed) {
    yield drivers.map((driver, copy) =>
      'controls' in step ? runOf(driver.send(step.controls)) : driver.sendRun(at(step, copy)),
    );
  }
  yield drivers.map((driver) => driver.drainRun());
}

/** Runs the circuit, not the model, on a file of samples, in memory that grows with a frame at most. */
export async function simulate(
  core: Core,
  job: Simulation | SourceSimulation,
): Promise<{ inputs: number; outputs: number }> {
  const { streams } = core;
  const interruptions = interruptionsFor(core, ('changes' in job && job.changes) || [], job.warn);
  const feed = feedFor(core, job);
  const read: BeatSource = typeof feed === 'number' ? { copies: 1, blocks: [] } : feed;
  const source = { ...read, sampleRate: read.sampleRate ?? core.shape?.rate };
  const { copies } = source;
  const inputName = 'input' in job ? job.input.name : core.name;
  const layout = layoutOf(streams.output);
  if (layout && copies > 1) {
    throw new InputError(
      `${inputName}: the ${layout.noun}s of one channel fill a file. Pick it with --column 0 to ${copies - 1}.`,
      'column',
    );
  }
  const writer = layout
    ? arrayWriter(job.output, streams.output, layout, job.warn)
    : resultWriter(
        job.output,
        { input: asInFiles(streams.input), output: asInFiles(streams.output) },
        source,
        job.warn,
      );
  const drivers = await Promise.all(
    times(copies, (copy) => startDriver(core, copy === 0 ? job.vcd : undefined)),
  );
  const first = at(drivers, 0);

  const emit = (results: readonly BeatRun[]): void => {
    refuseFaultyFrames(core, first, inputName);
    writer.write(results);
  };

  let lastPause = 0;
  const steps =
    typeof feed === 'number'
      ? feed
      : interrupted(feed.blocks, streams.input.lanes.length, interruptions, job.warn);
  for (const results of resultsOf(drivers, steps)) {
    emit(results);
    if (Date.now() - lastPause < PAUSE_INTERVAL_MS) continue;
    job.progress?.('Simulating', plural(first.inputs.count || first.outputs.count, 'sample'));
    await letTimersRun();
    lastPause = Date.now();
  }
  writer.finish();
  const samplesIn = (stream: Stream): number =>
    stream.hasSampleLanes ? samplesInABeat(stream) : 1;
  return {
    inputs: first.inputs.count * samplesIn(streams.input),
    outputs: first.outputs.count * samplesIn(streams.output),
  };
}

/** The results of a frame that raises an event mean nothing, so they are not handed out. */
function refuseFaultyFrames({ streams }: Core, driver: StreamDriver, fileName: string): void {
  const raised = streams.events?.find(({ name, isHarmless }) => !isHarmless && driver.events[name]);
  if (!raised) return;
  throw new InputError(
    `${fileName}: the core raised ${raised.name} within the first ${plural(driver.inputs.count, 'sample')}. ` +
      `${raised.meaning}. Change the frames, or --frame-length.`,
    'input',
  );
}
