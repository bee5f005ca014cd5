import {
  multiplyByConstants,
  resolveTerm,
  roundHalfUp,
  staged,
  timedTerm,
} from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { at, constant, hull, multiply, narrow, select } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { RangedStep } from '@tapwright/kernels/lifting';
import { takesMultiplier } from './arithmetic.js';
import type { Style } from './arithmetic.js';

/** A word times the constant of its band, on one multiplier. `band` picks among the `scales`. */
export function scaleByBand(
  scope: Scope,
  word: Signal,
  band: Signal,
  scales: readonly RangedStep[],
  style: Style,
): TimedTerm {
  const { pipeline } = style;
  const range = hull(scales.map((scale) => scale.range));
  const fraction = Math.max(...scales.map((scale) => scale.fraction));
  const values = scales.map(
    (scale) => at(scale.taps, 0).value << BigInt(fraction - scale.fraction),
  );
  if (values.every((value) => value === 1n << BigInt(fraction)))
    return timedTerm(narrow(word, range));

  const hold = (name: string, signal: Signal, stage: number): TimedTerm =>
    staged(scope, name, timedTerm(signal, { stage }), pipeline);
  let product: TimedTerm;
  if (values.some((value) => takesMultiplier(style, value))) {
    const factor = hold(
      'factor',
      new Set(values).size > 1 ? select(band, values.map(constant)) : constant(at(values, 0)),
      0,
    );
    product = hold(
      'product',
      multiply(hold('unscaled', word, 0).signal, factor.signal),
      factor.stage,
    );
  } else {
    const { products, stage } = multiplyByConstants(scope, timedTerm(word), values, {
      pipeline,
      minimise: 'area',
      effort: 1,
      positive: true,
    });
    const choices = products.map((term, index) =>
      term ? scope.named(`band${index}`, resolveTerm(scope, `band${index}`, term)) : constant(0),
    );
    const bandAt = new PipelineStage(scope).carry('band', band);
    product = hold('product', select(bandAt(stage), choices), stage);
  }
  return hold('scaled', narrow(roundHalfUp(product.signal, fraction), range), product.stage);
}
