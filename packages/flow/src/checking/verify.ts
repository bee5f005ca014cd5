import {
  combinationalInputs,
  countParts,
  patienceFor,
  PORTS,
  Random,
  vectorsFor,
} from '@tapwright/core';
import type {
  Activity,
  Beat,
  Check,
  Circuit,
  Core,
  Counts,
  Measurements,
  TestVectors,
} from '@tapwright/core';
import {
  FULL_RATE,
  ProtocolError,
  randomPacing,
  RELUCTANT_SINK,
  Simulator,
  StreamDriver,
} from '@tapwright/sim';
import type { Pacing } from '@tapwright/sim';
import { letTimersRun } from '../progress.js';
import { measureBlocks } from './activity.js';

/** A way to drive a core. */
interface Scenario {
  readonly name: string;
  run(bench: Bench): void;
}

/** Short runs show a core that holds results back until more input comes. */
const SHORT_RUNS = [1, 2, 3, 17];
const RESETS = 6;
const BRIEF_RUN = 40;

const SCENARIOS: readonly Scenario[] = [
  {
    name: 'From power-up at full rate',
    run(bench) {
      bench.stream(FULL_RATE);
      bench.checkTiming();
    },
  },
  {
    name: 'With gaps and stalls',
    run(bench) {
      bench.driver.reset();
      bench.stream(bench.randomPacing());
    },
  },
  {
    name: 'With a sink that waits for valid',
    run(bench) {
      for (const length of SHORT_RUNS) {
        bench.driver.reset();
        bench.stream(RELUCTANT_SINK, length);
      }
    },
  },
  {
    name: 'After a reset in mid-stream',
    run(bench) {
      for (let round = 0; round < RESETS; round++) {
        // The first round fills and checks all the history. The others vary the moment.
        const length = round === 0 ? undefined : BRIEF_RUN;
        bench.interrupt(round % 2 === 0 ? FULL_RATE : bench.randomPacing(), length);
        bench.stream(FULL_RATE, length);
        bench.checkTiming();
      }
    },
  },
];

class Mismatch extends Error {}

/** A simulated core with its test vectors. */
class Bench {
  readonly driver: StreamDriver;
  comparedOutputs = 0;
  readonly #core: Core;
  readonly #vectors: TestVectors;
  readonly #random = new Random(2);
  #framesSent = 0;

  constructor(core: Core, simulator: Simulator, vectors: TestVectors) {
    this.driver = new StreamDriver(simulator, core.streams, { patience: patienceFor(core.claims) });
    this.#core = core;
    this.#vectors = vectors;
  }

