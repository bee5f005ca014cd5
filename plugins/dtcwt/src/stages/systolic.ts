import { addTerm } from '@tapwright/blocks/arithmetic';
import { bySlot, multiplexer, nestedLoops } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import type { Carried } from '@tapwright/blocks/pipeline';
import { delayChain } from '@tapwright/blocks/storage';
import type { Delayed } from '@tapwright/blocks/storage';
import {
  abs,
  at,
  constant,
  constantValue,
  groupBy,
  multiply,
  mux,
  narrow,
  times,
  total,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Source } from '@tapwright/kernels/dtcwt';
import type { SystolicOptions } from '../options.js';
import {
  bestPairs,
  describeFolding,
  filterName,
  folded,
  roundedSums,
  wordAt,
  wordsKey,
} from './folding.js';
import type { Product } from './folding.js';
import { bitSerial, multiplexedPair, serialBits } from './mux-da.js';
import type { Block, Filtered, Filtering, FilterStage } from './stage.js';

/** What a row gets on one clock: a pair of words, and what each of its two filters does with it. */
type Slot = readonly (Product | undefined)[];

interface Row {
  readonly outputs: readonly number[];
  /** The newest words first. A shorter row idles at the start. */
  readonly slots: readonly Slot[];
}

function slotsOf(pair: readonly (readonly Product[])[]): Slot[] {
  const newestFirst = pair
    .flat()
    .sort((a, b) => a.first.delay - b.first.delay || b.first.from - a.first.from);
  return [...groupBy(newestFirst, wordsKey).values()].map((same) =>
    pair.map((own) => same.find((product) => own.includes(product))),
  );
}

function rowsOf({ network }: Filtering): Row[] {
  const filters = network.nodes.map(folded);
  const rows = bestPairs(filters, (pair) => slotsOf(pair).length).map((outputs) => ({
    outputs,
    slots: slotsOf(outputs.map((output) => at(filters, output))),
  }));
  const longest = Math.max(...rows.map(({ slots }) => slots.length));
  return rows.map((row) => ({
    ...row,
    slots: [...times(longest - row.slots.length, (): Slot => []), ...row.slots],
  }));
}

/** The words that enter each row. Slot k is on them `FEED_CLOCKS + k` clocks after the block. */
interface Feed {
  readonly rows: readonly Row[];
  readonly slotCount: number;
  readonly pairs: readonly (readonly Carried[])[];
  /** A control signal that has a value for each slot, some clocks after its words entered. */
  control(name: string, values: readonly (number | undefined)[], stage: number): Signal;
}

const FEED_CLOCKS = 2;

function feedRows(outer: Scope, block: Block, rows: readonly Row[]): Feed {
  const control = outer.section('Slot counter', { role: 'control' }).prefixed('feed');
  const slotCount = at(rows, 0).slots.length;
  const { slot } = nestedLoops(control, block.valid(0), { slot: slotCount }).index;
  const slotAt = new PipelineStage(control).carry('slot', slot);
  const scope = outer.section('Window');
  const holding = scope.when('window_load', block.valid(0));
  const held = new Map<Signal, Signal>();
  const heldWord = (source: Source | undefined): Signal => {
    if (!source) return constant(0);
    const word = wordAt(block, source);
    if (!held.has(word))
      held.set(word, holding.register(`held${source.from}_${source.delay}`, word));
    return held.get(word) as Signal;
  };
  const entering = new PipelineStage(scope);
  return {
    rows,
    slotCount,
    pairs: rows.map(({ slots }, row) =>
      (['first', 'second'] as const).map((side) => {
        const name = `row${row}_${side}`;
        const words = slots.map((products) => heldWord(products.find(Boolean)?.[side]));
        const isUsed = slots.some((products) => products.find(Boolean)?.[side]);
        return entering.carry(
          name,
          isUsed ? scope.register(name, multiplexer(scope, name, slot, words)) : constant(0),
        );
      }),
    ),
    control: (name, values, stage) =>
      delayChain(control, name, bySlot(control, name, slotAt(stage), values))(1),
  };
}

/** The pre-adder of an element. Its word follows the pair by a clock. */
function preadder(
  scope: Scope,
  feed: Feed,
  name: string,
  row: number,
  products: readonly (Product | undefined)[],
  stage: number,
): Signal {
  const [first, second] = at(feed.pairs, row).map((link) => link(stage)) as [Signal, Signal];
  if (constantValue(second) !== undefined) return scope.register('operand', first);
  const subtracts = feed.control(
    `${name}_subtracts`,
    products.map((product) => (product?.second ? Number(product.subtracts) : undefined)),
    stage,
  );
  return scope.register(
    'operand',
    addTerm(scope, 'operand', first, { signal: second, negate: subtracts }),
  );
}

