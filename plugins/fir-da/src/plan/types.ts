import type { Operand } from '@tapwright/blocks';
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
}
