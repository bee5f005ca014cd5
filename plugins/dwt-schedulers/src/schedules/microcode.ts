import { at, times } from '@tapwright/core';
import type { Operation } from './operation.js';

/** A filter that is symmetric about every second sample. */
export interface SymmetricFilter {
  /** The taps on each side of the centre. */
  readonly reach: number;
  /** 0 if its centres are the even samples. */
  readonly parity: number;
}

export interface Addition {
  /** The position of the result that the product is added to. */
  readonly centre: number;
  /** Set where the mirror makes the input count twice. */
  readonly isDoubled: boolean;
  /** Set if the result starts with this product. */
  readonly isFirst: boolean;
}

/** One product, and the one or two results that it goes into. */
export interface Instruction {
  /** The coefficient is the tap this far from the centre. */
  readonly distance: number;
  readonly additions: readonly Addition[];
}

/** The instructions of a filter for one input of a frame with mirrored ends. */
export function instructionsFor(
  { reach, parity }: SymmetricFilter,
  input: number,
  length: number,
): Instruction[] {
  const period = 2 * (length - 1);
  const folded = (position: number): number => {
    const within = Math.abs(position) % period;
    return Math.min(within, period - within);
  };
  const touched = new Set<number>();
  return times(reach + 1, (distance) => distance)
    .filter((distance) => (input + distance) % 2 === parity)
    .map((distance) => ({
      distance,
      additions: [...new Set([folded(input - distance), folded(input + distance)])].map(
        (centre) => {
          const isFirst = input === Math.max(0, centre - reach) && !touched.has(centre);
          touched.add(centre);
          const isDoubled = distance > 0 && folded(centre - distance) === folded(centre + distance);
          return { centre, isDoubled, isFirst };
        },
      ),
    }));
}

/** One datapath for all the levels of a frame with mirrored ends. */
export interface InterleavedFrame {
  readonly length: number;
  readonly levels: number;
  readonly isInverse?: boolean;
  /** Of the longer filter. A result leaves with the input one more than this after its centre. */
  readonly reach: number;
  /** For an even and for an odd input. */
  readonly clocks: readonly [number, number];
}

/**
 * The inputs of all levels as they get the datapath. A result that another level needs is taken up at
 * once. Indices beyond a level's length stand for the steps that only give out its last results.
 */
export function* interleavedSchedule(frame: InterleavedFrame): Generator<Operation> {
  const { length, levels, isInverse = false, reach, clocks } = frame;
  const lengths = times(levels, (above) => Math.ceil(length / 2 ** above));
  const next = times(levels, () => 0);
  const outermost = isInverse ? levels - 1 : 0;
  const goesOn = (index: number, above: number): boolean =>
    index >= at(lengths, above) || (isInverse && index % 2 === 1);
  for (let [current, time, finished] = [outermost, 0, 0]; finished < levels;) {
    const index = at(next, current);
    yield { level: current + 1, index, time };
    time += at(clocks, index % 2);
    const centre = index - reach - 1;
    const isLast = centre === at(lengths, current) - 1;
    next[current] = isLast ? 0 : index + 1;
    finished += Number(isLast);
    const feeds =
      centre >= 0 && (isInverse ? current > 0 : centre % 2 === 0 && current < levels - 1);
    if (feeds) current += isInverse ? -1 : 1;
    else current = next.some(goesOn) ? next.findIndex(goesOn) : outermost;
  }
}
