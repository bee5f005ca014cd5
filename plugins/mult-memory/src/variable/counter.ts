import { repeated, staged, timedTerm } from '@tapwright/blocks/arithmetic';
import { beatsToCover, FunctionTable, requireTablesFit } from '@tapwright/blocks/storage';
import {
  and,
  bit,
  bits,
  chunks,
  constant,
  plural,
  sumOf,
  times,
  total,
  unsigned,
  xor,
} from '@tapwright/core';
import type { Request, Scope, Signal } from '@tapwright/core';
import type { MulSpec } from '@tapwright/kernels/arithmetic';
import type { CounterOptions } from '../options.js';
import type { PartialProducts } from '../partial-products.js';
import { OPERAND_STAGE } from './multiplier.js';
import type { Operands } from './multiplier.js';
import { packRows } from './packing.js';

/** `a` times each bit of `b`. A bit of negative weight is inverted, and `offset` makes up for that. */
function andRows(scope: Scope, { a, b }: Operands): { rows: Signal[]; offset: bigint } {
  const all = (1n << BigInt(a.width)) - 1n;
  const signBit = a.signed ? 1n << BigInt(a.width - 1) : 0n;
  const negatives = times(b.width, (row) =>
    b.signed && row === b.width - 1 ? all ^ signBit : signBit,
  );
  return {
    rows: negatives.map((negative, row) =>
      scope.wire(
        `and_row${row}`,
        xor(and(bits(a, 0, a.width), repeated(bit(b, row), a.width)), constant(negative)),
      ),
    ),
    offset: -total(negatives.map((negative, row) => negative << BigInt(row))),
  };
}

/** Tables count the ones in a few columns of the AND array, by their weights. A tall array is cut into bands. */
export function counterProducts(
  scope: Scope,
  operands: Operands,
  { options, target }: Request<MulSpec, CounterOptions>,
): PartialProducts {
  const { pack, pipeline } = options;
  const height = Math.min(options.rows, operands.b.width);
  const columns = options.columns ?? Math.max(1, Math.floor(target.lutInputs / options.rows));
  requireTablesFit(height * columns, 2, {
    parameter: 'rows',
    cause: `${plural(height, 'row')} of ${plural(columns, 'column')}`,
    advice: 'Lower --rows or --columns.',
  });

  const array = andRows(scope.section('AND array'), operands);
  const section = scope.section('Counters', {
    note: 'bandI_countJ sums column group J of the rows in band I.',
  });
  const counterFor = (rows: number): FunctionTable =>
    new FunctionTable(
      `count_${rows}x${columns}`,
      times(rows, () => unsigned(columns)),
      (...parts) => total(parts),
    );
  const fullCounter = counterFor(height);

  const depths: number[] = [];
  const rows = chunks(array.rows, height).flatMap((band, index) => {
    const counter = band.length === height ? fullCounter : counterFor(band.length);
    const counts = times(Math.ceil((operands.a.width + band.length - 1) / columns), (group) => {
      const parts = band.map((row, place) => bits(row, group * columns - place, columns));
      const count = timedTerm(counter.place(section)(...parts), {
        shift: index * height + group * columns,
        stage: OPERAND_STAGE,
      });
      depths.push(counter.words.length);
      return staged(section, `band${index}_count${group}`, count, pipeline);
    });
    return pack ? packRows(section, `band${index}`, counts) : counts;
  });

  return {
    rows: array.offset === 0n ? rows : [...rows, timedTerm(constant(array.offset))],
    counts: { tables: depths.length, tableWords: sumOf(depths) },
    facts: [
      {
        label: 'Counters',
        value: `${depths.length}, each for ${plural(columns, 'column')} of ${plural(height, 'row')}`,
      },
    ],
    randomBeats: beatsToCover(height * columns),
  };
}
