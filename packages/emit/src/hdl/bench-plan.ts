import {
  controlsOf,
  dataWidth,
  firstResultClocks,
  hasInput,
  laneSlots,
  packLanes,
  patienceFor,
  PORTS,
} from '@tapwright/core';
import type { Beat, Channel, Control, Core, Stream, Streams, TestVectors } from '@tapwright/core';

/** A port that travels with `tvalid`. */
export interface Field {
  readonly port: string;
  readonly width: number;
  /** Missing where any value will do. */
  valueIn(beat: Beat): bigint | undefined;
}

/** The fields of a channel as one word, the highest first and `tdata` last. */
export interface Payload {
  readonly width: number;
  readonly fields: readonly Field[];
}

/** One pass through the inputs. Its values are expressions. */
export interface Run {
  /** The inputs that are sent at full rate. Gaps and stalls follow. */
  readonly calmInputs: string;
  /** The inputs after which it stops. At -1, it goes on until the core is idle. */
  readonly stopAfter: string;
  readonly note?: string;
}

/** What a core's bench does, in either language. */
export interface BenchPlan {
  readonly constants: readonly { name: string; value: number; note?: string }[];
  /** Missing for a core without input. Each of its results then counts as an input taken. */
  readonly source?: Payload;
  readonly sink: Payload;
  /** The clocks between which the first result is due, as expressions. */
  readonly firstResult: { readonly earliest: string; readonly latest: string };
  readonly runs: readonly Run[];
  /** The ports by which the bench stalls the core. Its signal `accepting` says that all are high. */
  readonly stalling: readonly string[];
  readonly hasReset: boolean;
  /** For each input channel, the ports that are all high when it takes an input. */
  readonly taking: readonly (readonly string[])[];
  /** Each input channel, and the signal that is high while its beats are sent, if there are several. */
  readonly channels: readonly { readonly valid: string; readonly turn?: string }[];
  /** The outputs that may never be unknown. */
  readonly handshake: readonly string[];
  readonly events: readonly string[];
  /** For each event, the ports that are all high when it counts. */
  readonly raising: readonly (readonly string[])[];
}

function payloadOf(stream: Stream, channel: Channel): Payload {
  const slots = laneSlots(stream);
  const all: Field[] = [
    { port: channel.user, width: stream.userWidth ?? 0, valueIn: ({ user }) => user ?? 0n },
    { port: channel.last, width: stream.framed ? 1 : 0, valueIn: ({ last }) => (last ? 1n : 0n) },
    {
      port: channel.data,
      width: dataWidth(stream),
      valueIn: ({ lanes, unspecified }) => (unspecified ? undefined : packLanes(slots, lanes)),
    },
  ];
  return joinFields(all.filter(({ width }) => width > 0));
}

function joinFields(fields: readonly Field[]): Payload {
  return { width: fields.reduce((sum, { width }) => sum + width, 0), fields };
}

interface InputChannel {
  readonly control?: Control;
  readonly stream: Stream;
  readonly ports: Channel;
  readonly turn?: string;
}

function inputChannels(streams: Streams): InputChannel[] {
  const data = { stream: streams.input, ports: PORTS.input };
  const controls = controlsOf(streams).map((each) => ({
    ...each,
    ports: PORTS[each.control],
    turn: `${each.control}_turn`,
  }));
  return controls.length > 0 ? [...controls, { ...data, turn: 'data_turn' }] : [data];
}

/** One word for all the input channels, with a bit for each that says whose turn it is. */
function sourceOf(channels: readonly InputChannel[]): Payload {
  return joinFields(
    channels.flatMap(({ control, stream, ports, turn }) => {
      const { fields } = payloadOf(stream, ports);
      const flag: Field[] = turn ? [{ port: turn, width: 1, valueIn: () => 1n }] : [];
      return [...flag, ...fields].map((field) => ({
        ...field,
        valueIn: (beat: Beat) => (beat.control === control ? field.valueIn(beat) : 0n),
      }));
    }),
  );
}

