import { addTerm } from '@tapwright/blocks/arithmetic';
import { multiplexer } from '@tapwright/blocks/control';
import { add, at, constant, mux, narrow, not, select, subtract, times, xor } from '@tapwright/core';
import type { Range, Scope, Signal } from '@tapwright/core';
import type { Loop } from '../frame.js';
import type { Phases } from './phases.js';
import type { Plan } from './plan.js';
import { bank, bitsOf, wordOf } from './tables.js';
import type { Tables } from './tables.js';

/*
 * Offset binary: a word is the newest sample, plus or minus each of the others. Even words add the
 * oldest sample, and odd ones subtract it. A refresh swaps the oldest sample for the incoming one,
 * and negates the word if that keeps it even or odd. So a word stays in its place, and the signs
 * that it stands for rotate through the address. In odd words a sign is inverted as it comes round.
 */

/** What one bank does on this clock of a refresh. */
interface Refresh {
  /** The sign of the sample that becomes the oldest, against that of the newest. */
  readonly differs: Signal;
  readonly negates: Signal;
}

/** Some signs, and the same after they have come round. */
function twice(signs: readonly Signal[], isOdd: Signal): Signal[] {
  return [...signs, ...signs.map((sign) => xor(sign, isOdd))];
}

function refreshOf(
  phases: Phases,
  name: string,
  address: readonly Signal[],
  isOdd: Signal,
): Refresh {
  const signs = twice([constant(0), ...address], isOdd);
  const count = address.length + 1;
  // The two are neighbours in the ring of signs, with the seam of the odd words between them.
  const byRotation = times(count, (rotation) =>
    xor(at(signs, count - rotation - 1), at(signs, count - rotation), isOdd),
  );
  const differs = phases.control.named(`${name}_differs`, select(phases.rotation, byRotation));
  return { differs, negates: phases.control.named(`${name}_negates`, xor(differs, isOdd)) };
}

/** The address, within its half, of the word that has these signs. */
function addressOf(unit: Scope, rotation: Signal, signs: readonly Signal[]): Signal[] {
  const count = signs.length - 1;
  const rotating = twice(signs.slice(0, count), at(signs, -1));
  const byRotation = times(count, (start) =>
    wordOf(rotating.slice(start + 1, start + count).map((sign) => xor(sign, at(rotating, start)))),
  );
  return bitsOf(unit.wire('address', select(rotation, byRotation)), count - 1);
}

function wordRange({ min, max }: Range, taps: number): Range {
  const others = BigInt(taps - 1) * -min;
  return { min: min - others, max: max + others };
}

/** An undivided table has the odd words behind the even ones. */
export function offsetTables(plan: Plan, phases: Phases, loop: Loop, taking: Scope): Tables {
  const { isSplit, unitTaps, refreshWords, refreshClocks } = plan;
  const bankBits = Math.log2(refreshWords);
  const step = bitsOf(phases.refreshStep, Math.log2(refreshClocks));
  const halves = isSplit
    ? [
        { title: 'Even table', name: 'even', rows: step, isOdd: constant(0) },
        { title: 'Odd table', name: 'odd', rows: step, isOdd: constant(1) },
      ]
    : [{ title: 'Table', name: 'table', rows: step.slice(0, -1), isOdd: at(step, -1) }];
  const tables = halves.map(({ title, name, rows, isOdd }) => ({
    title,
    name,
    refreshes: times(refreshWords, (index) =>
      refreshOf(
        phases,
        `${name}_bank${index}`,
        [...bitsOf(constant(index), bankBits), ...rows],
        isOdd,
      ),
    ),
  }));

  return {
    wordsPerUnit: 2 ** (unitTaps - 1),
    registersPerUnit: refreshClocks === 1 ? 2 ** (unitTaps - 1) : 0,
    build(unit, { samples, incoming, digits }) {
      const range = wordRange(incoming.range, unitTaps);
      const terms = unit.section('Refresh terms').enabledLike(taking);
      const minus = terms.register('new_minus_old', subtract(incoming, at(samples, -1)), {
        reset: 0n,
      });
      const plus = terms.register('new_plus_old', add(incoming, at(samples, -1)), { reset: 0n });

      const addressing = unit.section('Address map');
      const pivot = at(digits, 0);
      const signs = digits.map((digit, age) =>
        age === 0 ? constant(0) : addressing.named(`sign${age}`, xor(digit, pivot)),
      );
      const isOdd = at(signs, -1);
      const address = addressOf(addressing, phases.rotation, signs);
      const wantedRow = wordOf([...address.slice(bankBits), ...(isSplit ? [] : [isOdd])]);
      const row = addressing.wire('row', mux(phases.filtering, wantedRow, phases.refreshStep));

      const banks = tables.flatMap(({ title, name, refreshes }) => {
        const table = unit.section(title).prefixed(name);
        return refreshes.map(({ differs, negates }, index) => {
          const label = `bank${index}`;
          const words = bank(table.enabledLike(phases.refreshing), label, refreshClocks, range);
          const word = table.named(`${label}_word`, words.read(row));
          // A wrong word would never heal, so after reset none is believed.
          const believed = { signal: mux(loop.flushing, constant(0), word), negate: negates };
          const term = table.named(`${label}_term`, mux(differs, plus, minus));
          const fresh = table.wire(
            `${label}_fresh`,
            narrow(addTerm(table, label, term, believed), range),
          );
          words.write(row, fresh);
          return { word, fresh };
        });
      });

      const reading = unit.section('Table read');
      const wantedBank = wordOf([...address.slice(0, bankBits), ...(isSplit ? [isOdd] : [])]);
      const value = multiplexer(
        reading,
        'word',
        wantedBank,
        banks.map(({ word }) => word),
      );
      // The word that adds every sample never moves, and is the first to be refreshed.
      const offset = reading
        .when('keep_sample_sum', phases.onClock(1))
        .register('sample_sum', at(banks, 0).fresh);
      return { value: reading.named('word', value), negate: not(pivot), offset };
    },
  };
}
