import { timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { requireTablesFit, Tables } from '@tapwright/blocks/storage';
import { at, bitLength, bits, concat, InputError, isPlainShift } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { Modulo } from '../residues/arithmetic.js';
import type { Style } from '../residues/arithmetic.js';
import { primePowers, product } from '../residues/numbers.js';
import { reconstruct } from '../residues/reconstruction.js';

/** A sum or a product: its low bits, or any residue of it, depend only on those of its operands. */
export interface Operation {
  readonly name: string;
  compute(...operands: bigint[]): bigint;
}

export const SUM: Operation = {
  name: 'sum',
  compute: (a = 0n, b = 0n, carry = 0n) => a + b + carry,
};
export const PRODUCT: Operation = { name: 'product', compute: (a = 0n, b = 0n) => a * b };

/** Past this, finding the factors would take too long, and the converters would dwarf the tables. */
const LARGEST_SPLIT_MODULUS = 2n ** 24n;

/** The ends of the blocks of result bits that each have a table. By default, every bit has one. */
export function blockEnds(width: number, cuts: readonly number[] | undefined): number[] {
  const ends = Array.from({ length: width }, (_, bit) => bit + 1);
  if (cuts?.some((cut) => cut < 0 || cut >= width)) {
    throw new InputError(
      `--cuts is ${cuts.join(',')}, but a table has ${width} bits of each operand. Use 0 to ${width - 1}.`,
      'cuts',
    );
  }
  return ends.filter((end) => end === width || (cuts?.includes(end) ?? true));
}

/** Each table sees the operands' bits up to its own, and no table feeds another, so that nothing ripples. */
export function loopFree(
  tables: Tables,
  operation: Operation,
  operands: readonly Signal[],
  ends: readonly number[],
): Signal {
  const blocks = ends.map((end, index) => {
    const start = ends[index - 1] ?? 0;
    const seen = operands.map((operand) => bits(operand, 0, Math.min(end, operand.width)));
    const name = `${operation.name}_bit${end - start > 1 ? `s${start}to` : ''}${end - 1}`;
    const word = tables.read(name, seen, (...values) =>
      BigInt.asUintN(end - start, operation.compute(...values) >> BigInt(start)),
    );
    return bits(word, 0, end - start);
  });
  return concat(blocks);
}

/** The coprime factors that `byFactors` takes, after making sure that their tables fit. */
export function factorsOf(modulus: bigint, hasCarryIn: boolean): bigint[] {
  const advice = hasCarryIn
    ? 'With --carry-in, use a --modulus whose prime powers are at most 128.'
    : 'Use a --modulus whose prime powers are at most 256.';
  if (modulus > LARGEST_SPLIT_MODULUS) {
    throw new InputError(
      `The modulus is ${modulus}, but the most is 2^24, unless it is a power of two. Use a smaller --modulus.`,
      'modulus',
    );
  }
  const factors = primePowers(modulus);
  for (const factor of factors) {
    const cause =
      factor === modulus
        ? `the modulus ${modulus}`
        : `the factor ${factor} of the modulus ${modulus}`;
    requireTablesFit(2 * bitLength(factor - 1n) + Number(hasCarryIn), 2, {
      parameter: 'modulus',
      cause,
      advice,
    });
  }
  return factors;
}

/** An operation modulo each coprime factor of a modulus, side by side, and the one result that fits them all. */
export function byFactors(
  scope: Scope,
  operation: Operation,
  operands: readonly TimedTerm[],
  factors: readonly bigint[],
  style: Style,
): TimedTerm {
  const channels = factors.map((part) => {
    const section = scope.section(`Tables modulo ${part}`);
    const modulo = new Modulo(section, part, style);
    const name = `${operation.name}_mod${part}`;
    if (isPlainShift(part)) {
      const ends = blockEnds(bitLength(part - 1n), undefined);
      const word = loopFree(
        new Tables(section),
        operation,
        operands.map(({ signal }) => signal),
        ends,
      );
      return { part, residue: modulo.hold(name, word, at(operands, 0).stage) };
    }
    // One table takes any word of the operands' own width.
    const residues =
      factors.length === 1
        ? operands
        : operands.map((term) => modulo.reduce(`${term.signal.name}_mod${part}`, term));
    return {
      part,
      residue: modulo.lookUp(name, residues, (...values) => operation.compute(...values)),
    };
  });
  if (channels.length === 1) return at(channels, 0).residue;
  const range = { min: 0n, max: product(factors) - 1n };
  const { signal, stage } = reconstruct(scope.section('Output converter'), channels, range, {
    ...style,
    converter: 'crt',
  });
  return timedTerm(signal, { stage });
}
