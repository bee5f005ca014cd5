import {
  add,
  and,
  at,
  bits,
  constant,
  equal,
  InputError,
  mux,
  narrow,
  not,
  times,
} from '@tapwright/core';
import type { Declared, Scope, Signal } from '@tapwright/core';
import { counter } from './counter.js';
import { bySlot } from './slots.js';

const MOST_ROWS = 2 ** 14;
/** A loop that saves fewer rows does not pay for its counter. */
const LEAST_SAVING = 32;

/** A control signal's value on each clock. `undefined` allows any. */
type ValueAt = (clock: number) => number | undefined;

interface Column {
  readonly name: string;
  readonly wire: Declared;
  readonly valueAt: ValueAt;
}

/** The rows from `start` on run `repeats` more times. */
interface Loop {
  readonly start: number;
  readonly length: number;
  readonly repeats: number;
}

/** The loop of a power of two that saves most rows. The low address bits keep their rhythm across it. */
function findLoop(rows: readonly string[]): Loop | undefined {
  let best: Loop | undefined;
  for (let length = 2; 2 * length <= rows.length; length *= 2) {
    let start = 0;
    for (let row = 0; row + length <= rows.length; row++) {
      if (rows[row] === rows[row + length]) continue;
      const repeats = Math.floor((row - start) / length);
      if (repeats * length > (best ? best.repeats * best.length : LEAST_SAVING))
        best = { start, length, repeats };
      start = row + 1;
    }
  }
  return best;
}

/** A column as a table on the fewest neighbouring address bits that decide it. */
function lookUp(
  scope: Scope,
  name: string,
  address: Signal,
  values: readonly (number | undefined)[],
): Signal {
  for (let width = 1; ; width++) {
    for (let offset = 0; offset + width <= address.width; offset++) {
      const size = Math.min(2 ** width, ((values.length - 1) >> offset) + 1);
      const table = times(size, (): number | undefined => undefined);
      const decides = values.every(
        (value, row) =>
          value === undefined || (table[(row >> offset) % 2 ** width] ??= value) === value,
      );
      if (decides)
        return bySlot(
          scope,
          name,
          narrow(bits(address, offset, width), { min: 0n, max: BigInt(size - 1) }),
          table,
        );
    }
  }
}

/** The control of a static schedule: a table with a row for each clock of a frame, whose steady state is a loop. */
export class Program {
  readonly #scope: Scope;
  readonly #columns: Column[] = [];

  constructor(scope: Scope) {
    this.#scope = scope;
  }

  /** The value in the row that is being looked up, which is a clock ahead of the datapath. */
  ahead(name: string, max: number, valueAt: ValueAt): Signal {
    const wire = this.#scope.declareWire(`${name}_next`, { min: 0n, max: BigInt(max) });
    this.#columns.push({ name, wire, valueAt });
    return wire;
  }

  /** Has these values on these clocks, and any on the others. */
  field(name: string, entries: readonly (readonly [clock: number, value: number])[]): Signal {
    const values = new Map(entries);
    const distinct = [...new Set(values.values())];
    if (distinct.length <= 1) return constant(distinct[0] ?? 0);
    return this.#scope.register(
      name,
      this.ahead(name, Math.max(...distinct), (clock) => values.get(clock)),
    );
  }

  /** Is high on these clocks alone. */
  flag(name: string, clocks: readonly number[]): Signal {
    if (clocks.length === 0) return constant(0);
    const high = new Set(clocks);
    return this.#scope.register(
      name,
      this.ahead(name, 1, (clock) => Number(high.has(clock))),
    );
  }

  /** Counts to `period - 1`, and is 0 on the clock `zero`. */
  phase(name: string, period: number, zero: number): Signal {
    const valueAt = (clock: number): number => (((clock - zero) % period) + period) % period;
    return this.#scope.register(name, this.ahead(name, period - 1, valueAt));
  }

  /** Builds the tables, and their address, which moves with the enable of `stepping`. Gives the number of rows. */
  finish(stepping: Scope, clocks: number): number {
    const columns = this.#columns.map(({ valueAt }) => times(clocks, valueAt));
    const loop = findLoop(times(clocks, (clock) => columns.map((values) => values[clock]).join()));
    const [loopEnd, skipped] = loop
      ? [loop.start + loop.length, loop.repeats * loop.length]
      : [0, 0];
    const rows = clocks - skipped;
    if (rows > MOST_ROWS) {
      throw new InputError(
        `The schedule would need a table of ${rows} rows, but the most is ${MOST_ROWS}. Use fewer levels, or a shorter wavelet.`,
        'levels',
      );
    }

    const range = { min: 0n, max: BigInt(rows - 1) };
    const address = stepping.declareRegister('row', range, { reset: 0n });
    const isLast = stepping.wire('is_last_row', equal(address, constant(rows - 1)));
    let next = mux(isLast, constant(0), narrow(add(address, constant(1)), range));
    if (loop) {
      const loopEnds = stepping.wire('loop_ends', equal(address, constant(loopEnd - 1)));
      const pass = counter(stepping.when('pass_ends', loopEnds), 'pass', loop.repeats + 1);
      next = mux(and(loopEnds, not(pass.isLast)), constant(loop.start), next);
    }
    address.drive(next);
    this.#columns.forEach(({ name, wire }, index) =>
      wire.drive(
        lookUp(this.#scope, name, address, at(columns, index).toSpliced(loopEnd, skipped)),
      ),
    );
    return rows;
  }
}
