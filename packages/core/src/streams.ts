import { at } from './lists.js';
import { wrapValue } from './range.js';
import type { Format, Range } from './range.js';

/** One number in `tdata`. */
export interface Lane extends Format {
  readonly name: string;
  /** The values that it takes. For an input, the only ones for which results are promised. */
  readonly range: Range;
  /** The lane stands for its integer value divided by 2^fraction. */
  readonly fraction: number;
}

/** An AXI4-Stream channel. */
export interface Stream {
  readonly lanes: readonly Lane[];
  /** Whether `tlast` marks the ends of frames. */
  readonly framed?: boolean;
  /** Set if every frame is a block of this many beats, whose lanes are consecutive words. */
  readonly blockBeats?: number;
  /** The bits of `tuser`, if there is one. */
  readonly userWidth?: number;
}

export interface Streams {
  readonly input: Stream;
  readonly output: Stream;
  /** Outputs that are high for one clock when an input frame cannot be handled. */
  readonly events?: readonly StreamEvent[];
}

export interface StreamEvent {
  /** The port, which starts with `event_`. */
  readonly name: string;
  /** What went wrong, as a sentence without its full stop. */
  readonly meaning: string;
}

/** How often each event is raised, by name. */
export type EventCounts = Readonly<Record<string, number>>;

/** What one transfer carries. */
export interface Beat {
  readonly lanes: readonly bigint[];
  readonly last?: boolean;
  readonly user?: bigint;
  /** Set by a model where the lanes may hold any value, as in a frame that raised an event. */
  readonly unspecified?: boolean;
}

/** `axis` has back-pressure. `enable` has a clock enable instead. */
export const INTERFACES = ['axis', 'enable'] as const;
export type InterfaceKind = (typeof INTERFACES)[number];

/** The ports' names, which are those of AMD's FIR Compiler. */
export const PORTS = {
  clock: 'aclk',
  clockEnable: 'aclken',
  reset: 'aresetn',
  input: channel('s_axis_data'),
  output: channel('m_axis_data'),
  unexpectedLast: 'event_s_data_tlast_unexpected',
  missingLast: 'event_s_data_tlast_missing',
} as const;

export type Channel = Readonly<Record<'valid' | 'ready' | 'data' | 'last' | 'user', string>>;

function channel(prefix: string): Channel {
  return {
    valid: `${prefix}_tvalid`,
    ready: `${prefix}_tready`,
    data: `${prefix}_tdata`,
    last: `${prefix}_tlast`,
    user: `${prefix}_tuser`,
  };
}

/** Where a lane lies in `tdata`. */
export interface LaneSlot {
  readonly lane: Lane;
  readonly offset: number;
  /** The lane's format, padded to whole bytes. */
  readonly padded: Format;
}

export function laneSlots(stream: Stream): LaneSlot[] {
  let end = 0;
  return stream.lanes.map((lane) => {
    const offset = end;
    const width = Math.ceil(lane.width / 8) * 8;
    end += width;
    return { lane, offset, padded: { width, signed: lane.signed } };
  });
}

export function dataWidth(stream: Stream): number {
  const { offset, padded } = at(laneSlots(stream), -1);
  return offset + padded.width;
}

/** The `tdata` word that carries the lanes. */
export function packLanes(slots: readonly LaneSlot[], lanes: readonly bigint[]): bigint {
  return slots.reduce(
    (word, { offset, padded }, index) =>
      word | (BigInt.asUintN(padded.width, at(lanes, index)) << BigInt(offset)),
    0n,
  );
}

/** The lanes of a `tdata` word, read with their padding, so that a wrong extension shows. */
export function unpackLanes(slots: readonly LaneSlot[], word: bigint): bigint[] {
  return slots.map(({ offset, padded }) => wrapValue(word >> BigInt(offset), padded));
}
