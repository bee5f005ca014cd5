import { delayChain, sampleHistory } from '@tapwright/blocks';
import type { Operand, Sample, SingleResult } from '@tapwright/blocks';
import { add, at, plural } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Packing } from './packing.js';

/** The delay line, the operand register and the product register come before the chain. */
const CHAIN_STAGE = 3;

/**
 * A cell for each operand: pre-adder, multiplier and post-adder, each registered as in a DSP block.
 * Partial sums move one cell towards the output with every sample, so cell j reads its samples j
 * places earlier in the line. No cell then waits for another, and a gap in the input strands nothing.
 */
export function systolicFilter(
  scope: Scope,
  sample: Sample,
  operands: readonly Operand[],
  packing: Packing,
): SingleResult {
  const oldest = Math.max(...operands.map(({ first, second }, cell) => (second ?? first) - cell));
  const line = scope.section('Delay line').when('shift', sample.valid);
  const history = sampleHistory(line, 'x', sample.value, oldest + 1);

  const control = scope.section('Valid pipeline', { role: 'control' });
  const validAt = delayChain(control, 'valid', sample.valid, { reset: 0n });
  const accumulating = control.when('accumulate', validAt(CHAIN_STAGE));

  const total = operands.reduceRight<Signal | undefined>((partial, operand, cell) => {
    const { first, second, subtract, weight } = operand;
    const taps = second === undefined ? `tap ${first}` : `taps ${first} and ${second}`;
    const section = scope.section(`Cell ${cell}: ${taps}`).prefixed(`cell${cell}`);
    const partner = second === undefined ? undefined : at(history, second - cell);
    const factor = section.register(
      'operand',
      packing.operand(at(history, first - cell), partner, subtract),
    );
    const product = section.register('product', packing.timesConstant(factor, weight));
    const next = partial ? add(partial, product) : product;
    return section.enabledLike(accumulating).register('sum', next, { reset: 0n });
  }, undefined);

  const preadders = operands.filter(({ second }) => second !== undefined).length;
  return {
    result: packing.unpadded(total as Signal),
    valid: validAt(CHAIN_STAGE + 1),
    latency: CHAIN_STAGE + 1,
    counts: { multipliers: operands.length, adders: preadders + operands.length - 1 },
    facts: [
      {
        label: 'Cells',
        value: `${plural(operands.length, 'multiplier')}, ${preadders} with a pre-adder`,
      },
    ],
  };
}
