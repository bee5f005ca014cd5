import type { Carried } from '@tapwright/blocks/pipeline';
import type { LineDelays } from '@tapwright/blocks/storage';
import type { Fact, Range, Scope, Signal } from '@tapwright/core';
import type { DualTreeLevel, Structure } from '@tapwright/kernels/dtcwt';

/** What a stage computes: a level's network, along one axis. */
export interface Filtering {
  readonly network: DualTreeLevel['network'];
  readonly isInverse: boolean;
  /** Of the coefficients. */
  readonly fraction: number;
  /** Of each of the network's signals. */
  readonly ranges: readonly Range[];
  /** Of the inputs as they come: words without their lowest `shift` bits, which are zero. */
  readonly operands: Range;
  readonly shift: number;
}

/** The words of one block, which come from registers. */
export interface Block {
  readonly valid: Carried;
  readonly words: readonly Signal[];
  readonly history: LineDelays;
}

export interface Filtered {
  readonly words: readonly Signal[];
  readonly latency: number;
}

/** A way to build the filters of both trees. The frames of all kernels take any of them. */
export interface FilterStage extends Structure {
  readonly form: string;
  /** Whether the other constants of a core may take multipliers too. */
  readonly hasMultipliers: boolean;
  /** The least clocks from one block to the next. */
  clocks(filtering: Filtering): number;
  build(scope: Scope, filtering: Filtering, block: Block): Filtered;
  facts?(levels: readonly DualTreeLevel[]): Fact[];
}
