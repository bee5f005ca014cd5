import type { Format, Range } from '../range.js';

/**
 * An integer in a circuit that is being built. Operators derive its range from their operands, and
 * its format is the narrowest that holds that range.
 */
export interface Signal extends Format {
  readonly range: Range;
  /** Missing for expressions. */
  readonly name?: string;
}

/** One operand of a sum: `signal * 2^shift`, perhaps negated. */
export interface SumTerm<S> {
  readonly signal: S;
  readonly shift: number;
  readonly negate: boolean;
}

/**
 * What a node computes from its operands `S` and memories `M`. The result is the exact integer,
 * wrapped to the node's format.
 */
export type Operation<S, M> =
  | { readonly op: 'input' }
  | { readonly op: 'constant'; readonly value: bigint }
  | { readonly op: 'sum'; readonly terms: readonly SumTerm<S>[]; readonly carry?: S }
  | { readonly op: 'multiply'; readonly left: S; readonly right: S }
  | { readonly op: 'and' | 'or' | 'xor'; readonly operands: readonly S[] }
  | { readonly op: 'not'; readonly source: S }
  | { readonly op: 'equal' | 'less'; readonly left: S; readonly right: S }
  /** `choices[selector]`, or the last choice if there are too few. */
  | { readonly op: 'select'; readonly selector: S; readonly choices: readonly S[] }
  /** `floor(source / 2^offset)`. Copies, casts and constant shifts are all slices. */
  | { readonly op: 'slice'; readonly source: S; readonly offset: number }
  /** The bits of the parts side by side, the first lowest. */
  | { readonly op: 'concat'; readonly parts: readonly S[] }
  /** A combinational read. A register behind it makes it synchronous. */
  | { readonly op: 'read'; readonly memory: M; readonly address: S }
  | RegisterOperation<S>;

export interface RegisterOperation<S> {
  readonly op: 'register';
  readonly next: S;
  readonly enable?: S;
  /** While high, loads `initial` on the clock edge, whatever the enable. */
  readonly reset?: S;
  /** The value at power-up. Without one, the register starts as junk. */
  readonly initial?: bigint;
}

export interface WritePort<S> {
  readonly address: S;
  readonly data: S;
  readonly enable?: S;
}

interface Contents {
  /** The words at power-up, by address. Without them, the memory starts as junk. */
  readonly initial?: readonly bigint[];
}

export type Storage<S> =
  | { readonly kind: 'table'; readonly words: readonly bigint[] }
  /** Of two ports that write one word on the same edge, the later wins. */
  | ({ readonly kind: 'ram'; readonly writes: readonly WritePort<S>[] } & Contents)
  /** Address 0 holds the word that was shifted in last. */
  | ({ readonly kind: 'shift-register'; readonly data: S; readonly enable?: S } & Contents);

/** A box of the block diagram. Only `datapath` sections count towards an architecture's claims. */
export interface Section {
  readonly title: string;
  readonly role: 'datapath' | 'control' | 'interface';
  /** A sentence or two for whoever reads the HDL. */
  readonly note?: string;
  /** Set if its registers hide a constant from synthesis, so that no rewriting may reveal it. */
  readonly steersSynthesis?: boolean;
}

/** A signal of a finished circuit. */
export interface Node extends Signal {
  /** Its position in `Circuit.nodes`. */
  readonly index: number;
  readonly name: string;
  /** True if the name was made up: the node is part of an expression, and may be written inline. */
  readonly anonymous: boolean;
  readonly section: Section;
  readonly operation: Operation<Node, Memory>;
}

/** A table, RAM or addressable shift register. Copies of one table share a name and their words. */
export interface Memory extends Format {
  readonly name: string;
  readonly depth: number;
  readonly section: Section;
  readonly storage: Storage<Node>;
}

/** A checked netlist on one clock, without anything that cannot reach an output. */
export interface Circuit {
  readonly name: string;
  readonly clock: string;
  readonly inputs: readonly Node[];
  readonly outputs: readonly Node[];
  /** Every node. Each comes after the ones that it depends on within a clock. */
  readonly nodes: readonly Node[];
  readonly memories: readonly Memory[];
  readonly sections: readonly Section[];
}
