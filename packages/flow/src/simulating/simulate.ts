import { at, InputError, plural, times } from '@tapwright/core';
import type { Beat, Core, Stream } from '@tapwright/core';
import type { StreamDriver } from '@tapwright/sim';
import { letTimersRun } from '../progress.js';
import type { Progress } from '../progress.js';
import { readBands } from './band-input.js';
import { bandWriter } from './band-output.js';
import { readPyramid } from './pyramid-input.js';
import { pyramidWriter } from './pyramid-output.js';
import { readBeats } from './sample-beats.js';
import type { BeatSource, InputChoices } from './sample-beats.js';
import { resultWriter } from './sample-output.js';
import type { OutputFile, ResultWriter } from './sample-output.js';
import { startDriver } from './start-driver.js';

export interface Simulation extends InputChoices {
  readonly output: OutputFile;
  /** Receives a value change dump, piece by piece. */
  readonly vcd?: (text: string) => void;
  readonly progress?: Progress;
}

/** How often a long run lets timers and signal handlers have a turn. */
const PAUSE_INTERVAL_MS = 50;

function sourceFor(input: Stream, job: Simulation): BeatSource {
  if (input.subbands) return readBands(input, input.subbands, job);
  return input.pyramid ? readPyramid(input, input.pyramid, job) : readBeats(input, job);
}

function writerFor(
  { streams }: Core,
  source: BeatSource,
  { output: file, warn }: Simulation,
): ResultWriter {
  const { output } = streams;
  if (output.subbands) return bandWriter(file, output, output.subbands, warn);
  return output.pyramid
    ? pyramidWriter(file, output, output.pyramid, warn)
    : resultWriter(file, streams, source, warn);
}

/** Runs the circuit, not the model, on a file of samples, in memory that grows with a frame at most. */
export async function simulate(
  core: Core,
  job: Simulation,
): Promise<{ inputs: number; outputs: number }> {
  const { input, output, address } = core.streams;
  if (address) {
    throw new InputError(
      'This core reads a memory of yours, which sim lacks. Use --memory inside, which gives the same results.',
      'memory',
    );
  }
  const source = sourceFor(input, job);
  const { copies, blocks } = source;
  if ((output.subbands ?? output.pyramid) && copies > 1) {
    throw new InputError(
      `${job.input.name}: the bands of one channel fill a file. Pick it with --column 0 to ${copies - 1}.`,
      'column',
    );
  }
  const writer = writerFor(core, source, job);
  const drivers = await Promise.all(
    times(copies, (copy) => startDriver(core, copy === 0 ? job.vcd : undefined)),
  );
  const first = at(drivers, 0);

  const emit = (results: readonly Beat[][]): void => {
    refuseFaultyFrames(core, first, job.input.name);
    writer.write(results);
  };

  let lastPause = 0;
  for (const block of blocks) {
    emit(drivers.map((driver, copy) => driver.send(at(block, copy))));
    if (Date.now() - lastPause < PAUSE_INTERVAL_MS) continue;
    job.progress?.('Simulating', plural(first.inputs.count, 'sample'));
    await letTimersRun();
    lastPause = Date.now();
  }
  emit(drivers.map((driver) => driver.drain()));
  writer.finish();
  return { inputs: first.inputs.count, outputs: first.outputs.count };
}

/** The results of a frame that raises an event mean nothing, so they are not handed out. */
function refuseFaultyFrames({ streams }: Core, driver: StreamDriver, fileName: string): void {
  const raised = streams.events?.find(({ name }) => driver.events[name]);
  if (!raised) return;
  throw new InputError(
    `${fileName}: the core raised ${raised.name} within the first ${plural(driver.inputs.count, 'sample')}. ` +
      `${raised.meaning}. Change the frames, or --frame-length.`,
    'input',
  );
}
