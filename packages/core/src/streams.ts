import type { LayoutOf } from './layouts/layout.js';
import { at } from './lists.js';
import { wrapValue } from './range.js';
import type { Format, Range } from './range.js';
import type { Pyramid, Size, Subbands } from './subbands.js';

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
  /** Set if every frame is a signal or an image of this size, in raster order. */
  readonly size?: Size;
  /** Set if such an image is a volume: this many frames, one below the other. */
  readonly planes?: number;
  /** Set if it carries the bands of a dual-tree transform. */
  readonly pyramid?: Pyramid;
  /** Set if it carries the bands of a wavelet transform. */
  readonly subbands?: Subbands;
  /** Set if it carries several signals, a beat of each in turn. */
  readonly channels?: number;
  /** Set if it carries several signals side by side. Each of a signal's lanes is then that many, in a row. */
  readonly paths?: number;
  /** Set on an output whose signals have another rate than those of the input. */
  readonly rate?: { readonly up: number; readonly down: number };
  /** Set on a framed stream whose `tlast` only travels with the samples, and means nothing to the results. */
  readonly isLastCarried?: boolean;
  /** Set if a signal's lanes are consecutive samples of it, the oldest first. */
  readonly hasSampleLanes?: boolean;
  /** The bits of `tuser`, if there is one. */
  readonly userWidth?: number;
  /** How its beats lie in files, if not as a list or a table of samples. Bands imply their own. */
  readonly layout?: LayoutOf;
  /** On an output that rounds: the most that a lane's value can differ from the kernel's `reference`. */
  readonly errorBound?: number;
  /** On an output whose kernel lets results lag: beat n is the result for input n - lag. */
  readonly lag?: number;
  /** On an address channel: how to get a core that needs no memory, as a sentence. */
  readonly wayOut?: string;
  /** For the datasheet, where ports mean more than the contract says. */
  readonly meanings?: Partial<Channel>;
}

/**
 * The input of a core that has none, such as an oscillator. It has no ports. A model is given an
 * empty beat for each result that is wanted.
 */
export const NO_INPUT: Stream = { lanes: [] };

export function hasInput({ input }: Streams): boolean {
  return input.lanes.length > 0;
}

/** The beats of every frame, if that is fixed. */
export function frameBeatsOf(stream: Stream): number | undefined {
  const { size, blockBeats, pyramid } = stream;
  if (pyramid) return [...pyramid.tags()].length;
  return size ? (size.width * size.height) / lanesPerPath(stream) : blockBeats;
}

/** The consecutive samples of one signal in a beat. */
export function samplesInABeat(stream: Stream): number {
  const { hasSampleLanes, size, blockBeats } = stream;
  return hasSampleLanes || size || blockBeats ? lanesPerPath(stream) : 1;
}

function lanesPerPath({ lanes, paths = 1 }: Stream): number {
  return lanes.length / paths;
}

/** Input channels that change what a core computes: new coefficients, and which of them apply. */
const CONTROLS = ['reload', 'config'] as const;
export type Control = (typeof CONTROLS)[number];

export interface Streams extends Readonly<Partial<Record<Control, Stream>>> {
  readonly input: Stream;
  readonly output: Stream;
  /** Set if the core reads a memory: it asks here for what is to come as its input. */
  readonly address?: Stream;
  /** Outputs that are high for one clock when an input frame cannot be handled. */
  readonly events?: readonly StreamEvent[];
}

export interface StreamEvent {
  /** The port, which starts with `event_`. */
  readonly name: string;
  /** What went wrong, as a sentence without its full stop. */
  readonly meaning: string;
  /** Set if the results are right all the same. */
  readonly isHarmless?: boolean;
}

/** How often each event is raised, by name. */
export type EventCounts = Readonly<Record<string, number>>;

/** What one transfer carries. */
export interface Beat {
  readonly lanes: readonly bigint[];
  readonly last?: boolean;
  readonly user?: bigint;
  /** Set for an input that is no data. A list of inputs is in the order of their transfers. */
  readonly control?: Control;
  /** Set by a model where the lanes may hold any value, as in a frame that raised an event. */
  readonly unspecified?: boolean;
}

/** `axis` has back-pressure, `enable` a clock enable instead, and `free` neither. */
export const INTERFACES = ['axis', 'enable', 'free'] as const;
export type InterfaceKind = (typeof INTERFACES)[number];

/** The ports' names, which are those of AMD's FIR Compiler. */
export const PORTS = {
  clock: 'aclk',
  clockEnable: 'aclken',
  reset: 'aresetn',
  input: channel('s_axis_data'),
  reload: channel('s_axis_reload'),
  config: channel('s_axis_config'),
  output: channel('m_axis_data'),
  address: channel('m_axis_address'),
  unexpectedLast: 'event_s_data_tlast_unexpected',
  missingLast: 'event_s_data_tlast_missing',
  wrongChannel: 'event_s_data_chanid_incorrect',
  unexpectedReloadLast: 'event_s_reload_tlast_unexpected',
  missingReloadLast: 'event_s_reload_tlast_missing',
  unexpectedConfigLast: 'event_s_config_tlast_unexpected',
  missingConfigLast: 'event_s_config_tlast_missing',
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

/** The control channels that a core has. */
export function controlsOf(streams: Streams): { control: Control; stream: Stream }[] {
  return CONTROLS.flatMap((control) => {
    const stream = streams[control];
    return stream ? { control, stream } : [];
  });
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
  return laneSlots(stream).reduce((all, { padded }) => all + padded.width, 0);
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
