import { controlsOf, hasInput, PORTS, Random } from '@tapwright/core';
import type { Beat, Channel, Control, EventCounts, Stream, Streams } from '@tapwright/core';
import { AddressSink } from './address-sink.js';
import { BeatCodec } from './beats.js';
import type { BeatRun } from './beats.js';
import { FULL_RATE } from './pacing.js';
import type { Pacing } from './pacing.js';
import { ProtocolError } from './protocol-error.js';
import type { Simulator } from './simulator.js';

/** Transfers on one channel since reset. Clocks count only while the core is enabled. */
export interface Traffic {
  count: number;
  firstClock: number;
  lastClock: number;
}

export interface DriverOptions {
  /** Willing clocks without a transfer after which the core counts as hung, or as drained. */
  readonly patience: number;
  /** Called on each clock when the signals have settled, before the edge. */
  readonly onClock?: () => void;
}

/** Where each word of a packed beat lies in the simulator, and which of its bits exist. */
interface PayloadMap {
  readonly indices: Int32Array;
  readonly masks: Int32Array;
}

/** An input channel, and where its ports lie in the simulator. */
interface Source extends PayloadMap {
  readonly codec: BeatCodec;
  readonly valid: number;
  readonly ready: number;
}

const RESET_CLOCKS = 2;
const PAUSE_CHANCE = 0.2;
const RUNAWAY_OUTPUTS_PER_INPUT = 1 << 16;

/**
 * The source and sink around a core, for any interface. It keeps its own side of the stream
 * contract, and throws a `ProtocolError` when the core does not.
 */
export class StreamDriver {
  readonly inputCodec: BeatCodec;
  readonly outputCodec: BeatCodec;
  pacing: Pacing = FULL_RATE;
  inputs: Traffic = noTraffic();
  /** The data before the first control beat. Only that far does the claimed rate apply. */
  leadingInputs: Traffic = this.inputs;
  outputs: Traffic = noTraffic();

  readonly #simulator: Simulator;
  readonly #addressSink?: AddressSink;
  readonly #options: DriverOptions;
  readonly #cycle: () => void;
  readonly #junk = new Random(1);
  readonly #hasBackPressure: boolean;
  readonly #ports: { readonly outValid: number; readonly sink?: number; readonly pause?: number };
  readonly #events: readonly { name: string; index: number; count: number }[];
  /** Missing for a core without input. */
  readonly #data?: Source;
  readonly #controls: ReadonlyMap<Control, Source>;
  readonly #outputMap: PayloadMap;

  /** The channel on which inputs are being sent. The others idle. */
  #source?: Source;
  #clock = 0;
  #offering = false;
  #waiting = false;
  #quietClocks = 0;
  #outputsSinceInput = 0;
  #received = new Int32Array(1024);
  #receivedWords = 0;