function runsOf(hasReset: boolean, stopAfter: string): Run[] {
  if (!hasReset) {
    return [
      { calmInputs: 'INPUTS / 2', stopAfter, note: 'the only run, as the core has no reset' },
    ];
  }
  const note = 'cut short, so that the next reset finds the core busy';
  return [
    { calmInputs: '-1', stopAfter: 'INPUTS / 2', note },
    { calmInputs: 'INPUTS', stopAfter },
    { calmInputs: '-1', stopAfter },
  ];
}

export function planBench({ circuit, claims, streams }: Core, vectors: TestVectors): BenchPlan {
  const { output } = PORTS;
  const isSource = !hasInput(streams);
  const channels = isSource ? [] : inputChannels(streams);
  const firstControl = vectors.input.findIndex(({ control }) => control);
  const has = (port: string): boolean => circuit.inputs.some(({ name }) => name === port);
  const hasReset = has(PORTS.reset);
  const enabling = [PORTS.clockEnable].filter(has);
  const events = (streams.events ?? []).map(({ name }) => name);
  const faults = Object.values(vectors.events).reduce((sum, count) => sum + count, 0);
  return {
    constants: [
      {
        name: 'INPUTS',
        value: vectors.input.length,
        note: isSource ? 'the core has no input, so each result counts as one' : undefined,
      },
      {
        name: 'TIMED_INPUTS',
        value: firstControl < 0 ? vectors.input.length : firstControl,
        note: 'those before the first change of filter',
      },
      { name: 'OUTPUTS', value: vectors.expected.length },
      {
        name: 'IS_CUT',
        value: Number(vectors.isCut),
        note: 'if 1, the inputs stop within a frame, and further outputs go unchecked',
      },
      {
        name: 'EVENTS',
        value: faults,
        note: 'faulty frames, each of which may cost an input period',
      },
      ...(isSource ? [{ name: 'STARTUP', value: claims.startupClocks }] : []),
      { name: 'LATENCY', value: firstResultClocks(claims) },
      { name: 'LEAST_LATENCY', value: claims.isLatencyBound ? 0 : firstResultClocks(claims) },
      { name: 'CLOCKS_PER_INPUT', value: claims.clocksPerSample },
      {
        name: 'FRAME_GAP',
        value: claims.frameGapClocks ?? 0,
        note: 'clocks without input after each frame',
      },
      {
        name: 'PAUSE',
        value: (claims.pauseClocks ?? 0) + (claims.fillClocks ?? 0),
        note: 'further clocks that a faulty frame may cost',
      },
      {
        name: 'BUSY',
        value: claims.busyClocks ?? 0,
        note: 'further clocks that any frame may cost',
      },
      {
        name: 'PATIENCE',
        value: patienceFor(claims),
        note: 'clocks without a transfer that mean the core is idle',
      },
    ],
    source: isSource ? undefined : sourceOf(channels),
    firstResult: isSource
      ? { earliest: 'LEAST_LATENCY', latest: 'STARTUP + LATENCY' }
      : { earliest: 'first_input_clock + LEAST_LATENCY', latest: 'first_input_clock + LATENCY' },
    runs: runsOf(hasReset, isSource ? 'INPUTS' : '-1'),
    sink: payloadOf(streams.output, output),
    stalling: [output.ready, PORTS.clockEnable].filter(has),
    hasReset,
    taking: isSource
      ? [[output.valid, 'accepting']]
      : channels.map(({ ports }) => [ports.valid, ports.ready, ...enabling]),
    channels: channels.map(({ ports, turn }) => ({ valid: ports.valid, turn })),
    handshake: [...channels.map(({ ports }) => ports.ready), output.valid, ...events],
    events,
    raising: events.map((event) => [event, ...enabling]),
  };
}
