import { pace } from '@tapwright/blocks/control';
import { planLine, wordLine } from '@tapwright/blocks/fir';
import type { Operand } from '@tapwright/blocks/fir';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { flushTimer } from '@tapwright/blocks/storage';
import type { Sample, SingleResult } from '@tapwright/blocks/stream';
import { add, constant, plural } from '@tapwright/core';
import type { Scope, Signal, Target } from '@tapwright/core';
import type { Packing } from './packing.js';

/** The delay line, the operand register and the product register come before the chain. */
const CHAIN_STAGE = 3;

interface Chain {
  /** Their ages count beats. */
  readonly operands: readonly Operand[];
  readonly channels: number;
  readonly target: Target;
  readonly packing: Packing;
}

/**
 * A cell for each operand: pre-adder, multiplier and post-adder, each registered as in a DSP block.
 * Partial sums move one cell towards the output with every sample, so cell j reads its samples j
 * places earlier in the line. No cell then waits for another, and a gap in the input strands nothing.
 */
export function systolicFilter(
  scope: Scope,
  sample: Sample,
  { operands, channels, target, packing }: Chain,
): SingleResult {
  const ages = operands.flatMap(({ first, second = first }, cell) => [first - cell, second - cell]);
  const line = planLine({ ages, spacing: 1, mayUseRam: channels > 1, target });
  const { flushClocks } = line;

  const control = scope.section('Valid pipeline', { role: 'control' });
  const flushing = flushClocks > 0 ? flushTimer(control, flushClocks) : constant(0);
  const { ready, taken } = pace(control, sample.valid, 1, flushing);
  const history = wordLine(scope, line, [sample.value], { shifts: taken, flushing });
  const validAt = new PipelineStage(control).flag('valid', taken);
  const accumulating = control.when('accumulate', validAt(CHAIN_STAGE));

  const total = operands.reduceRight<Signal | undefined>((partial, operand, cell) => {
    const { first, second, subtract, weight } = operand;
    const taps =
      second === undefined
        ? `tap ${first / channels}`
        : `taps ${first / channels} and ${second / channels}`;
    const section = scope.section(`Cell ${cell}: ${taps}`).prefixed(`cell${cell}`);
    const partner = second === undefined ? undefined : history(second - cell);
    const factor = section.register(
      'operand',
      packing.operand(history(first - cell), partner, subtract),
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
    ready,
    flushClocks,
    counts: { multipliers: operands.length, adders: preadders + operands.length - 1 },
    facts: [
      {
        label: 'Cells',
        value: `${plural(operands.length, 'multiplier')}, ${preadders} with a pre-adder`,
      },
    ],
  };
}
