import { repeated } from '@tapwright/blocks/arithmetic';
import {
  and,
  at,
  bit,
  bits,
  concat,
  constant,
  InputError,
  or,
  sumOf,
  times,
  unsigned,
  wrap,
  xor,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { compressorLayers } from '../schedules/compressor.js';
import type { CompressorLayer } from '../schedules/compressor.js';

const MOST_BITS = 4096;

/** Bits by their weight, the least significant first. */
type Columns = readonly (readonly Signal[])[];

export function merged(parts: readonly Columns[]): Columns {
  return times(Math.max(...parts.map(({ length }) => length)), (column) =>
    parts.flatMap((part) => part[column] ?? []),
  );
}

/**
 * The partial products of some multiplications. A bit of negative weight is inverted, after Baugh and
 * Wooley, which makes the sum too large by `excess`.
 */
export function partialProducts(
  scope: Scope,
  factors: readonly {
    readonly name: string;
    readonly operand: Signal;
    readonly coefficient: Signal;
  }[],
): { columns: Columns; excess: bigint } {
  const count = sumOf(factors, ({ operand, coefficient }) => operand.width * coefficient.width);
  if (count > MOST_BITS) {
    throw new InputError(
      `A network would have ${count} partial products, but the most is ${MOST_BITS}. Use --multiplier dsp, or lower --coeff-frac.`,
      'multiplier',
    );
  }
  let excess = 0n;
  const isSign = ({ signed, width }: Signal, index: number): boolean =>
    signed && index === width - 1;
  const rows = factors.flatMap(({ name, operand, coefficient }) =>
    times(coefficient.width, (shift): Columns => {
      const { width } = operand;
      const negative = times(
        width,
        (index) => isSign(operand, index) !== isSign(coefficient, shift),
      );
      const inverted = negative.reduce(
        (mask, is, index) => mask | (BigInt(is) << BigInt(index)),
        0n,
      );
      excess += inverted << BigInt(shift);
      const gated = and(bits(operand, 0, width), repeated(bit(coefficient, shift), width));
      const row = scope.named(
        `${name}_row${shift}`,
        xor(gated, wrap(constant(inverted), unsigned(width))),
      );
      return times(shift + width, (column) => (column < shift ? [] : [bit(row, column - shift)]));
    }),
  );
  return { columns: merged(rows), excess };
}

interface Cell {
  readonly column: number;
  readonly inputs: readonly Signal[];
}

/** All the cells of a layer side by side, so that each of their outputs is one word. */
function buildLayer(
  scope: Scope,
  columns: Columns,
  layer: CompressorLayer,
  isRegistered: boolean,
): Columns {
  const unused = columns.map((column) => [...column]);
  const take = (column: number, count: number): Signal[] => at(unused, column).splice(0, count);
  const fulls: Cell[] = [];
  const doubles: Cell[] = [];
  columns.forEach((_, column) => {
    times(at(layer.fullAdders, column), () => fulls.push({ column, inputs: take(column, 3) }));
    if (at(layer.doubleAdders, column) > 0)
      doubles.push({ column, inputs: [...take(column, 2), ...take(column + 1, 2)] });
  });

  const next = layer.heights.map((): Signal[] => []);
  const give = (
    name: string,
    word: Signal,
    places: readonly { column: number }[],
    up: number,
  ): void => {
    const named = scope[isRegistered ? 'register' : 'wire'](name, word);
    places.forEach(({ column }, index) => at(next, column + up).push(bit(named, index)));
  };
  const gather = (name: string, cells: readonly Cell[], input: number): Signal =>
    scope.wire(name, concat(cells.map(({ inputs }) => at(inputs, input))));
  const majority = (a: Signal, b: Signal, c: Signal): Signal => or(and(a, b), and(a, c), and(b, c));

  const passed = unused.flatMap((own, column) => own.map((signal) => ({ column, signal })));
  if (passed.length > 0) give('passed', concat(passed.map(({ signal }) => signal)), passed, 0);
  if (fulls.length > 0) {
    const [a, b, c] = [
      gather('full_a', fulls, 0),
      gather('full_b', fulls, 1),
      gather('full_c', fulls, 2),
    ];
    give('full_sum', xor(a, b, c), fulls, 0);
    give('full_carry', majority(a, b, c), fulls, 1);
  }
  if (doubles.length > 0) {
    const [a0, b0] = [gather('double_a0', doubles, 0), gather('double_b0', doubles, 1)];
    const [a1, b1] = [gather('double_a1', doubles, 2), gather('double_b1', doubles, 3)];
    const inner = scope.wire('double_inner', and(a0, b0));
    give('double_sum0', xor(a0, b0), doubles, 0);
    give('double_sum1', xor(a1, b1, inner), doubles, 1);
    give('double_carry', majority(a1, b1, inner), doubles, 2);
  }
  return next;
}

/** Reduces columns to two rows, with a register after every `layersPerStage` layers but the last. */
export function compress(
  scope: Scope,
  columns: Columns,
  layersPerStage = Infinity,
): { rows: Signal[]; stages: number } {
  const layers = compressorLayers(columns.map(({ length }) => length));
  const isCut = (index: number): boolean =>
    (index + 1) % layersPerStage === 0 && index < layers.length - 1;
  const left = layers.reduce(
    (before, layer, index) =>
      buildLayer(scope.prefixed(`layer${index + 1}`), before, layer, isCut(index)),
    columns,
  );
  return {
    rows: times(2, (row) => concat(left.map((column) => column[row] ?? constant(0)))),
    stages: layers.filter((_, index) => isCut(index)).length,
  };
}

export function columnsOf(row: Signal): Columns {
  return times(row.width, (index) => [bit(row, index)]);
}