  constructor(simulator: Simulator, streams: Streams, options: DriverOptions) {
    this.#simulator = simulator;
    this.#options = options;
    const { onClock } = options;
    this.#cycle = !onClock
      ? simulator.cycle
      : () => {
          simulator.settle();
          onClock();
          simulator.tick();
        };
    if (hasInput(streams))
      this.#source = this.#data = sourceOf(simulator, streams.input, PORTS.input);
    this.#controls = new Map(
      controlsOf(streams).map(({ control, stream }) => [
        control,
        sourceOf(simulator, stream, PORTS[control]),
      ]),
    );
    this.#addressSink = streams.address && new AddressSink(simulator, streams.address);
    this.inputCodec = this.#data?.codec ?? new BeatCodec(streams.input);
    this.outputCodec = new BeatCodec(streams.output);
    this.#hasBackPressure = simulator.has(PORTS.output.ready);
    const indexOf = (port: string): number => simulator.locate(port).index;
    // Without back-pressure, the sink paces the core through its clock enable, if it has that.
    const sink = [PORTS.output.ready, PORTS.clockEnable].find((port) => simulator.has(port));
    this.#ports = {
      outValid: indexOf(PORTS.output.valid),
      sink: sink === undefined ? undefined : indexOf(sink),
      // A clock enable beside back-pressure is low now and then, except at full rate.
      pause:
        sink !== PORTS.clockEnable && simulator.has(PORTS.clockEnable)
          ? indexOf(PORTS.clockEnable)
          : undefined,
    };
    this.#events = (streams.events ?? []).map(({ name }) => ({
      name,
      index: indexOf(name),
      count: 0,
    }));
    this.#outputMap = mapPayload(simulator, this.outputCodec, PORTS.output);
    if (simulator.has(PORTS.reset)) simulator.set(PORTS.reset, 1);
  }

  /** The enabled clocks since reset on which each event was high. */
  get events(): EventCounts {
    return Object.fromEntries(this.#events.map(({ name, count }) => [name, count]));
  }

  /** What the core has asked of its memory since reset. Each input waits for its request. */
  get addresses(): readonly Beat[] {
    return this.#addressSink?.taken ?? [];
  }

  /** Starts afresh: by a reset, or for a core that has none, from power-up. */
  reset(): void {
    if (this.#simulator.has(PORTS.reset)) this.#holdReset();
    else this.#simulator.powerUp(this.#junk.integer(1, 2 ** 30));
    this.leadingInputs = this.inputs = noTraffic();
    for (const event of this.#events) event.count = 0;
    this.outputs = noTraffic();
    this.#addressSink?.reset();
    this.#clock = this.#quietClocks = this.#receivedWords = this.#outputsSinceInput = 0;
    this.#offering = this.#waiting = false;
  }

  /**
   * Runs until the core has taken every beat, each after the last. Returns the outputs that came meanwhile.
   * A core without input runs until it has given a result for each beat.
   */
  send(beats: readonly Beat[]): Beat[] {
    if (!this.#data) return this.outputCodec.unpack(this.#receive(beats.length));
    return runsOf(beats).flatMap(({ control, run }) => {
      const source = control ? this.#controls.get(control) : this.#data;
      if (!source) throw new ProtocolError(`The core has no ${control} channel.`);
      if (control && this.leadingInputs === this.inputs) this.leadingInputs = { ...this.inputs };
      return this.outputCodec.unpack(this.#sendOn(source, source.codec.pack(run, this.#junk)));
    });
  }

  /** `send`, for data alone, and with zeros in the padding of its lanes. */
  sendRun(run: BeatRun): BeatRun {
    return this.outputCodec.unpackRun(this.sendPacked(this.inputCodec.packRun(run)));
  }

  /** For a core without input: runs until it has given this many more results. */
  receiveRun(count: number): BeatRun {
    return this.outputCodec.unpackRun(this.#receive(count));
  }

  drainRun(): BeatRun {
    return this.outputCodec.unpackRun(this.drainPacked());
  }

  /** Runs without input until the core falls silent. */
  drain(): Beat[] {
    return this.outputCodec.unpack(this.drainPacked());
  }

  /** `send`, on beats in the codecs' packed form. The result is good until the next call. */
  sendPacked(packed: Int32Array): Int32Array {
    if (!this.#data) throw new ProtocolError('The core has no input.');
    return this.#sendOn(this.#data, packed);
  }

  drainPacked(): Int32Array {
    this.#begin();
    // A core without input never falls silent, and owes nothing.
    while (this.#data && this.#quietClocks <= this.#options.patience) this.#step(true);
    return this.#received.subarray(0, this.#receivedWords);
  }

  /** Runs some clocks without input, and discards what comes out. */
  idle(clocks: number): void {
    for (let clock = 0; clock < clocks; clock++) this.#step(false);
  }

  /** The shortest reset that the contract allows, with the sink stalled and junk on offer. */
  #holdReset(): void {
    const simulator = this.#simulator;
    simulator.set(PORTS.reset, 0);
    for (const port of [this.#ports.sink, this.#ports.pause])
      if (port !== undefined) simulator.words[port] = 0;
    const sources = [...(this.#data ? [this.#data] : []), ...this.#controls.values()];
    for (let clock = 0; clock < RESET_CLOCKS; clock++) {
      for (const source of sources) {
        simulator.words[source.valid] = 1;
        this.#scramble(source);
      }
      this.#cycle();
    }
    for (const { valid } of sources) simulator.words[valid] = 0;
    simulator.set(PORTS.reset, 1);
  }

  #receive(count: number): Int32Array {
    this.#begin();
    for (const end = this.outputs.count + count; this.outputs.count < end;) {
      this.#step(true);
      this.#outputsSinceInput = 0;
      if (this.#quietClocks > this.#options.patience) {
        throw new ProtocolError(
          `The core hangs: output ${this.outputs.count} did not come in ${this.#quietClocks} clocks.`,
        );
      }
    }
    return this.#received.subarray(0, this.#receivedWords);
  }

  #sendOn(source: Source, packed: Int32Array): Int32Array {
    const { stride } = source.codec;
    const previous = this.#source ?? source;
    this.#simulator.words[previous.valid] = 0;
    this.#scramble(previous);
    this.#source = source;
    this.#begin();
    for (let start = 0; start < packed.length;) {
      const isAskedFor = !this.#addressSink || this.#addressSink.taken.length > this.inputs.count;
      if (!this.#offering && isAskedFor && this.pacing.offers()) this.#offer(source, packed, start);
      if (this.#step(this.#offering || !isAskedFor)) start += stride;
      if (this.#quietClocks > this.#options.patience) {
        throw new ProtocolError(
          `The core hangs: input ${this.inputs.count} was not taken in ${this.#quietClocks} clocks.`,
        );
      }
    }
    return this.#received.subarray(0, this.#receivedWords);
  }

  /** One clock. Returns whether an input was taken. */
  #step(expectingProgress: boolean): boolean {
    const { words } = this.#simulator;
    const ports = this.#ports;
    const source = this.#source;
    // A clock enable that waited for valid would never start the core.
    const isWilling =
      this.pacing.accepts(this.#waiting || !this.#hasBackPressure) || ports.sink === undefined;
    const isPaused =
      ports.pause !== undefined && this.pacing !== FULL_RATE && this.#junk.chance(PAUSE_CHANCE);
    const accepting = isWilling && !isPaused;
    const enabled = this.#hasBackPressure ? !isPaused : isWilling;
    if (source) {
      if (!this.#offering) this.#scramble(source);
      words[source.valid] = this.#offering ? 1 : 0;
    }
    if (ports.sink !== undefined) words[ports.sink] = isWilling ? 1 : 0;
    if (ports.pause !== undefined) words[ports.pause] = isPaused ? 0 : 1;
    this.#addressSink?.prepare(this.pacing === FULL_RATE);
    this.#cycle();
    if (this.#addressSink?.observe()) this.#quietClocks = 0;

    const valid = words[ports.outValid] === 1;
    const taken = source !== undefined && this.#offering && enabled && words[source.ready] === 1;
    if (this.#waiting) this.#checkHeld(valid);
    else if (valid) this.#capture();
    this.#waiting = valid && !accepting;

    if (expectingProgress && enabled && !valid) this.#quietClocks++;
    if (valid && accepting) this.#delivered();
    if (taken) {
      if (source === this.#data) record(this.inputs, this.#clock);
      this.#offering = false;
      this.#quietClocks = this.#outputsSinceInput = 0;
    }
    if (enabled && this.#events.length > 0) this.#countEvents();
    if (enabled) this.#clock++;
    return taken;
  }

  #countEvents(): void {
    for (const event of this.#events) event.count += this.#simulator.words[event.index] as number;
  }

  #offer({ indices }: Source, packed: Int32Array, start: number): void {
    const { words } = this.#simulator;
    for (let word = 0; word < indices.length; word++) {
      words[indices[word] as number] = packed[start + word] as number;
    }
    this.#offering = true;
  }

  #scramble({ indices, masks }: PayloadMap): void {
    const { words } = this.#simulator;
    for (let word = 0; word < indices.length; word++) {
      words[indices[word] as number] = this.#junk.word() & (masks[word] as number);
    }
  }

  /** Copies the offered result to the end of the buffer, where it stays while it waits. */
  #capture(): void {
    const { indices } = this.#outputMap;
    const { words } = this.#simulator;
    if (this.#receivedWords + indices.length > this.#received.length) {
      const larger = new Int32Array(2 * (this.#receivedWords + indices.length));
      larger.set(this.#received);
      this.#received = larger;
    }
    for (let word = 0; word < indices.length; word++) {
      this.#received[this.#receivedWords + word] = words[indices[word] as number] as number;
    }
  }

  #checkHeld(valid: boolean): void {
    const { words } = this.#simulator;
    const fault = (what: string): ProtocolError =>
      new ProtocolError(`Output ${this.outputs.count} ${what} before it was taken.`);
    if (!valid) throw fault('was withdrawn');
    const held = (index: number, word: number): boolean =>
      words[index] === this.#received[this.#receivedWords + word];
    if (!this.#outputMap.indices.every(held)) throw fault('changed');
  }

  #delivered(): void {
    record(this.outputs, this.#clock);
    this.#receivedWords += this.outputCodec.stride;
    this.#quietClocks = 0;
    if (++this.#outputsSinceInput > RUNAWAY_OUTPUTS_PER_INPUT + this.inputs.count) {
      throw new ProtocolError('The core keeps giving outputs without taking any input.');
    }
  }

  /** Drops the results that have been handed out, keeping one that may be waiting behind them. */
  #begin(): void {
    const end = this.#receivedWords;
    this.#received.copyWithin(0, end, end + this.outputCodec.stride);
    this.#receivedWords = this.#quietClocks = 0;
  }
}

function noTraffic(): Traffic {
  return { count: 0, firstClock: 0, lastClock: 0 };
}

function record(traffic: Traffic, clock: number): void {
  if (traffic.count++ === 0) traffic.firstClock = clock;
  traffic.lastClock = clock;
}

/** Neighbouring beats of one channel. */
function runsOf(beats: readonly Beat[]): { control?: Control; run: Beat[] }[] {
  const runs: { control?: Control; run: Beat[] }[] = [];
  for (const beat of beats) {
    const current = runs.at(-1);
    if (current && current.control === beat.control) current.run.push(beat);
    else runs.push({ control: beat.control, run: [beat] });
  }
  return runs;
}

function sourceOf(simulator: Simulator, stream: Stream, channel: Channel): Source {
  const codec = new BeatCodec(stream);
  return {
    ...mapPayload(simulator, codec, channel),
    codec,
    valid: simulator.locate(channel.valid).index,
    ready: simulator.locate(channel.ready).index,
  };
}

function mapPayload(simulator: Simulator, codec: BeatCodec, channel: Channel): PayloadMap {
  const indices = new Int32Array(codec.stride);
  const masks = new Int32Array(codec.stride);
  for (const { port, width, offset, words } of codec.fields) {
    const located = simulator.locate(channel[port]);
    if (located.width !== width) {
      throw new ProtocolError(`${channel[port]} has ${located.width} bits instead of ${width}.`);
    }
    for (let word = 0; word < words; word++) {
      indices[offset + word] = located.index + word;
      masks[offset + word] = 2 ** Math.min(32, width - 32 * word) - 1;
    }
  }
  return { indices, masks };
}
