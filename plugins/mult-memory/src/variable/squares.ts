import { repeated, staged, timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { beatsToCover, requireTablesFit } from '@tapwright/blocks/storage';
import {
  abs,
  add,
  bit,
  bitLength,
  bits,
  concat,
  constant,
  mux,
  narrow,
  shiftRight,
  subtract,
  sum,
  sumOf,
  times,
  xor,
} from '@tapwright/core';
import type { Request, Scope, Signal } from '@tapwright/core';
import type { MulSpec } from '@tapwright/kernels/arithmetic';
import type { SquaresOptions } from '../options.js';
import type { PartialProducts } from '../partial-products.js';
import { OPERAND_STAGE } from './multiplier.js';
import type { Operands } from './multiplier.js';

function peakOf({ range }: Signal): bigint {
  return abs(range.min) > range.max ? abs(range.min) : range.max;
}

function magnitudeOf(value: Signal): Signal {
  if (!value.signed) return value;
  const sign = bit(value, value.width - 1);
  const inverted = xor(bits(value, 0, value.width), repeated(sign, value.width));
  return narrow(sum([inverted], sign), { min: 0n, max: peakOf(value) });
}

/** One memory with two ports, or two memories side by side: the low bits of a square need only the low bits. */
function squareTables(
  scope: Scope,
  largest: bigint,
  { form, lowBits: given }: SquaresOptions,
): { square: (name: string, value: Signal) => Signal; depths: number[] } {
  const addressBits = bitLength(largest);
  const squares = times(Number(largest) + 1, (value) => BigInt(value) ** 2n);
  if (form !== 'split') {
    const table =
      form === 'quarter'
        ? scope.table(
            'quarter_squares',
            squares.map((square) => square >> 2n),
          )
        : scope.table('squares', squares);
    return { square: (_, value) => table.read(value), depths: [squares.length] };
  }
  const lowBits = Math.min(given ?? Math.floor(addressBits / 2) + 1, addressBits);
  const low = scope.table(
    'squares_low',
    times(2 ** lowBits, (value) => BigInt.asUintN(lowBits, BigInt(value) ** 2n)),
  );
  const high = scope.table(
    'squares_high',
    squares.map((square) => square >> BigInt(lowBits)),
  );
  return {
    square: (name, value) =>
      concat([
        bits(scope.wire(`${name}_low`, low.read(bits(value, 0, lowBits))), 0, lowBits),
        scope.wire(`${name}_high`, high.read(value)),
      ]),
    depths: [2 ** lowBits, squares.length],
  };
}

/**
 * With u and v half the sum and half the difference, rounded down, a * b = u² - v², plus b if the
 * halving lost a bit. Quarter squares take the whole sum and difference, and lose nothing.
 */
export function squaresProducts(
  scope: Scope,
  { a, b }: Operands,
  { options }: Request<MulSpec, SquaresOptions>,
): PartialProducts {
  const { form, pipeline } = options;
  const halving = form === 'quarter' ? 0 : 1;
  const front = scope.section('Sum and difference', {
    note:
      halving > 0
        ? 'u and v are their halves, rounded down: a * b = u^2 - v^2 + correction.'
        : 'They are u and v: a * b = u^2 / 4 - v^2 / 4, each rounded down.',
  });
  const address = (name: string, whole: string, value: Signal): TimedTerm => {
    const word = halving > 0 ? shiftRight(front.wire(whole, value), halving) : value;
    const term = timedTerm(word, { stage: OPERAND_STAGE });
    const held = staged(
      front,
      name,
      term,
      pipeline === 'full' || !value.signed ? pipeline : 'none',
    );
    if (!value.signed) return held;
    return staged(
      front,
      `${name}_magnitude`,
      { ...held, signal: magnitudeOf(held.signal) },
      pipeline,
    );
  };
  const [u, v] = [address('u', 'a_plus_b', add(a, b)), address('v', 'a_minus_b', subtract(a, b))];

  const store = scope.section('Table of squares');
  const largest = [u, v].map(({ signal }) => peakOf(signal)).reduce((p, q) => (p > q ? p : q));
  requireTablesFit(bitLength(largest), 1, {
    parameter: b.width > a.width ? 'bWidth' : 'width',
    cause: `${form} squares of ${a.width} x ${b.width} bits`,
    advice: `Keep both operands to ${15 + halving} bits, or use --arch oddmux or counter.`,
  });
  const { square, depths } = squareTables(store, largest, options);
  const squared = (name: string, term: TimedTerm): TimedTerm =>
    staged(store, name, { ...term, signal: square(name, term.signal) }, pipeline);
  const rows = [squared('u_squared', u), { ...squared('v_squared', v), negate: true }];

  if (halving > 0) {
    const lost = mux(xor(bit(a, 0), bit(b, 0)), b, constant(0));
    rows.push(staged(front, 'correction', timedTerm(lost, { stage: OPERAND_STAGE }), pipeline));
  }
  return {
    rows,
    counts: {
      tables: depths.length,
      tableWords: sumOf(depths),
      adders: 2,
    },
    facts: [{ label: 'Tables', value: `${depths.join(' and ')} words, read twice` }],
    randomBeats: beatsToCover(bitLength(largest)),
  };
}
