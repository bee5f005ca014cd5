import { repeated, timedTerm } from '@tapwright/blocks/arithmetic';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { beatsToCover, requireTablesFit, Tables } from '@tapwright/blocks/storage';
import {
  add,
  and,
  at,
  bit,
  bits,
  concat,
  InputError,
  isPlainShift,
  not,
  shiftRight,
  subtract,
  xor,
} from '@tapwright/core';
import type { Design, Request, Scope, Signal } from '@tapwright/core';
import type { ModmulSpec } from '@tapwright/kernels/arithmetic';
import { z } from 'zod';
import { atOperandStage, OPERAND_STAGE, operandCore } from './operand-core.js';
import type { Results } from './operand-core.js';
import { blockEnds, loopFree, SUM } from './tables.js';

export const oddlogOptions = z.object({
  form: z
    .enum(['logarithms', 'array'])
    .default('logarithms')
    .describe('Adds logarithms, or as a baseline, the low columns of the AND array.'),
  generator: z.enum(['five', 'three']).default('five').describe('The base of the logarithms.'),
  root: z
    .enum(['minus-one', 'half'])
    .default('minus-one')
    .describe(
      'The square root of 1 that reaches the other odd residues: -1, or half the modulus less 1.',
    ),
  exponentAdder: z
    .enum(['adder', 'loopfree'])
    .default('adder')
    .describe('What adds the logarithms.'),
});

type OddlogOptions = z.output<typeof oddlogOptions>;

/** Between the upper bits of an odd residue, and its code: the power of the root, and above it that of the generator. */
interface Coders {
  encode(upper: Signal): Signal;
  decode(code: Signal): Signal;
  readonly tables: number;
}

function codersFor(scope: Scope, width: number, { generator, root }: OddlogOptions): Coders {
  if (width === 4 && generator === 'five' && root === 'half') {
    const recode = (word: Signal): Signal =>
      concat([bit(word, 0), xor(bit(word, 0), bit(word, 1)), bit(word, 2)]);
    return { encode: recode, decode: recode, tables: 0 };
  }
  const modulus = 1n << BigInt(width);
  const [base, sign] = [
    generator === 'five' ? 5n : 3n,
    root === 'half' ? modulus / 2n - 1n : modulus - 1n,
  ];
  const uppers: bigint[] = [];
  for (let power = 1n; uppers.length < modulus / 2n; power = (power * base) % modulus) {
    uppers.push(power >> 1n, ((power * sign) % modulus) >> 1n);
  }
  const codes = new Map(uppers.map((upper, code) => [upper, BigInt(code)]));
  if (codes.size < uppers.length) {
    throw new InputError(
      'At --width 3, --generator three and --root half are the same number. Change one of them.',
      'root',
    );
  }
  const tables = new Tables(scope);
  return {
    encode: (upper) => tables.read('logarithm', [upper], (value) => codes.get(value) as bigint),
    decode: (code) => tables.read('power', [code], (value) => at(uppers, Number(value))),
    tables: 3,
  };
}

/** Both operands are made odd, and multiplied by adding their logarithms. Then what that added is taken off. */
function byLogarithms(scope: Scope, a: Signal, b: Signal, options: OddlogOptions): Results {
  const { width } = a;
  const upperBits = width - 1;
  const [upperA, upperB] = [bits(a, 1, upperBits), bits(b, 1, upperBits)];

  const odd = scope.section('Product of odd residues', {
    note: 'An odd residue is root^code[0] * generator^(code >> 1). Its lowest bit is left out.',
  });
  const coders = codersFor(odd, width, options);
  const [codeA, codeB] = [
    odd.register('a_code', coders.encode(upperA)),
    odd.register('b_code', coders.encode(upperB)),
  ];
  const exponents = [codeA, codeB].map((code) => bits(code, 1, width - 2)) as [Signal, Signal];
  const ends = blockEnds(width - 2, undefined);
  const isLoopFree = options.exponentAdder === 'loopfree';
  const exponent = isLoopFree
    ? loopFree(new Tables(odd), SUM, exponents, ends)
    : bits(odd.wire('exponent_sum', add(...exponents)), 0, width - 2);
  const code = odd.register('product_code', concat([xor(bit(codeA, 0), bit(codeB, 0)), exponent]));
  const oddProduct = odd.register('odd_product', coders.decode(code));

  const fix = scope.section('Correction', {
    note: 'Setting the lowest bit of one operand added the other to the product.',
  });
  const gated = (upper: Signal, other: Signal): Signal =>
    and(upper, repeated(fix.wire(`${other.name}_is_even`, not(bit(other, 0))), upperBits));
  // The odd product takes a clock each to encode, add and decode.
  const operands = new PipelineStage(fix, OPERAND_STAGE);
  const correcting = operands.after(3);
  const added = bits(add(gated(upperA, b), gated(upperB, a)), 0, upperBits);
  const excess = operands.register('excess', added)(correcting);
  const lowest = operands.register('lowest_bit', and(bit(a, 0), bit(b, 0)))(correcting);
  const product = fix.wire(
    'product',
    concat([lowest, bits(fix.wire('corrected', subtract(oddProduct, excess)), 0, upperBits)]),
  );

  return {
    lanes: [timedTerm(product, { stage: correcting.index })],
    counts: { adders: isLoopFree ? 2 : 3, tables: coders.tables + (isLoopFree ? ends.length : 0) },
    facts: [
      {
        label: 'Coders',
        value: coders.tables > 0 ? `3 tables of ${2 ** upperBits} words` : 'an XOR gate each',
      },
    ],
    randomBeats: beatsToCover(upperBits),
  };
}

/** Each row of the array finishes one bit, and is one adder shorter than the row before. */
function byArray(scope: Scope, a: Signal, b: Signal): Results {
  const { width } = a;
  const array = scope.section('Truncated array');
  const row = (index: number): Signal =>
    and(bits(a, 0, width - index), repeated(bit(b, index), width - index));
  const partials = [array.wire('partial0', row(0))];
  for (let index = 1; index < width; index++) {
    partials.push(
      array.wire(
        `partial${index}`,
        bits(add(shiftRight(at(partials, -1), 1), row(index)), 0, width - index),
      ),
    );
  }
  return {
    lanes: [atOperandStage(concat(partials.map((partial) => bit(partial, 0))))],
    counts: { adders: width - 1, tables: 0 },
    facts: [
      {
        label: 'Form',
        value: `the baseline, without logarithms: an array of ${(width * (width - 1)) / 2} full adders`,
      },
    ],
  };
}

export function oddlogMultiplier(request: Request<ModmulSpec, OddlogOptions>): Design {
  const { spec, options } = request;
  if (!isPlainShift(spec.modulus) || spec.modulus < 8n) {
    throw new InputError(
      `The modulus is ${spec.modulus}, but oddlog needs a power of two from 8 up. Use one, or --arch loopfree, which takes prime powers up to 256.`,
      'modulus',
    );
  }
  return operandCore(request, (scope, operands) => {
    const [a, b] = operands as [Signal, Signal];
    if (options.form === 'array') return byArray(scope, a, b);
    requireTablesFit(a.width - 1, 2, {
      parameter: 'width',
      cause: `operands of ${a.width} bits`,
      advice: 'Keep them to 17 bits, or use --form array.',
    });
    if (options.exponentAdder === 'loopfree') {
      requireTablesFit(2 * (a.width - 2), 2, {
        parameter: 'exponentAdder',
        cause: `exponents of ${a.width - 2} bits`,
        advice: 'Use --exponent-adder adder.',
      });
    }
    return byLogarithms(scope, a, b, options);
  });
}
