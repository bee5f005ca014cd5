import type { Operand } from '@tapwright/blocks/fir';
import type { Format } from '@tapwright/core';

/** Some weights, by index, and the bits of them that one table covers. */
export interface Group {
  readonly members: readonly number[];
  readonly low: number;
  /** One past the top bit. Without it, the slice runs on and has the sign. */
  readonly high?: number;
}

/** One place where a table is read, with an operand for each weight. */
export interface Port {
  readonly operands: readonly Operand[];
  readonly negate: boolean;
}

/** One table. Its weights are not zero, and what they share of a power of two is in `shift`. */
export interface Leaf {
  readonly weights: readonly bigint[];
  readonly shift: number;
  readonly ports: readonly Port[];
  /** If there are several sets of taps: the weights on each page. Some may be zero. */
  readonly sets?: readonly (readonly bigint[])[];
  /** If taps are reloaded: which of them each weight is. */
  readonly taps?: readonly number[];
}

/** How tables hold taps that change. The number of a page is the top of their address. */
export interface Paging {
  readonly pages: number;
  readonly pageBits: number;
  readonly isWritable: boolean;
}

/** How one inner product is computed. */
export interface RowPlan {
  readonly leaves: readonly Leaf[];
  /** The format in which its operands are cut into bit planes. */
  readonly format: Format;
  readonly symmetry: 'none' | 'preadd' | 'mirror';
}

/** Every decision about a core, made before any hardware is. */
export interface Plan {
  readonly rows: readonly RowPlan[];
  /** The distinct operands of all rows. */
  readonly operands: readonly Operand[];
  readonly input: Format;
  /** Bit planes read on each clock, each with its own copy of the tables. */
  readonly planes: number;
  /** Clocks for each sample. One means fully parallel. */
  readonly clocks: number;
  readonly paging?: Paging;
  /** Estimated LUTs, to choose among plans. */
  readonly cost: number;
}
