import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import type { Counts, Fact, Scope, Target } from '@tapwright/core';
import type { FirFrameSpec } from '@tapwright/kernels/fir';
import type { Frames } from './framer.js';
import type { Multipliers } from './multipliers.js';

/** What every structure is built with. */
export interface Workshop {
  /** Enabled on every step. */
  readonly scope: Scope;
  readonly frames: Frames;
  readonly spec: FirFrameSpec;
  readonly target: Target;
  readonly multipliers: Multipliers;
}

/** The datapath between the framer and the output stage. */
export interface Filter {
  /** Its stage counts steps from the first slot of sample n to output n. */
  readonly total: TimedTerm;
  /** Steps after which every delay has been written, so that even a faulty frame reads no junk. */
  readonly fillSteps: number;
  /** Before constants become shifts and adds. */
  readonly counts: Pick<Counts, 'multipliers' | 'adders'>;
  readonly facts: readonly Fact[];
}