/** Words move along the rows, and magnitudes down the columns where the filters allow it. Each element keeps its own sum. */
function multiplyingArray(outer: Scope, filtering: Filtering, feed: Feed): Filtered {
  const { rows, slotCount } = feed;
  const { min, max } = filtering.operands;
  const section = outer.section('Filters, systolic array');
  const above: { magnitudes: number[]; link: Delayed }[] = [];
  const sums: Signal[] = [];
  const lastStage = rows.length;

  rows.forEach(({ outputs, slots }, row) =>
    outputs.forEach((output, column) => {
      const name = `pe${2 * row + column}`;
      const scope = section.prefixed(name);
      const stage = row + column;
      const products = slots.map((slot) => slot[column]);
      const magnitudes = products.map((product) => Number(abs(product?.value ?? 0n)));
      const upper = above[column];
      // In an idle slot the words are zero, so any magnitude will do.
      const lag = [0, 1].find((slack) =>
        magnitudes.every(
          (each, slot) => at(slots, slot).length === 0 || each === upper?.magnitudes[slot - slack],
        ),
      );
      const magnitude =
        upper && lag !== undefined
          ? upper.link(1 + lag)
          : feed.control(`${name}_magnitude`, magnitudes, stage + 1);
      above[column] = { magnitudes, link: delayChain(scope, 'magnitude', magnitude) };

      const product = scope.register(
        'product',
        multiply(preadder(scope, feed, name, row, products, stage), magnitude),
      );
      const isNegative = feed.control(
        `${name}_negates`,
        products.map((each) => each && Number(each.value < 0n)),
        stage + 2,
      );
      const restarts = feed.control(
        `${name}_restarts`,
        times(slotCount, (slot) => Number(slot === 0)),
        stage + 2,
      );
      const most =
        total(at(filtering.network.nodes, output).map(({ value }) => abs(value))) *
        (max > -min ? max : -min);
      const running = scope.declareRegister('sum', { min: -most, max: most });
      const carried = scope.named('carried', mux(restarts, constant(0), running));
      running.drive(
        narrow(
          addTerm(scope, 'sum', carried, { signal: product, negate: isNegative }),
          running.range,
        ),
      );
      sums[output] = new PipelineStage(scope, stage).carry('sum', running)(lastStage);
    }),
  );
  return roundedSums(outer, filtering, sums, FEED_CLOCKS + slotCount + lastStage + 2);
}

/** Each row is a pair of filters on one table. Its words are added as they pass, and line up for its shift registers. */
function tableArray(outer: Scope, filtering: Filtering, feed: Feed, block: Block): Filtered {
  const { rows, slotCount } = feed;
  const serial = bitSerial(outer, block.valid(FEED_CLOCKS + slotCount), serialBits(filtering));
  const sums: Signal[] = [];
  rows.forEach(({ outputs, slots }, row) => {
    const section = outer.section(`Filters, row ${row}`).prefixed(`row${row}`);
    const elements = outputs.map((output, column) => {
      const products = slots.map((slot) => slot[column]);
      const name = `pe${2 * row + column}`;
      const scope = section.prefixed(name);
      return {
        output,
        products,
        line: delayChain(scope, 'operand', preadder(scope, feed, name, row, products, 0)),
      };
    });
    const pair = elements.map(({ output, products }) => ({
      name: filterName(filtering, output),
      products: products.filter((product) => product !== undefined),
    }));
    multiplexedPair(section, serial, pair, (product, column) => {
      const { products, line } = at(elements, column);
      return line(slotCount - 1 - products.indexOf(product));
    }).forEach((exact, column) => (sums[at(outputs, column)] = exact));
  });
  return roundedSums(outer, filtering, sums, FEED_CLOCKS + slotCount + serial.latency);
}

export function systolicStage({ element, coeffRounding }: SystolicOptions): FilterStage {
  const hasMultipliers = element === 'multiplier';
  return {
    form: `a systolic array of two by two ${hasMultipliers ? 'multiply-accumulate elements' : 'elements, with a multiplexed table for each row'}`,
    hasMultipliers,
    truncates: coeffRounding === 'truncated',
    facts: describeFolding,
    clocks: (filtering) =>
      Math.max(
        at(rowsOf(filtering), 0).slots.length,
        hasMultipliers ? 1 : 2 * serialBits(filtering),
      ),
    build(scope, filtering, block) {
      const feed = feedRows(scope, block, rowsOf(filtering));
      return (hasMultipliers ? multiplyingArray : tableArray)(scope, filtering, feed, block);
    },
  };
}
