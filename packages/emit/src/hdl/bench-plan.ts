import { dataWidth, laneSlots, packLanes, patienceFor, PORTS } from '@tapwright/core';
import type { Beat, Channel, Core, Stream, TestVectors } from '@tapwright/core';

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

/** What a core's bench does, in either language. */
export interface BenchPlan {
  readonly constants: readonly { name: string; value: number; note?: string }[];
  readonly source: Payload;
  readonly sink: Payload;
  /** The port by which the bench stalls the core. */
  readonly accepting: string;
  /** The ports that are all high when an input is taken. */
  readonly taking: readonly string[];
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
  const fields = all.filter(({ width }) => width > 0);
  return { width: fields.reduce((sum, { width }) => sum + width, 0), fields };
}

export function planBench(
  { claims, streams, interface: kind }: Core,
  vectors: TestVectors,
): BenchPlan {
  const { input, output } = PORTS;
  const accepting = kind === 'enable' ? PORTS.clockEnable : output.ready;
  const enabling = kind === 'enable' ? [accepting] : [];
  const events = (streams.events ?? []).map(({ name }) => name);
  const faults = Object.values(vectors.events).reduce((sum, count) => sum + count, 0);
  return {
    constants: [
      { name: 'INPUTS', value: vectors.input.length },
      { name: 'OUTPUTS', value: vectors.expected.length },
      {
        name: 'EVENTS',
        value: faults,
        note: 'faulty frames, each of which may cost an input period',
      },
      { name: 'LATENCY', value: claims.latency },
      { name: 'CLOCKS_PER_INPUT', value: claims.clocksPerSample },
      {
        name: 'FRAME_GAP',
        value: claims.frameGapClocks ?? 0,
        note: 'clocks without input after each frame',
      },
      {
        name: 'PAUSE',
        value: claims.pauseClocks ?? 0,
        note: 'further clocks that a faulty frame may cost',
      },
      {
        name: 'PATIENCE',
        value: patienceFor(claims),
        note: 'clocks without a transfer that mean the core is idle',
      },
    ],
    source: payloadOf(streams.input, input),
    sink: payloadOf(streams.output, output),
    accepting,
    taking: [input.valid, input.ready, ...enabling],
    events,
    raising: events.map((event) => [event, ...enabling]),
  };
}
