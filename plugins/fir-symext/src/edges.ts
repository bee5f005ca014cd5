import { add, and, constant, equal, formatOf, mux, not, or, times, wrap } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { FirFrameSpec } from '@tapwright/kernels/fir';
import type { Frames } from './framer.js';
import { skewsOf } from './schedule.js';
import type { Read, Side, Skew } from './schedule.js';

/** A counter that runs while some taps are at an edge, and rests at `length` otherwise. */
interface Zone {
  readonly count: Signal;
  readonly length: number;
  /** The cycle of count 0, from the arrival of the frame's first or last sample. */
  readonly start: number;
}

/** The cycle of the read for an output at some distance from an edge, from that edge's arrival. */
function cycleOf({ lead }: Read, side: Side, distance: number): number {
  return side === 'left' ? lead + distance : lead - distance;
}

/**
 * Tells a group of reads where they are in the frame. The flags of the frame's first and last
 * samples each start one counter for all of them, so the frame's length is never needed.
 */
export class Edges {
  readonly #spec: FirFrameSpec;
  readonly #zones = new Map<Side, Zone>();

  /** `delay` is the cycles by which the counters run behind the input register. */
  constructor(
    scope: Scope,
    frames: Frames,
    spec: FirFrameSpec,
    reads: readonly Read[],
    delay: number,
  ) {
    this.#spec = spec;
    for (const side of ['left', 'right'] as const) {
      const cycles = reads.flatMap((read) => {
        const reach = skewsOf(spec, read).side === side ? Math.abs(read.offset) : 0;
        return reach > 0 ? [cycleOf(read, side, 0), cycleOf(read, side, reach - 1)] : [];
      });
      if (cycles.length === 0) continue;
      const start = Math.min(...cycles);
      const length = Math.max(...cycles) - start + 1;
      // The counter's own register takes a cycle.
      const trigger = (side === 'left' ? frames.first : frames.last)(
        (start + delay - 1) * frames.slotsPerSample,
      );
      const count = zoneCounter(scope.enabledLike(frames.perSample), side, trigger, length);
      this.#zones.set(side, { count, length, start });
    }
  }

  /** Some function of a read's present skew, such as its address, as a small table. */
  lookUp(scope: Scope, name: string, read: Read, valueOf: (skew: Skew) => number): Signal {
    const { interior, side, nearEdge } = skewsOf(this.#spec, read);
    const usual = valueOf(interior);
    const zone = this.#zones.get(side);
    if (!zone || nearEdge.every((skew) => valueOf(skew) === usual)) return constant(usual);
    const words = times(2 ** zone.count.width, () => BigInt(usual));
    nearEdge.forEach((skew, distance) => {
      words[cycleOf(read, side, distance) - zone.start] = BigInt(valueOf(skew));
    });
    return scope.table(name, words).read(zone.count);
  }
}

/**
 * After a frame that is too short, triggers come too close together. Each side then serves the good
 * frame: the left counter starts again for the later one, and the right finishes the earlier one.
 */
function zoneCounter(scope: Scope, side: Side, trigger: Signal, length: number): Signal {
  const format = formatOf({ min: 0n, max: BigInt(length) });
  const count = scope.declareRegister(`${side}_edge`, format, { reset: BigInt(length) });
  const resting = scope.wire(`${side}_edge_resting`, equal(count, constant(length)));
  const starts =
    side === 'left' ? trigger : and(trigger, or(resting, equal(count, constant(length - 1))));
  count.drive(mux(starts, constant(0), wrap(add(count, not(resting)), format)));
  return count;
}
