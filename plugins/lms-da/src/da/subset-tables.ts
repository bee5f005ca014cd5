import { multiplexer } from '@tapwright/blocks/control';
import {
  add,
  at,
  constant,
  equal,
  mux,
  narrow,
  not,
  scaleRange,
  select,
  times,
  xor,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Phases } from './phases.js';
import type { Plan } from './plan.js';
import { bank, bitsOf, wordOf } from './tables.js';
import type { Tables } from './tables.js';

/*
 * Two's complement: a word is the sum of the samples whose address bits are set. The bit of the
 * oldest sample is handed to the newest, so a refresh writes each word that has this bit set, from
 * its partner that has it clear.
 *
 * To write several words a clock, a table has that many banks. The high address bits are a word's
 * row. The low ones are its bank, inverted if the row has odd parity. Whichever bit is being
 * written, each bank then has one word to write and one partner to read on every clock.
 */

/** What the banks of every table do on this clock of a refresh. */
interface Refresh {
  readonly writtenRows: readonly Signal[];
  readonly partnerRows: readonly Signal[];
  /** Selects among `flips`: the bits in which the number of a partner's bank differs. */
  readonly flip: Signal;
  readonly flips: readonly number[];
}

interface Place {
  readonly bank: Signal;
  readonly row: Signal;
}

function refreshOf({ rotations, refreshWords, refreshClocks }: Plan, phases: Phases): Refresh {
  const { control, rotation } = phases;
  const bankBits = Math.log2(refreshWords);
  const step = bitsOf(phases.refreshStep, Math.log2(refreshClocks));
  const rowWith = (bankIndex: number, addressBit: number, value: number): Signal => {
    if (addressBit >= bankBits)
      return wordOf(step.toSpliced(addressBit - bankBits, 0, constant(value)));
    const parity = value ^ ((bankIndex >> addressBit) & 1);
    return wordOf([xor(constant(parity), ...step), ...step]);
  };
  const rows = (name: string, value: number): Signal[] =>
    times(refreshWords, (index) => {
      const choices = times(rotations, (addressBit) => rowWith(index, addressBit, value));
      return control.wire(`bank${index}_${name}_row`, select(rotation, choices));
    });

  const flipOf = times(rotations, (addressBit) =>
    addressBit < bankBits ? 2 ** addressBit : refreshWords - 1,
  );
  const flips = [...new Set(flipOf)];
  const choices = flipOf.map((each) => constant(flips.indexOf(each)));
  return {
    writtenRows: rows('written', 1),
    partnerRows: rows('partner', 0),
    flip: flips.length > 1 ? control.wire('partner_bank', select(rotation, choices)) : constant(0),
    flips,
  };
}

/** Where the sum lies that some digits ask for, the newest sample's first. */
function placeOf(
  unit: Scope,
  { rotations, refreshWords }: Plan,
  rotation: Signal,
  digits: readonly Signal[],
): Place {
  const rotated = times(rotations, (oldestBit) =>
    wordOf(
      times(rotations, (index) => at(digits, (oldestBit - 1 - index + rotations) % rotations)),
    ),
  );
  const address = bitsOf(unit.wire('address', select(rotation, rotated)), rotations);
  const bankBits = Math.log2(refreshWords);
  const row = address.slice(bankBits);
  const bankNumber = wordOf(address.slice(0, bankBits).map((low) => xor(low, ...row)));
  return { bank: unit.named('bank', bankNumber), row: wordOf(row) };
}

/** One table, refreshed with `newest`. Returns the word at `wanted`. */
function subsetTable(
  scope: Scope,
  plan: Plan,
  phases: Phases,
  refresh: Refresh,
  { newest, wanted }: { newest: Signal; wanted: Place },
): Signal {
  const range = scaleRange(newest.range, BigInt(plan.rotations));
  const rows = 2 * plan.refreshClocks;
  const banks = refresh.partnerRows.map((partnerRow, index) => {
    const name = `bank${index}`;
    const row = scope.wire(`${name}_row`, mux(phases.filtering, wanted.row, partnerRow));
    const depth = index === 0 ? rows - 1 : rows;
    const words = bank(scope.enabledLike(phases.refreshing), name, depth, range);
    const writtenRow = at(refresh.writtenRows, index);
    if (index > 0) return { words, writtenRow, word: scope.wire(`${name}_word`, words.read(row)) };

    // The empty sum is not stored. With the rows inverted, it is the last that is missing.
    const stored = (each: Signal): Signal => narrow(not(each), { min: 0n, max: BigInt(depth - 1) });
    const isEmpty = scope.wire('is_empty_sum', equal(row, constant(0)));
    const word = mux(isEmpty, constant(0), words.read(mux(isEmpty, constant(0), stored(row))));
    return { words, writtenRow: stored(writtenRow), word: scope.wire(`${name}_word`, word) };
  });
  banks.forEach(({ words, writtenRow }, index) => {
    const partner = select(
      refresh.flip,
      refresh.flips.map((flip) => at(banks, index ^ flip).word),
    );
    words.write(writtenRow, scope.wire(`bank${index}_fresh`, narrow(add(newest, partner), range)));
  });
  return scope.named(
    'word',
    multiplexer(
      scope,
      'word',
      wanted.bank,
      banks.map(({ word }) => word),
    ),
  );
}

/** Split tables leave out the newest sample: odd addresses get it from an adder behind the odd table. */
export function subsetTables(plan: Plan, phases: Phases): Tables {
  const { isSplit, oneTable, rotations, refreshClocks } = plan;
  const refresh = refreshOf(plan, phases);
  const copies = isSplit && !oneTable ? 2 : 1;
  return {
    wordsPerUnit: copies * (2 ** rotations - 1),
    registersPerUnit: refreshClocks === 1 ? copies : 0,
    build(unit, { samples, digits }) {
      const newest = at(samples, -rotations);
      const addressing = unit.section('Address rotator');
      const wanted = placeOf(addressing, plan, phases.rotation, digits.slice(-rotations));
      const table = (title: string, prefix: string): Signal =>
        subsetTable(unit.section(title).prefixed(prefix), plan, phases, refresh, {
          newest,
          wanted,
        });
      if (!isSplit) return { value: table('Table', 'table'), negate: false };

      const even = table('Even table', 'even');
      const odd = oneTable ? undefined : table('Odd table', 'odd');
      const [sample, isOdd] = [at(samples, 0), at(digits, 0)];
      const value = odd
        ? mux(isOdd, add(odd, sample), even)
        : add(even, mux(isOdd, sample, constant(0)));
      return { value: unit.section('Newest sample').wire('plane_sum', value), negate: false };
    },
  };
}
