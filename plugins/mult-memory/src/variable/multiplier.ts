import type { RowSumOptions } from '@tapwright/blocks/arithmetic';
import { singleResultCore } from '@tapwright/blocks/stream';
import { at } from '@tapwright/core';
import type { Design, Request, Scope, Signal } from '@tapwright/core';
import type { MulSpec } from '@tapwright/kernels/arithmetic';
import { summed } from '../partial-products.js';
import type { PartialProducts } from '../partial-products.js';

/** The pipeline stage of the operands. */
export const OPERAND_STAGE = 1;

export interface Operands {
  readonly a: Signal;
  readonly b: Signal;
}

/** Input registers, the partial products, and their sum. */
export function variableMultiplier<Options extends RowSumOptions>(
  productsOf: (
    scope: Scope,
    operands: Operands,
    request: Request<MulSpec, Options>,
  ) => PartialProducts,
): (request: Request<MulSpec, Options>) => Design {
  return (request) =>
    singleResultCore(request, (scope, { lanes }) => {
      const inputs = scope.section('Input registers');
      const operands = {
        a: inputs.register('a', at(lanes, 0)),
        b: inputs.register('b', at(lanes, 1)),
      };
      return summed(
        scope,
        productsOf(scope, operands, request),
        request.spec.exact,
        request.options,
      );
    });
}
