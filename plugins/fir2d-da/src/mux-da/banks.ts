import { at, constant } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { columnName } from '../patch.js';
import type { Row } from '../patch.js';
import type { Group, Plan } from './plan.js';

/** The sum of those pixels of a group whose bits are set in an address. */
type Bank = (address: number) => Signal;

function remembered<Value>(known: Map<string, Value>, name: string, make: () => Value): Value {
  const value = known.get(name) ?? make();
  known.set(name, value);
  return value;
}

/**
 * The tables of this architecture: sums of neighbouring pixels, worked out anew for every block.
 * A sum is built once for each name, so the level of sharing is only a matter of naming.
 */
export class Banks {
  readonly #scope: Scope;
  readonly #patch: readonly Row[];
  readonly #plan: Plan;
  readonly #banks = new Set<string>();
  readonly #sums = new Map<string, Signal>();
  readonly #held = new Map<string, Signal>();

  constructor(scope: Scope, patch: readonly Row[], plan: Plan) {
    this.#scope = scope.section('Sum banks', {
      note: 'A sum is named after its pixels, and after its bank unless all equal sums are shared.',
    });
    this.#patch = patch;
    this.#plan = plan;
  }

  get count(): number {
    return this.#banks.size;
  }

  get adders(): number {
    return this.#sums.size;
  }

  for(lane: number, { row, index, columns }: Group): Bank {
    const newest = columnName(lane - at(columns, 0));
    const { sharing, bankRegisters } = this.#plan;
    const bank = `bank${row}_${sharing === 'none' ? `lane${lane}_group${index}` : newest}`;
    const owner = sharing === 'terms' ? `row${row}` : bank;
    return (address) => {
      const chosen = columns.filter((_, bit) => (address >> bit) & 1).map((tap) => lane - tap);
      if (chosen.length === 0) return constant(0);
      this.#banks.add(bank);
      const sum = this.#sum(owner, row, chosen);
      if (!bankRegisters) return sum;
      const name = `${sum.name}_held`;
      return remembered(this.#held, name, () => this.#scope.register(name, sum));
    };
  }

  /** A pair, a pair and a pixel, or two pairs: never more than two adders deep. */
  #sum(owner: string, row: number, columns: readonly number[]): Signal {
    if (columns.length === 1) return at(this.#patch, row)(at(columns, 0));
    const name = [owner, 'sum', ...columns.map(columnName)].join('_');
    return remembered(this.#sums, name, () => {
      const half = Math.ceil(columns.length / 2);
      const left = this.#sum(owner, row, columns.slice(0, half));
      const signal = this.#sum(owner, row, columns.slice(half));
      return this.#scope.wire(
        name,
        this.#plan.add(this.#scope, name, left, { signal, negate: false }),
      );
    });
  }
}
