import { addTerm } from '@tapwright/blocks/arithmetic';
import { isSlot, nestedLoops } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { collectDigits } from '@tapwright/blocks/storage';
import {
  abs,
  and,
  at,
  bit,
  bits,
  chunks,
  concat,
  constant,
  mux,
  narrow,
  not,
  or,
  shiftRight,
  signedWidth,
  sum,
  times,
  total,
  unsigned,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { TableOptions } from '../options.js';
import {
  bestPairs,
  describeFolding,
  filterName,
  folded,
  operandKey,
  preadded,
  roundedSums,
} from './folding.js';
import type { Product } from './folding.js';
import type { Filtering, FilterStage } from './stage.js';

const TABLE_INPUTS = 4;

/** The bits of a pre-added word, as a signed one. */
export function serialBits({ network, operands: { min, max } }: Filtering): number {
  const isFolded = network.nodes.flatMap(folded).some(({ second }) => second);
  return Math.max(
    2,
    signedWidth(isFolded ? [2n * min, 2n * max, min - max, max - min] : [min, max]),
  );
}

/** The inputs of the table that two filters share, with the product of each filter that drives them, if one does. */
function columnsOf(
  pair: readonly (readonly Product[])[],
): { magnitude: bigint; products: (Product | undefined)[] }[] {
  const columns: ReturnType<typeof columnsOf> = [];
  pair.forEach((products, filter) => {
    for (const product of products.toReversed()) {
      const magnitude = abs(product.value);
      const free = columns.find(
        (column) => column.magnitude === magnitude && !column.products[filter],
      );
      const column = free ?? { magnitude, products: [undefined, undefined] };
      if (!free) columns.push(column);
      column.products[filter] = product;
    }
  });
  return columns;
}

/** Two clocks for each bit of the words, one for each filter of a pair. */
interface BitSerial {
  readonly width: number;
  readonly start: Signal;
  readonly isSecond: Signal;
  /** At the accumulators. */
  readonly adds: readonly Signal[];
  readonly isFirstBit: Signal;
  readonly isSignBit: Signal;
  /** From the start until both sums are there. */
  readonly latency: number;
}

export function bitSerial(outer: Scope, start: Signal, width: number): BitSerial {
  const scope = outer.section('Bit counter', { role: 'control' }).prefixed('serial');
  const { active, index } = nestedLoops(scope, start, { filter: 2, bit: width });
  const addressing = new PipelineStage(scope);
  // Behind the table's register, and that of the sum of several.
  const adding = addressing.next.next;
  return {
    width,
    start,
    isSecond: index.filter,
    adds: [
      addressing.flag('adds_first', and(active, not(index.filter)))(adding),
      addressing.flag('adds_second', index.filter)(adding),
    ],
    isFirstBit: addressing.flag('is_first_bit', isSlot(index.bit, 0))(adding),
    isSignBit: addressing.flag('is_sign_bit', isSlot(index.bit, width - 1))(adding),
    latency: 2 * width + adding.next.index,
  };
}

/**
 * Shifts right, so that its adder is only as wide as a table's word. The sign bit's step subtracts.
 * Unlike `lsbFirst`, it keeps the finished sum, which must wait for that of the other filter.
 */
function accumulator(
  outer: Scope,
  serial: BitSerial,
  filter: number,
  word: Signal,
  offset: bigint,
): Signal {
  const scope = outer.when('adds', at(serial.adds, filter));
  const range = { min: -word.range.max, max: 2n * word.range.max };
  const upper = scope.declareRegister('upper', range);
  const lower = collectDigits(scope, 'lower', bit(upper, 0), serial.width - 1);
  const carried = scope.wire(
    'carried',
    mux(serial.isFirstBit, constant(offset), shiftRight(upper, 1)),
  );
  upper.drive(
    narrow(addTerm(scope, 'upper', carried, { signal: word, negate: serial.isSignBit }), range),
  );
  return concat([lower, upper]);
}

/**
 * Two filters on one table. A multiplexer gives it the bits of either's words, and its word goes to that
 * filter's accumulator. A negative tap inverts its bits, and the accumulator's start completes that.
 * Products with one key share a shift register, which `operandOf` loads at the start.
 */
export function multiplexedPair(
  scope: Scope,
  serial: BitSerial,
  pair: readonly { readonly name: string; readonly products: readonly Product[] }[],
  operandOf: (product: Product, filter: number) => Signal,
): Signal[] {
  const { width, start, isSecond } = serial;
  const shifting = scope.when('words_move', or(start, isSecond));
  const lowestBits = new Map<string, Signal>();
  const bitOf = (product: Product | undefined, filter: number): Signal => {
    if (!product) return constant(0);
    let lowest = lowestBits.get(operandKey(product));
    if (!lowest) {
      const word = shifting.declareRegister(`word${lowestBits.size}`, unsigned(width));
      const operand = scope.named(`operand${lowestBits.size}`, operandOf(product, filter));
      word.drive(mux(start, bits(operand, 0, width), shiftRight(word, 1)));
      lowestBits.set(operandKey(product), (lowest = bit(word, 0)));
    }
    return product.value < 0n ? not(lowest) : lowest;
  };

  const groups = chunks(columnsOf(pair.map(({ products }) => products)), TABLE_INPUTS);
  const entries = groups.map((columns, group) => {
    const name = groups.length > 1 ? `table${group}` : 'table';
    const [first, second] = times(2, (filter) =>
      concat(columns.map(({ products }) => bitOf(products[filter], filter))),
    );
    const words = times(2 ** columns.length, (address) =>
      total(
        columns.filter((_, column) => (address >> column) & 1).map(({ magnitude }) => magnitude),
      ),
    );
    const address = scope.wire(`${name}_address`, mux(isSecond, second as Signal, first as Signal));
    return scope.register(
      `${name}_word`,
      scope.table(`sums_of_${at(pair, 0).name}`, words).read(bits(address, 0, columns.length)),
    );
  });
  const word = scope.register('entry', sum(entries));
  return pair.map(({ name, products }, filter) =>
    accumulator(
      scope.prefixed(name),
      serial,
      filter,
      word,
      total(products.map(({ value }) => (value < 0n ? -value : 0n))),
    ),
  );
}

export function muxDaStage({ coeffRounding }: TableOptions): FilterStage {
  return {
    form: 'bit-serial distributed arithmetic, with one table for two filters',
    hasMultipliers: false,
    truncates: coeffRounding === 'truncated',
    facts: describeFolding,
    clocks: (filtering) => 2 * serialBits(filtering),
    build(outer, filtering, block) {
      const filters = filtering.network.nodes.map(folded);
      const serial = bitSerial(outer, block.valid(0), serialBits(filtering));
      const sums: Signal[] = [];
      bestPairs(filters, (pair) => columnsOf(pair).length).forEach((outputs, index) => {
        const scope = outer.section(`Filters, pair ${index}`).prefixed(`pair${index}`);
        const pair = outputs.map((output) => ({
          name: filterName(filtering, output),
          products: at(filters, output),
        }));
        multiplexedPair(scope, serial, pair, (product) => preadded(block, product)).forEach(
          (exact, filter) => (sums[at(outputs, filter)] = exact),
        );
      });
      return roundedSums(outer, filtering, sums, serial.latency);
    },
  };
}
