import { multiplexer } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import {
  add,
  at,
  bits,
  constant,
  equal,
  formatOf,
  multiply,
  mux,
  narrow,
  shiftRight,
  signed,
  times,
  wrap,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { DirectPlan } from '@tapwright/kernels/wavelets';
import type { Pipe2Options } from '../options.js';
import { halfOf, systolicSum } from '../parts/products.js';
import type { Element } from '../parts/products.js';
import { columnsOf, compress, merged, partialProducts } from './network.js';

/** Two layers of full adders are about one level of six-input LUTs. */
const LAYERS_PER_STAGE = 2;

interface UnitInputs {
  /** Registers. On clock c of a filter, multiplier m has the word of tap `c * operands.length + m`. */
  readonly operands: readonly Signal[];
  /** The clocks of each filter. An operation takes twice as many: the low result, then the high one. */
  readonly folds: number;
  /** The clock of the operation for which the operands are being read. */
  readonly phase: Signal;
  /** The operands are words without this many of their low bits. */
  readonly shift: number;
}

/** A sum, and its clocks from the operand registers. */
interface Total {
  readonly total: Signal;
  readonly clocks: number;
}

type Block = readonly Element[];
const BLOCK_NAMES = ['even', 'odd'];

/** With a pipeline, each block is a cascade of DSP blocks. `start` costs no adder there. */
function inferredSum(
  scope: Scope,
  blocks: readonly Block[],
  start: Signal,
  isPipelined: boolean,
): Total {
  const sums = blocks.map((block, index) => {
    const own = index === 0 && start.range.max > 0n ? start : undefined;
    if (isPipelined) return systolicSum(scope, block, own, true);
    const total = block.reduce((partial, { name, operand, coefficient }) => {
      const product = scope.wire(`${name}_product`, multiply(operand, coefficient));
      return partial ? scope.wire(`${name}_partial`, add(partial, product)) : product;
    }, own);
    return scope.register(`${at(BLOCK_NAMES, index)}_sum`, total as Signal);
  });
  const longest = Math.max(...blocks.map(({ length }) => length));
  return {
    total: sums.reduce((left, right) => add(left, right)),
    clocks: isPipelined ? longest + 1 : 1,
  };
}

/** Each block leaves two rows. Those and the constants go through a last network, to the one adder. */
function mergedSum(
  scope: Scope,
  blocks: readonly Block[],
  start: bigint,
  width: number,
  isPipelined: boolean,
): Total {
  const networks = blocks.map((block, index) => {
    const own = scope.prefixed(at(BLOCK_NAMES, index));
    const { columns, excess } = partialProducts(scope, block);
    return { ...compress(own, columns, isPipelined ? LAYERS_PER_STAGE : Infinity), excess, own };
  });
  const clocks = 1 + Math.max(...networks.map(({ stages }) => stages));
  const offset = BigInt.asUintN(
    width,
    networks.reduce((all, { excess }) => all - excess, start),
  );
  const columns = merged([
    ...networks.flatMap(({ own, rows, stages }) =>
      rows.map((row, index) =>
        columnsOf(new PipelineStage(own, stages).carry(`row${index}`, row)(clocks)),
      ),
    ),
    times(width, (index) => ((offset >> BigInt(index)) & 1n ? [constant(1)] : [])),
  ]);
  const { rows } = compress(scope.prefixed('last'), columns.slice(0, width));
  const settled = rows.map((row, index) =>
    scope[isPipelined ? 'register' : 'wire'](`last_row${index}`, bits(row, 0, width)),
  );
  return {
    total: wrap(add(at(settled, 0), at(settled, 1)), signed(width)),
    clocks: clocks + Number(isPipelined),
  };
}

/** An even and an odd filter block, and an adder behind them. `latency` counts from reading a filter's last operands. */
export function processingUnit(
  outer: Scope,
  plan: DirectPlan,
  { operands, folds, phase, shift }: UnitInputs,
  { multiplier, pipeline }: Pipe2Options,
): { result: Signal; latency: number } {
  const scope = outer.section('Processing unit');
  const reading = new PipelineStage(outer.section('Phase', { role: 'control' }));
  const loaded = reading.next.in(scope);
  const phaseAt = reading.carry('phase', phase);
  const drop = plan.precision.coeffFrac - shift;
  const width = Math.max(1, formatOf(plan.words).width + drop + 1);
  const half = halfOf(drop);
  const isPipelined = pipeline === 'full';

  const carried = operands.map((operand, index) => loaded.carry(`x${index}`, operand));
  const elementOf = (index: number, stage: PipelineStage): Element => {
    const coefficients = [plan.taps.low, plan.taps.high].flatMap((taps) =>
      times(folds, (fold) => constant(taps[fold * operands.length + index] ?? 0n)),
    );
    const name = `m${index}`;
    return {
      name,
      operand: at(carried, index)(stage),
      coefficient: scope.named(
        `${name}_coefficient`,
        multiplexer(scope, `${name}_taps`, phaseAt(stage), coefficients),
      ),
    };
  };
  // An even sample meets an odd tap.
  const members = [1, 0]
    .map((parity) => [...operands.keys()].filter((index) => index % 2 === parity))
    .filter(({ length }) => length > 0);
  const longest = Math.max(...members.map(({ length }) => length));
  const isCascade = isPipelined && multiplier === 'dsp';
  const blocks = members.map((own) =>
    own.map((index, position) =>
      elementOf(index, loaded.after(isCascade ? longest - own.length + position : 0)),
    ),
  );

  const start = folds === 1 ? half : constant(0);
  let { total, clocks } =
    multiplier === 'dsp'
      ? inferredSum(scope, blocks, start, isPipelined)
      : mergedSum(scope, blocks, start.range.max, width, isPipelined);
  if (isPipelined) [total, clocks] = [scope.register('total', total), clocks + 1];
  if (folds > 1) {
    const accumulator = scope.declareRegister('accumulator', signed(width));
    const restarts = equal(bits(phaseAt(loaded.after(clocks)), 0, Math.log2(folds)), constant(0));
    accumulator.drive(wrap(add(mux(restarts, half, accumulator), total), signed(width)));
    [total, clocks] = [accumulator, clocks + 1];
  }
  return {
    result: scope.wire('result', narrow(shiftRight(total, drop), plan.words)),
    latency: loaded.after(clocks).index,
  };
}
