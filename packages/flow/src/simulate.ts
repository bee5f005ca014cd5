import {
  at,
  formatOf,
  hull,
  InputError,
  patienceFor,
  plural,
  rangeOf,
  times,
} from '@tapwright/core';
import type { Beat, Core } from '@tapwright/core';
import { sampleWriter } from '@tapwright/formats';
import type { ByteSink } from '@tapwright/formats';
import { recordVcd, Simulator, StreamDriver } from '@tapwright/sim';
import { letTimersRun } from './progress.js';
import type { Progress } from './progress.js';
import { readBeats } from './sample-beats.js';
import type { InputChoices } from './sample-beats.js';

export interface Simulation extends InputChoices {
  /** The name's extension picks the format. */
  readonly output: { readonly name: string; readonly sink: ByteSink };
  /** Receives a value change dump, piece by piece. */
  readonly vcd?: (text: string) => void;
  readonly progress?: Progress;
}

/** How often a long run lets timers and signal handlers have a turn. */
const PAUSE_INTERVAL_MS = 50;

/** Runs the circuit, not the model, on a file of samples, in memory that does not grow with it. */
export async function simulate(
  core: Core,
  job: Simulation,
): Promise<{ inputs: number; outputs: number }> {
  const { input, output } = core.streams;
  const { samples, copies, rowLength, blocks } = readBeats(input, job);
  // Frames that came as rows leave as rows.
  const rowPerFrame = samples.blocksAreRows && output.framed;
  const columns = rowLength ?? copies * output.lanes.length;
  const hasLanes = input.lanes.length > 1 || output.lanes.length > 1;
  const writer = sampleWriter(job.output.name, job.output.sink, {
    ...formatOf(hull(output.lanes.map(rangeOf))),
    columns: rowPerFrame ? undefined : columns,
    nested: rowPerFrame || (rowLength === undefined ? hasLanes : rowLength > copies),
    sampleRate: samples.sampleRate,
  });
  const drivers = await Promise.all(
    times(copies, (copy) => startDriver(core, copy === 0 ? job.vcd : undefined)),
  );
  const first = at(drivers, 0);

  const pending: bigint[] = [];
  // Copies of a core run in step, so each gives the same number of beats.
  const emit = (results: readonly Beat[][]): void => {
    refuseFaultyFrames(core, first, job.input.name);
    at(results, 0).forEach(({ last }, index) => {
      for (const beats of results) pending.push(...at(beats, index).lanes);
      if (rowPerFrame && last) writer.write(pending.splice(0));
    });
    if (!rowPerFrame) writer.write(pending.splice(0, pending.length - (pending.length % columns)));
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
