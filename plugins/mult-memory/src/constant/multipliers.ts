import { timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { beatsToCover } from '@tapwright/blocks/storage';
import { singleResultCore } from '@tapwright/blocks/stream';
import { at, constant } from '@tapwright/core';
import type { Design, Request, Scope } from '@tapwright/core';
import type { CmulSpec } from '@tapwright/kernels/arithmetic';
import type { ApcOmsOptions, ApcOptions, OmsOptions, TableOptions } from '../options.js';
import { summed } from '../partial-products.js';
import type { PartialProducts } from '../partial-products.js';
import { antisymmetricProducts, apcCore, apcOmsCore } from './antisymmetric.js';
import { oddMultiples } from './odd-multiples.js';
import { productTables } from './product-tables.js';
import type { Products } from './products.js';

const TIMES_ZERO: PartialProducts = {
  rows: [timedTerm(constant(0), { stage: 1 })],
  counts: { tables: 0, tableWords: 0 },
  facts: [],
};

/** An input register, the partial products, and their sum. */
function constantMultiplier(
  request: Request<CmulSpec, TableOptions>,
  productsOf: (scope: Scope, input: TimedTerm, factor: bigint) => PartialProducts,
): Design {
  const { constant: factor, exact, input } = request.spec;
  const randomBeats = beatsToCover(Math.min(request.options.chunkBits ?? 0, input.width));
  return singleResultCore(request, (scope, { value }) => {
    const x = timedTerm(scope.section('Input register').register('x', value), { stage: 1 });
    const products = factor === 0n ? TIMES_ZERO : productsOf(scope, x, factor);
    return summed(scope, { ...products, randomBeats }, exact, request.options);
  });
}

/** The rows of the one factor, and a constant that removes the bias. */
function rowsOf({ rows, bias, ...parts }: Products, factor: bigint): PartialProducts {
  const correction = bias === 0n ? [] : [timedTerm(constant(-bias * factor))];
  return { ...parts, rows: [...at(rows, 0), ...correction] };
}

export function tableMultiplier(request: Request<CmulSpec, TableOptions>): Design {
  const { options, target } = request;
  return constantMultiplier(request, (scope, x, value) =>
    rowsOf(productTables(scope, x, [{ name: 'product', value }], options, target), value),
  );
}

export function omsMultiplier(request: Request<CmulSpec, OmsOptions>): Design {
  return constantMultiplier(request, (scope, x, value) =>
    rowsOf(oddMultiples(scope, x, [{ name: 'product', value }], request.options), value),
  );
}

export function apcMultiplier(request: Request<CmulSpec, ApcOptions>): Design {
  const { options } = request;
  return constantMultiplier(request, (scope, x, factor) =>
    antisymmetricProducts(scope, x, factor, options, (chunkBits) => apcCore(factor, chunkBits)),
  );
}

export function apcOmsMultiplier(request: Request<CmulSpec, ApcOmsOptions>): Design {
  const { options } = request;
  return constantMultiplier(request, (scope, x, factor) =>
    antisymmetricProducts(scope, x, factor, options, (chunkBits) =>
      apcOmsCore(factor, chunkBits, options.negation === 'carry-free'),
    ),
  );
}
