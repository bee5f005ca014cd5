import { isSlot, nestedLoops } from '@tapwright/blocks/control';
import type { ReloadPort } from '@tapwright/blocks/fir';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { collectDigits, Tables } from '@tapwright/blocks/storage';
import {
  addRanges,
  and,
  at,
  bit,
  bits,
  constant,
  constantValue,
  formatOf,
  hull,
  less,
  mux,
  narrow,
  or,
  rangeOf,
  scaleRange,
  select,
  shiftRight,
  sum,
  times,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { Range, Scope, Signal } from '@tapwright/core';
import { digitOfWord } from './coefficients.js';
import type { DcmOptions } from './options.js';
import type { FilterPlan } from './plan.js';

/** The words of all the tables, one after another, each with the place that it belongs in. */
export interface Loader {
  readonly word: Signal;
  readonly writes: Signal;
  readonly place: Readonly<
    Record<'digits' | 'isOffset' | 'coefficientStep' | 'slice' | 'group', Signal>
  >;
  readonly isBusy: Signal;
  readonly finishes: Signal;
  /** How long it stays busy. */
  readonly clocks: number;
}

/** What one clock of the loader's arithmetic works from. */
interface Operands {
  readonly step: Signal;
  readonly isFirstStep: Signal;
  /** The digits of the word's address. */
  readonly digits: readonly Signal[];
  readonly isOffset: Signal;
  /** The digit of a coefficient of the group. The tap is picked a clock before the other operands. */
  fetch(name: string, tapOfGroup: Signal): Signal;
}

/** Terms that sum to a digit times a word. */
function productTerms(
  scope: Scope,
  name: string,
  digit: Signal,
  isOffset: Signal,
  word: Signal,
): { signal: Signal; shift: number; negate?: boolean }[] {
  const gated = (part: string, gate: Signal): Signal =>
    scope.named(`${name}_${part}`, mux(gate, word, constant(0)));
  const terms = times(digit.width, (shift) => ({
    signal: gated(`by_bit${shift}`, bit(digit, shift)),
    shift,
  }));
  return constantValue(isOffset) === 0n
    ? terms
    : [...terms, { signal: gated('by_bias', isOffset), shift: digit.width - 1, negate: true }];
}

/** Adds one product on each clock. */
function wordSerial(scope: Scope, operands: Operands, earlyStep: Signal, range: Range): Signal {
  const { step, isFirstStep, digits, isOffset } = operands;
  const digit = scope.named('digit', select(step, digits));
  const word = scope.declareRegister('word', range);
  const product = productTerms(scope, 'tap', digit, isOffset, operands.fetch('tap', earlyStep));
  const kept = scope.named('word_kept', mux(isFirstStep, constant(0), word));
  word.drive(narrow(sum([kept, ...product]), range));
  return word;
}

/** Adds one bit of every product on each clock, and shifts a bit of the word in. */
function bitSerial(scope: Scope, operands: Operands, range: Range): Signal {
  const { step, isFirstStep, digits, isOffset } = operands;
  const format = formatOf(range);
  const column = digits.flatMap((digit, index) => {
    const tap = operands.fetch(`tap${index}`, constant(index));
    const tapBit = scope.named(
      `tap${index}_bit`,
      select(
        step,
        times(format.width, (place) => bit(tap, place)),
      ),
    );
    return productTerms(scope, `tap${index}`, digit, isOffset, tapBit);
  });
  const carry = scope.declareRegister('carry', sum(column).range);
  const kept = scope.named('carry_kept', mux(isFirstStep, constant(0), carry));
  const total = scope.wire('column', sum([kept, ...column]));
  carry.drive(shiftRight(total, 1));
  const word = collectDigits(scope, 'word', bit(total, 0), format.width);
  return narrow(wrap(word, format), range);
}

/** The taps that were sent last, or before that the first ones. Past the last tap are zeros. */
function tapStore(
  scope: Scope,
  port: ReloadPort,
  initial: readonly bigint[],
): (name: string, tap: Signal) => Signal {
  const hasReloaded = scope.declareRegister('has_reloaded', unsigned(1), { reset: 0n });
  hasReloaded.drive(or(hasReloaded, port.isWordTaken));
  const ram = scope.ram('new_taps', 2 ** port.tap.width, port.word.range);
  ram.write(port.tap, port.word, port.isWordTaken);
  const tables = new Tables(scope);
  return (name, tap) => {
    const first = scope.named(
      `first_${name}`,
      tables.read(`first_${name}_values`, [tap], (index) => initial[Number(index)] ?? 0n),
    );
    const isNew = and(hasReloaded, less(tap, constant(initial.length)));
    return mux(isNew, ram.read(bits(tap, 0, port.tap.width)), first);
  };
}

/** Every value that a table can be loaded with. */
function wordRange({ data, coefficients, coefficientFormat, groups, signs }: FilterPlan): Range {
  const isSliced = coefficients.lanes * coefficients.steps > 1;
  const { digitBits } = coefficients;
  const slice = isSliced
    ? { min: -(1n << BigInt(digitBits - 1)), max: (1n << BigInt(digitBits)) - 1n }
    : rangeOf(coefficientFormat);
  const digits = [
    (1n << BigInt(data.digitBits)) - 1n,
    signs === 'distributed' ? -(1n << BigInt(data.digitBits - 1)) : 0n,
  ];
  const product = hull(digits.map((digit) => scaleRange(slice, digit)));
  return addRanges(at(groups, 0).map(() => product));
}

/** Counts through every address of every table, and works out the word for each. Reset starts it too. */
export function tableLoader(
  scope: Scope,
  plan: FilterPlan,
  {
    port,
    start,
    initial,
    kind,
  }: { port: ReloadPort; start: Signal; initial: readonly bigint[]; kind: DcmOptions['loader'] },
): Loader {
  const { data, coefficients, groups } = plan;
  const groupSize = at(groups, 0).length;
  const range = wordRange(plan);
  const counts = {
    step: kind === 'word' ? groupSize : formatOf(range).width,
    slice: coefficients.lanes,
    coefficientStep: coefficients.steps,
    digits: 2 ** (groupSize * data.digitBits),
    isOffset: plan.signs === 'distributed' ? 2 : 1,
    group: groups.length,
  };
  const { index, ends, active } = nestedLoops(scope, start, counts, { startsAtReset: true });
  const fetching = new PipelineStage(scope);
  const adding = fetching.next;
  const writing = adding.next;
  const { step, ...address } = index;
  const place = fetching.bundle(address);
  const { digits, isOffset, slice, coefficientStep } = place(adding);

  const readTap = tapStore(scope, port, initial);
  const tables = new Tables(scope);
  const operands: Operands = {
    ...fetching.bundle({ step, isFirstStep: isSlot(step, 0) })(adding),
    digits: times(groupSize, (tap) => bits(digits, tap * data.digitBits, data.digitBits)),
    isOffset,
    fetch(name, tapOfGroup) {
      const number = tables.read(
        `${name}_numbers`,
        [tapOfGroup, index.group],
        (tap, group) => group * BigInt(groupSize) + tap,
      );
      const tap = scope.register(name, readTap(name, scope.named(`${name}_number`, number)));
      const digitsOf = (each: number): Signal =>
        select(
          slice,
          times(coefficients.lanes, (lane) => digitOfWord(tap, coefficients, lane, each)),
        );
      return scope.named(
        `${name}_digit`,
        select(coefficientStep, times(coefficients.steps, digitsOf)),
      );
    },
  };

  const wasActive = fetching.flag('active', active);
  return {
    word:
      kind === 'word'
        ? wordSerial(scope, operands, step, range)
        : bitSerial(scope, operands, range),
    writes: fetching.flag('writes', ends.step)(writing),
    place: place(writing),
    isBusy: or(active, wasActive(adding), wasActive(writing)),
    finishes: fetching.flag('finishes', ends.group)(writing),
    clocks: Object.values(counts).reduce((all, count) => all * count) + writing.index,
  };
}