  randomPacing(): Pacing {
    return randomPacing(this.#random, this.#core.claims.clocksPerSample);
  }

  /** Sends the inputs, or the first few, and compares all that comes out with the model. */
  stream(pacing: Pacing, length?: number): void {
    const { input, expected, events, isCut } =
      length === undefined ? this.#vectors : vectorsFor(this.#core, this.#firstInputs(length));
    this.#framesSent = input.filter(({ last, control }) => last && !control).length;
    this.driver.pacing = pacing;
    const actual = this.driver.send(input).concat(this.driver.drain());
    expected.forEach((beat, index) => {
      const lanes = (beat.unspecified && actual[index]?.lanes) || beat.lanes;
      const [wanted, got] = [show({ ...beat, lanes }), show(actual[index])];
      if (got !== wanted)
        throw new Mismatch(`output ${index} is ${got}, but the model gives ${wanted}.`);
    });
    if (actual.length > expected.length && !isCut) {
      throw new Mismatch(`${actual.length} outputs came, but the model gives ${expected.length}.`);
    }
    this.#checkAddresses(input.length);
    for (const [name, count] of Object.entries(this.driver.events)) {
      if (count === (events[name] ?? 0)) continue;
      throw new Mismatch(
        `${name} was high on ${count} clocks, but the model raises it ${events[name]} times.`,
      );
    }
    this.comparedOutputs += expected.filter(({ unspecified }) => !unspecified).length;
  }

  /** Resets the core while it is full of work, at a random step. */
  interrupt(pacing: Pacing, length?: number): void {
    const input = this.#vectors.input.slice(-(length ?? Infinity));
    this.driver.pacing = pacing;
    this.driver.send(
      input.slice(0, this.#random.integer(Math.ceil(input.length / 2), input.length)),
    );
    this.driver.idle(this.#random.integer(0, this.#core.claims.clocksPerSample));
    this.driver.reset();
  }

  /** Holds the last run, which must have been at full rate, to the claims. */
  checkTiming(): void {
    const { leadingInputs: inputs, outputs } = this.driver;
    const { claims } = this.#core;
    const { latency, clocksPerSample, startupClocks, frameGapClocks = 0, pauseClocks = 0 } = claims;
    if (inputs.firstClock > startupClocks) {
      throw new Mismatch(
        `the first input waited ${inputs.firstClock} clocks, not ${startupClocks}.`,
      );
    }
    const measuredLatency = outputs.firstClock - inputs.firstClock;
    // A first result that only draining brings out may come sooner, or after the pause before that.
    const isDrained =
      inputs.lastClock - inputs.firstClock < latency && claims.pauseClocks !== undefined;
    const isOff = isDrained
      ? measuredLatency > latency + pauseClocks
      : measuredLatency > latency || (measuredLatency < latency && !claims.isLatencyBound);
    if (outputs.count > 0 && isOff) {
      throw new Mismatch(`the latency is ${measuredLatency} clocks, but ${latency} is claimed.`);
    }
    const gaps = Math.max(0, this.#framesSent - 1) * frameGapClocks;
    const excess =
      inputs.lastClock - inputs.firstClock - gaps - (inputs.count - 1) * clocksPerSample;
    const faults = Object.values(this.driver.events).reduce((sum, count) => sum + count, 0);
    const busy = (this.#framesSent + faults + 1) * (claims.busyClocks ?? 0);
    if (
      (excess < 0 && !claims.isRateUneven) ||
      excess > faults * (clocksPerSample + pauseClocks + (claims.fillClocks ?? 0)) + busy
    ) {
      const measuredRate = (inputs.lastClock - inputs.firstClock) / (inputs.count - 1);
      throw new Mismatch(
        `inputs are ${measuredRate} clocks apart, but ${clocksPerSample} is claimed.`,
      );
    }
  }

  /** The core may have asked for more than it has been given. */
  #checkAddresses(inputs: number): void {
    this.#core.addresses?.(inputs).forEach((beat, index) => {
      const [wanted, got] = [beat, this.driver.addresses[index]].map(show);
      if (got !== wanted)
        throw new Mismatch(`request ${index} is ${got}, but it should be ${wanted}.`);
    });
  }

  /** A framed stream is cut at the end of a frame. */
  #firstInputs(length: number): readonly Beat[] {
    const { input } = this.#vectors;
    const { framed } = this.#core.streams.input;
    const end = input.findIndex(({ last }, index) => index >= length - 1 && (!framed || last));
    return end < 0 ? input : input.slice(0, end + 1);
  }
}

function show(beat: Beat | undefined): string {
  if (!beat) return 'missing';
  const tag = beat.user ? ` tagged ${beat.user}` : '';
  return `${beat.lanes.join(', ')}${tag}${beat.last ? ' with tlast' : ''}`;
}

/** No path may run from the sink's ready to an output of the handshake within a clock. */
function handshakeFaults(circuit: Circuit): string[] {
  const handshake = [PORTS.input.ready, PORTS.reload.ready, PORTS.config.ready, PORTS.output.valid];
  return circuit.outputs
    .filter(({ name }) => handshake.includes(name))
    .filter((port) => combinationalInputs(port).some(({ name }) => name === PORTS.output.ready))
    .map(({ name }) => `${name} depends on ${PORTS.output.ready} within a clock.`);
}

function claimFaults({ circuit, claims, parameters }: Core): string[] {
  const counted = countParts(circuit);
  const faults = (Object.entries(claims.counts) as [keyof Counts, number | undefined][])
    .filter(([kind, claimed]) => claimed !== undefined && claimed !== counted[kind])
    .map(
      ([kind, claimed]) => `The datapath has ${counted[kind]} ${kind}, but ${claimed} are claimed.`,
    );
  const spared = Number(parameters.clocksPerSample ?? Infinity);
  if (claims.clocksPerSample > spared) {
    faults.push(
      `The core takes ${claims.clocksPerSample} clocks a sample, but ${spared} are spared.`,
    );
  }
  return faults;
}

/** Counts what a block costs, and holds that to the claims. Faulty frames excuse nothing here. */
function checkBlocks(core: Core, simulator: Simulator, beats: number): Activity {
  const { clocks, ...activity } = measureBlocks(core, simulator, beats);
  const { clocksPerSample, frameGapClocks = 0, writesPerBlock = activity.writes } = core.claims;
  const period = beats * clocksPerSample + frameGapClocks;
  if (clocks !== period) {
    throw new Mismatch(`a block takes ${clocks} clocks, but ${period} are claimed.`);
  }
  if (activity.writes !== writesPerBlock) {
    throw new Mismatch(
      `a block takes ${activity.writes} writes, but ${writesPerBlock} are claimed.`,
    );
  }
  return activity;
}

/**
 * Simulates one form of a core against its model, the stream contract and its claims: the core's
 * own circuit, or one that Yosys made of its text. The own circuit of a core on blocks also shows
 * its activity.
 */
export async function verify(
  core: Core,
  subject: Check['subject'],
  circuit: Circuit,
  vectors: TestVectors,
): Promise<Check & Pick<Measurements, 'activity'>> {
  const failures = subject === 'ir' ? [...handshakeFaults(circuit), ...claimFaults(core)] : [];
  const simulator = await Simulator.compile(circuit);
  let outputs = 0;
  let doing = 'At the ports';
  try {
    const bench = new Bench(core, simulator, vectors);
    for (const scenario of SCENARIOS) {
      doing = scenario.name;
      scenario.run(bench);
      outputs = bench.comparedOutputs;
      await letTimersRun();
    }
    const { blockBeats } = core.streams.input;
    if (subject === 'ir' && blockBeats !== undefined) {
      doing = 'With good blocks back to back';
      return { subject, outputs, failures, activity: checkBlocks(core, simulator, blockBeats) };
    }
  } catch (error) {
    if (!(error instanceof Mismatch || error instanceof ProtocolError)) throw error;
    failures.push(`${doing}: ${error.message.replace(/^[A-Z]/, (letter) => letter.toLowerCase())}`);
  }
  return { subject, outputs, failures };
}
