import { chunkWidths, splitWord } from '@tapwright/blocks/arithmetic';
import { beatsToCover, requireTablesFit, Tables } from '@tapwright/blocks/storage';
import {
  and,
  at,
  bitLength,
  concat,
  constant,
  equal,
  flagOf,
  InputError,
  isPlainShift,
  less,
  listed,
  not,
  or,
  plural,
  sum,
  sumOf,
} from '@tapwright/core';
import type { Design, Request, Scope, Signal } from '@tapwright/core';
import type { ModaddSpec, ModmulSpec } from '@tapwright/kernels/arithmetic';
import { z } from 'zod';
import { atOperandStage, operandCore } from './operand-core.js';
import type { Results } from './operand-core.js';
import { blockEnds, byFactors, factorsOf, loopFree, PRODUCT, SUM } from './tables.js';
import type { Operation } from './tables.js';

export const multiplierOptions = z.object({
  cuts: z.array(z.int()).optional().meta({
    description:
      'The result bits at which a new table starts. By default, all of them. 0 gives one direct table.',
    placeholder: 'BIT,...',
  }),
});

export const adderOptions = multiplierOptions.extend({
  digitBits: z.int().min(1).max(8).optional().meta({
    description: 'Chains adders of this width, whose tables stay small. By default, there is one.',
    placeholder: 'BITS',
  }),
  carry: z
    .enum(['comparator', 'table'])
    .default('comparator')
    .describe('For a power of two, what finds a carry: a test of a > not b, or one more table.'),
});

type AdderOptions = z.output<typeof adderOptions>;

const INCREMENT: Operation = { ...SUM, name: 'increment' };

function describeBlocks(ends: readonly number[]): string {
  return `${plural(ends.length, 'table')}, for ${listed(ends.map(String), 'and')} bits of each operand`;
}

/** For a modulus that is no power of two. */
function otherModulus(
  scope: Scope,
  operation: Operation,
  operands: readonly Signal[],
  request: Request<ModmulSpec, Partial<AdderOptions>>,
): Results {
  const { spec, options, target } = request;
  const misplaced = (['cuts', 'digitBits'] as const).find((key) => options[key] !== undefined);
  if (misplaced) {
    throw new InputError(
      `--modulus is ${spec.modulus}, but ${flagOf(misplaced)} is for powers of two. Leave it out.`,
      misplaced,
    );
  }
  const factors = factorsOf(spec.modulus, operands.length > 2);
  return {
    lanes: [
      byFactors(scope, operation, operands.map(atOperandStage), factors, {
        pipeline: 'full',
        target,
      }),
    ],
    facts: [{ label: 'Tables', value: `modulo ${listed(factors.map(String), 'and')}` }],
    randomBeats: beatsToCover(2 * Math.max(...factors.map((factor) => bitLength(factor - 1n)))),
  };
}

export function loopFreeMultiplier(
  request: Request<ModmulSpec, z.output<typeof multiplierOptions>>,
): Design {
  const { spec, options } = request;
  return operandCore(request, (scope, operands) => {
    if (!isPlainShift(spec.modulus)) return otherModulus(scope, PRODUCT, operands, request);
    const { width } = at(operands, 0);
    requireTablesFit(2 * width, 2, {
      parameter: 'width',
      cause: `operands of ${width} bits`,
      advice: 'Keep them to 8 bits, or use --arch oddlog --form array.',
    });
    const ends = blockEnds(width, options.cuts);
    const section = scope.section('Tables');
    return {
      lanes: [
        atOperandStage(
          section.wire('product', loopFree(new Tables(section), PRODUCT, operands, ends)),
        ),
      ],
      counts: {
        adders: 0,
        tables: ends.length,
        tableWords: sumOf(ends, (end) => 4 ** end),
      },
      facts: [{ label: 'Tables', value: describeBlocks(ends) }],
      randomBeats: beatsToCover(2 * width),
    };
  });
}

/** One digit of an adder. A carry in takes a second bank of tables, which adds it to the sum. */
function addDigit(
  scope: Scope,
  tables: Tables,
  [a, b]: readonly [Signal, Signal],
  carryIn: Signal | undefined,
  { cuts, carry }: AdderOptions,
): { digit: Signal; carryOut: Signal } {
  const { width } = a;
  const ends = blockEnds(
    width,
    cuts?.filter((cut) => cut < width),
  );
  const plain = scope.wire('sum', loopFree(tables, SUM, [a, b], ends));
  const overflows =
    carry === 'table'
      ? tables.read(`carry_of${width}`, [a, b], (x, y) => (x + y) >> BigInt(width))
      : less(not(b), a);
  if (!carryIn) return { digit: plain, carryOut: scope.named('carry', overflows) };
  const isAllOnes = equal(plain, constant((1n << BigInt(width)) - 1n));
  return {
    digit: scope.wire('incremented', loopFree(tables, INCREMENT, [plain, carryIn], ends)),
    carryOut: scope.wire('carry', or(overflows, and(isAllOnes, carryIn))),
  };
}

export function loopFreeAdder(request: Request<ModaddSpec, AdderOptions>): Design {
  const { spec, options } = request;
  return operandCore(request, (scope, operands) => {
    const [a, b, carryIn] = operands as [Signal, Signal, Signal?];
    if (!isPlainShift(spec.modulus)) {
      const results = otherModulus(scope, SUM, operands, request);
      const reaches = not(less(sum([a, b], carryIn), constant(spec.modulus)));
      return {
        ...results,
        lanes: [
          ...results.lanes,
          ...(spec.carryOut ? [atOperandStage(scope.section('Carry').wire('carry', reaches))] : []),
        ],
      };
    }

    const widths = chunkWidths(a.width, options.digitBits ?? a.width);
    const widest = at(widths, 0);
    requireTablesFit(2 * widest, 4, {
      parameter: 'width',
      cause: `operands of ${widest} bits`,
      advice: 'Keep them to 8 bits, or chain small adders with --digit-bits 3.',
    });
    const ends = blockEnds(widest, options.cuts);
    const section = scope.section('Tables');
    const tables = new Tables(section);
    const [aDigits, bDigits] = [splitWord(a, widths), splitWord(b, widths)];
    let carry = carryIn;
    const digits = aDigits.map(({ signal }, index) => {
      const place = widths.length > 1 ? section.prefixed(`digit${index}`) : section;
      const { digit, carryOut } = addDigit(
        place,
        tables,
        [signal, at(bDigits, index).signal],
        carry,
        options,
      );
      carry = carryOut;
      return digit;
    });
    return {
      lanes: [concat(digits), ...(spec.carryOut && carry ? [carry] : [])].map(atOperandStage),
      counts: { adders: 0 },
      facts: [
        {
          label: 'Tables',
          value: `${widths.length > 1 ? `in each of ${widths.length} digits, ` : ''}${describeBlocks(ends)}`,
        },
      ],
      randomBeats: beatsToCover(2 * widest),
    };
  });
}
