import type { Random } from './random.js';
import type { Beat, Stream, Streams } from './streams.js';

/** A beat of real numbers: each lane is a word divided by 2^fraction. */
export interface RealBeat extends Omit<Beat, 'lanes' | 'control'> {
  readonly lanes: readonly number[];
  /** Set if the input so far may not bring it out yet, as in a frame that has only begun. */
  readonly isPending?: boolean;
}

/** The mathematics of a kernel that no circuit computes exactly, such as a wavelet with irrational taps. */
export interface Reference {
  /** The real-valued results, in the order and alignment that the design's streams state. */
  results(input: readonly Beat[], streams: Streams): RealBeat[];
  /** How far from those the kernel's own model may be. It holds for a design that states no bound. */
  errorBound(): number;
  /** If the bound holds only for some inputs: such inputs, in the same frames as the given ones. */
  admissible?(input: readonly Beat[], streams: Streams, random: Random): Beat[];
  /** What else the streams may mean, if they were written before there was a way to say it. */
  otherMeanings?(streams: Streams): Streams[];
}

/** How the beats of a design with other lanes, tags or beat counts become those of its kernel. */
export interface KernelMapping {
  /** The kernel's results, from the core's. They may stop short, and a beat may be `unspecified`. */
  output(results: readonly Beat[]): Beat[];
  /** The kernel's inputs, if the core takes them in another form too. */
  input?(inputs: readonly Beat[]): Beat[];
  /** Set if the results tell the kernel's only modulo this. */
  readonly modulus?: bigint;
}

export function realBeat({ lanes }: Stream, beat: Beat): RealBeat {
  return {
    ...beat,
    lanes: beat.lanes.map((word, index) => Number(word) / 2 ** (lanes[index]?.fraction ?? 0)),
  };
}
