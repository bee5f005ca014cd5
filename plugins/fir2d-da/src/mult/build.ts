import { resolveTerm, timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { at, InputError, times } from '@tapwright/core';
import type { Design, Fact, Request, Scope } from '@tapwright/core';
import type { Fir2dSpec } from '@tapwright/kernels/fir2d';
import { filterCore, shapeOf } from '../filter-core.js';
import type { Operands } from '../filter-core.js';
import type { MultOptions } from '../options.js';
import { PATCH_STAGE, slidingRow } from '../patch.js';
import type { Row } from '../patch.js';
import { factorsOf } from './factors.js';
import { Products } from './products.js';

const MOST_PRODUCTS = 4096;

type MultRequest = Request<Fir2dSpec, MultOptions>;

interface Filtered {
  readonly totals: readonly TimedTerm[];
  readonly facts: readonly Fact[];
}

/** The pixels under a lane's window, in the order of the coefficients. */
function windowOf(rows: readonly Row[], lane: number, columns: number, stage: number): TimedTerm[] {
  return rows.flatMap((row) => times(columns, (left) => timedTerm(row(lane - left), { stage })));
}

/** A sum for each lane, in a section of its own, without shift or sign. */
function forEachLane(
  scope: Scope,
  title: string,
  lanes: number,
  sumOf: (scope: Scope, lane: number) => TimedTerm,
): TimedTerm[] {
  return times(lanes, (lane) => {
    const section = (lanes > 1 ? scope.within(`lane${lane}`) : scope).section(title);
    const total = sumOf(section, lane);
    return timedTerm(resolveTerm(section, 'total', total), { stage: total.stage });
  });
}

function general(
  scope: Scope,
  spec: Fir2dSpec,
  { patch, matrix }: Operands,
  products: Products,
): Filtered {
  const totals = forEachLane(scope, 'Products and sums', spec.lanes, (section, lane) => {
    const pixels = windowOf(patch, lane, shapeOf(spec).columns, PATCH_STAGE);
    return spec.reloadFormat
      ? products.sum(section, pixels, matrix.flat())
      : products.weightedSum(section, pixels, spec.coefficients.values);
  });
  return { totals, facts: [] };
}

/** Columns come first, so that the line buffers hold pixels and not the wider sums. */
function separable(
  scope: Scope,
  spec: Fir2dSpec,
  { patch, blocks }: Operands,
  products: Products,
): Filtered {
  const { column, row } = factorsOf(spec);
  const columnSums = forEachLane(scope, 'Column filter', spec.lanes, (section, lane) =>
    products.weightedSum(section.prefixed('column'), windowOf(patch, lane, 1, PATCH_STAGE), column),
  );
  const { stage } = at(columnSums, 0);
  const sums = slidingRow(
    scope.section('Column sums').when('sums_move', blocks.valid(stage)).prefixed('sums'),
    columnSums.map(({ signal }) => signal),
    blocks.isAtBorder(stage),
  );
  const totals = forEachLane(scope, 'Row filter', spec.lanes, (section, lane) =>
    products.weightedSum(
      section.prefixed('row'),
      windowOf([sums], lane, row.length, stage + 1),
      row,
    ),
  );
  const value = `columns by ${column.join(', ')}; then rows by ${row.join(', ')}`;
  return { totals, facts: [{ label: 'Separable', value }] };
}

function requireSupported({ spec, options }: MultRequest): void {
  if (spec.reloadFormat && (options.separable || options.multiplier === 'shift-add')) {
    const flag = options.separable ? '--separable' : '--multiplier shift-add';
    throw new InputError(
      `${flag} needs a fixed matrix, but --reload takes any. Leave one of them out.`,
      'reload',
    );
  }
  const { rows, columns } = shapeOf(spec);
  const count = spec.lanes * (options.separable ? rows + columns : rows * columns);
  if (count <= MOST_PRODUCTS) return;
  throw new InputError(
    `--lanes is ${spec.lanes}, which makes ${count} products a clock, but the most is ` +
      `${MOST_PRODUCTS}. Use fewer lanes.`,
    'lanes',
  );
}

export function buildMult(request: MultRequest): Design {
  requireSupported(request);
  const { spec, options, target } = request;
  const products = new Products(options, target.dsp?.hasAdders ?? false);
  return filterCore(request, {
    clocks: 1,
    readingStage: (row, column) =>
      PATCH_STAGE + products.skewOf(row * shapeOf(spec).columns + column),
    build(scope, operands) {
      const filter = options.separable ? separable : general;
      const { totals, facts } = filter(scope, spec, operands, products);
      const { multipliers } = products;
      return {
        lanes: totals.map(({ signal }) => signal),
        stage: at(totals, 0).stage,
        counts: { multipliers },
        facts: [
          ...facts,
          { label: 'Multipliers', value: String(multipliers || 'none, only shifts and adds') },
        ],
      };
    },
  });
}
