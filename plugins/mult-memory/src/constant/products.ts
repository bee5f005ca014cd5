import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import type { Counts, Fact } from '@tapwright/core';

/** A constant, and the name of its products. */
export interface Factor {
  readonly name: string;
  readonly value: bigint;
}

/** What a memory makes of one input and some factors. */
export interface Products {
  /** For each factor, terms that sum to its product with the input plus `bias`. */
  readonly rows: readonly (readonly TimedTerm[])[];
  /** What was added to a signed input to make it unsigned. */
  readonly bias: bigint;
  readonly counts: Pick<Counts, 'tables' | 'tableWords'>;
  readonly facts: readonly Fact[];
}
