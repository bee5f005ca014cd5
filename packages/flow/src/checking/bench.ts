import { firstResultClocks, hasInput, patienceFor, Random, vectorsFor } from '@tapwright/core';
import type { Beat, Core, TestVectors } from '@tapwright/core';
import { FULL_RATE, randomPacing, Simulator, StreamDriver } from '@tapwright/sim';
import type { Pacing } from '@tapwright/sim';

/** The core is not as it should be. The message says how. */
export class Mismatch extends Error {}

/** A simulated core with its test vectors. */
export class Bench {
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

  /** All that the core makes of some inputs, from reset and at full rate. */
  resultsOf(input: readonly Beat[]): Beat[] {
    this.driver.reset();
    this.driver.pacing = FULL_RATE;
    return this.driver.send(input).concat(this.driver.drain());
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
    const { claims, streams } = this.#core;
    if (!hasInput(streams)) return this.#checkSourceTiming();
    const { clocksPerSample, startupClocks, frameGapClocks = 0, pauseClocks = 0 } = claims;
    const latency = firstResultClocks(claims);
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

  /** Without an input, the latency counts from the end of start-up, and the rate is that of the results. */
  #checkSourceTiming(): void {
    const { count, firstClock, lastClock } = this.driver.outputs;
    const { latency, isLatencyBound, clocksPerSample, isRateUneven, startupClocks } =
      this.#core.claims;
    if (firstClock > startupClocks + latency || (firstClock < latency && !isLatencyBound)) {
      throw new Mismatch(
        `the first result comes on clock ${firstClock}, but a latency of ${latency} is claimed, after a start-up of up to ${startupClocks}.`,
      );
    }
    const excess = lastClock - firstClock - (count - 1) * clocksPerSample;
    if (excess > 0 || (excess < 0 && !isRateUneven)) {
      throw new Mismatch(
        `results are ${(lastClock - firstClock) / (count - 1)} clocks apart, but ${clocksPerSample} is claimed.`,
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
    const { framed, isLastCarried } = this.#core.streams.input;
    const mayEnd = ({ last }: Beat): boolean | undefined => !framed || isLastCarried || last;
    const end = input.findIndex((beat, index) => index >= length - 1 && mayEnd(beat));
    return end < 0 ? input : input.slice(0, end + 1);
  }
}

function show(beat: Beat | undefined): string {
  if (!beat) return 'missing';
  const tag = beat.user ? ` tagged ${beat.user}` : '';
  return `${beat.lanes.join(', ')}${tag}${beat.last ? ' with tlast' : ''}`;
}
