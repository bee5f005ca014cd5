import { Tables } from '@tapwright/blocks/storage';
import { at, bitLength, bits, concat, isPlainShift, narrow, total } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { Modulo } from './arithmetic.js';
import type { Style } from './arithmetic.js';
import { mod } from './numbers.js';
import type { Radices } from './numbers.js';

/** A residue is kept as a code: the bits of its low part, and above them those of its high part. */
function codeWidth({ modulus, parts }: Radices): number {
  return parts ? codeWidth(parts.low) + codeWidth(parts.high) : bitLength(modulus - 1n);
}

export function encode({ parts }: Radices, value: bigint): bigint {
  if (!parts) return value;
  const { low, high } = parts;
  return (
    encode(low, value % low.modulus) | (encode(high, value / low.modulus) << BigInt(codeWidth(low)))
  );
}

function decode({ parts }: Radices, code: bigint): bigint {
  if (!parts) return code;
  const { low, high } = parts;
  const lowBits = codeWidth(low);
  return (
    decode(low, BigInt.asUintN(lowBits, code)) + low.modulus * decode(high, code >> BigInt(lowBits))
  );
}

/** The address bits that a tap takes in the largest table of a section. */
export function bitsPerTap(radices: Radices): number {
  const { parts } = radices;
  return parts ? Math.max(codeWidth(parts.low), bitsPerTap(parts.high)) : codeWidth(radices);
}

/** The bits that a section stores if no table is padded to a power of two. */
export function logicalBits({ modulus, parts }: Radices, taps: number): bigint {
  const table = (radix: bigint, result: bigint): bigint =>
    radix ** BigInt(taps) * BigInt(bitLength(result - 1n));
  if (!parts) return table(modulus, modulus);
  const { low, high } = parts;
  return logicalBits(low, taps) + logicalBits(high, taps) + table(low.modulus, high.modulus);
}

interface Taps {
  readonly weights: readonly bigint[];
  readonly codes: readonly Signal[];
}

/**
 * The sum of some products modulo a number, from one table or from a cascade. There the low parts make
 * a section of their own, as do the high parts, and a third table has the carry from one to the other.
 */
export function modularSection(
  scope: Scope,
  name: string,
  radices: Radices,
  { weights, codes }: Taps,
  style: Style,
): Signal {
  const tables = new Tables(scope);
  const sumOf = (of: Radices, values: readonly bigint[]): bigint =>
    total(values.map((code, tap) => decode(of, code) * mod(at(weights, tap), radices.modulus)));
  const { modulus, parts } = radices;
  if (!parts)
    return tables.read(`${name}_table`, codes, (...values) => sumOf(radices, values) % modulus);

  const { low, high } = parts;
  const lowCodes = codes.map((code) => bits(code, 0, codeWidth(low)));
  const highCodes = codes.map((code) => bits(code, codeWidth(low), codeWidth(high)));
  const partOf = (part: 'low' | 'high', partCodes: readonly Signal[]): Signal =>
    scope.wire(
      `${name}_${part}`,
      modularSection(scope, `${name}_${part}`, parts[part], { weights, codes: partCodes }, style),
    );
  const [lowSum, highSum] = [partOf('low', lowCodes), partOf('high', highCodes)];
  const carry = scope.wire(
    `${name}_carry`,
    tables.read(
      `${name}_carry_table`,
      lowCodes,
      (...values) => (sumOf(low, values) / low.modulus) % high.modulus,
    ),
  );
  const upper = scope.named(
    `${name}_upper`,
    new Modulo(scope, high.modulus, style).add(`${name}_upper`, highSum, carry),
  );
  if (!isPlainShift(low.modulus)) {
    return tables.read(
      `${name}_join`,
      [lowSum, upper],
      (below, above) => (below + low.modulus * above) % modulus,
    );
  }
  return narrow(concat([bits(lowSum, 0, codeWidth(low)), upper]), { min: 0n, max: modulus - 1n });
}
