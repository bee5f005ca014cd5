import { PipelineStage } from '@tapwright/blocks/pipeline';
import { beatsToCover, requireTablesFit, Tables } from '@tapwright/blocks/storage';
import { singleResultCore } from '@tapwright/blocks/stream';
import {
  add,
  at,
  bit,
  bits,
  concat,
  constant,
  equal,
  formatOf,
  listed,
  mux,
  not,
  subtract,
  sum,
  wrap,
} from '@tapwright/core';
import type { Design, Request, Scope, Signal } from '@tapwright/core';
import type { MulSpec } from '@tapwright/kernels/arithmetic';
import { z } from 'zod';
import { primePowers } from '../residues/numbers.js';
import { atOperandStage, OPERAND_STAGE } from './operand-core.js';
import { blockEnds, byFactors, loopFree, PRODUCT } from './tables.js';

export const dualmodOptions = z.object({
  factors: z
    .boolean()
    .default(true)
    .describe('Splits the table modulo 2^N - 1 into one for each of its coprime factors.'),
});

/** The product is high * 2^N + low, so modulo 2^N - 1 it is high + low. */
function highHalf(scope: Scope, residue: Signal, low: Signal): Signal {
  const { width } = low;
  const difference = scope.wire('difference', add(residue, scope.wire('low_inverted', not(low))));
  const endAround = scope.wire(
    'end_around',
    bits(sum([bits(difference, 0, width)], bit(difference, width)), 0, width),
  );
  // All ones is the other zero, and the high half never gets that large.
  return mux(equal(endAround, constant((1n << BigInt(width)) - 1n)), constant(0), endAround);
}

/** Read as unsigned, a negative operand is 2^N too large, which adds the other to the high half. */
function signExcess(operands: readonly Signal[], width: number): Signal[] {
  return operands.flatMap((operand, index) =>
    operand.signed
      ? mux(bit(operand, operand.width - 1), bits(at(operands, 1 - index), 0, width), constant(0))
      : [],
  );
}

/** A whole product from two modular ones: modulo 2^N for its low half, and modulo 2^N - 1 for the rest. */
export function dualmodMultiplier(
  request: Request<MulSpec, z.output<typeof dualmodOptions>>,
): Design {
  const { spec, options, target } = request;
  const width = Math.max(2, spec.a.width, spec.b.width);
  requireTablesFit(2 * width, 3, {
    parameter: spec.b.width > spec.a.width ? 'bWidth' : 'width',
    cause: `${spec.a.width} x ${spec.b.width} bits`,
    advice: 'Keep both operands to 8 bits, or use --arch oddmux or counter.',
  });
  const modulus = (1n << BigInt(width)) - 1n;
  const factors = options.factors ? primePowers(modulus) : [modulus];

  return singleResultCore(request, (scope, { lanes }) => {
    const inputs = scope.section('Input registers');
    const operands = ['a', 'b'].map((name, index) => inputs.register(name, at(lanes, index)));
    const words = operands.map((operand) =>
      inputs.named(`${operand.name}_bits`, bits(operand, 0, width)),
    );

    const lowTables = scope.section(`Tables modulo ${modulus + 1n}`);
    const lowWord = lowTables.wire(
      'low',
      loopFree(new Tables(lowTables), PRODUCT, words, blockEnds(width, undefined)),
    );
    const residue = byFactors(scope, PRODUCT, words.map(atOperandStage), factors, {
      pipeline: 'full',
      target,
    });

    const section = scope.section('High half', {
      note: `The product modulo ${modulus} is the sum of its halves.`,
    });
    const operandStage = new PipelineStage(section, OPERAND_STAGE);
    const low = operandStage.carry('low', lowWord);
    const stage = residue.stage + 1;
    let high = section.register('high', highHalf(section, residue.signal, low(residue.stage)));
    const excesses = signExcess(operands, width);
    if (excesses.length > 0) {
      const excess = operandStage.wire('sign_excess', bits(sum(excesses), 0, width));
      high = bits(section.wire('high_less_excess', subtract(high, excess(stage))), 0, width);
    }
    return {
      result: section.wire('product', wrap(concat([low(stage), high]), formatOf(spec.exact))),
      latency: stage,
      counts: { multipliers: 0 },
      facts: [
        {
          label: 'Tables',
          value: `modulo ${listed([modulus + 1n, ...factors].map(String), 'and')}`,
        },
      ],
      randomBeats: beatsToCover(2 * width),
    };
  });
}
