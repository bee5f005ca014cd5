import { bitLength } from './integers.js';
import { at } from './lists.js';

/** The integers from `min` to `max`, both included. */
export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

/** How an integer is held in bits: two's complement if signed. */
export interface Format {
  readonly width: number;
  readonly signed: boolean;
}

export function signed(width: number): Format {
  return { width, signed: true };
}

export function unsigned(width: number): Format {
  return { width, signed: false };
}

/** Every value that a format holds. */
export function rangeOf(format: Format): Range {
  const count = 1n << BigInt(format.width);
  return format.signed ? { min: -count / 2n, max: count / 2n - 1n } : { min: 0n, max: count - 1n };
}

/** The narrowest format that holds a range: unsigned if it can be, and at least one bit wide. */
export function formatOf({ min, max }: Range): Format {
  if (min >= 0n) return unsigned(Math.max(1, bitLength(max)));
  return signed(1 + Math.max(bitLength(~min), max > 0n ? bitLength(max) : 0));
}

/** The narrowest two's-complement width that holds every one of the values. */
export function signedWidth(values: readonly bigint[]): number {
  return formatOf(rangeOfValues([-1n, ...values])).width;
}

export function rangeOfValues(values: readonly bigint[]): Range {
  let min = at(values, 0);
  let max = min;
  for (const value of values) {
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { min, max };
}

/** The smallest range that holds all the given ones. */
export function hull(ranges: readonly Range[]): Range {
  return rangeOfValues(ranges.flatMap(({ min, max }) => [min, max]));
}

export function contains(outer: Range, inner: Range | bigint): boolean {
  const { min, max } = typeof inner === 'bigint' ? { min: inner, max: inner } : inner;
  return outer.min <= min && max <= outer.max;
}

/** The range of a sum of independent values. */
export function addRanges(ranges: readonly Range[]): Range {
  return ranges.reduce((sum, { min, max }) => ({ min: sum.min + min, max: sum.max + max }), {
    min: 0n,
    max: 0n,
  });
}

export function scaleRange({ min, max }: Range, factor: bigint): Range {
  return rangeOfValues([min * factor, max * factor]);
}

/** The range after multiplying by 2^bits. A negative count divides, rounding down. */
export function shiftRange({ min, max }: Range, bits: number): Range {
  return { min: min << BigInt(bits), max: max << BigInt(bits) };
}

/** The low bits of a value, read in the given format. */
export function wrapValue(value: bigint, format: Format): bigint {
  return format.signed ? BigInt.asIntN(format.width, value) : BigInt.asUintN(format.width, value);
}

export function describeRange({ min, max }: Range): string {
  return `${min} to ${max}`;
}

export function describeFormat(format: Format): string {
  return `${format.width}-bit ${format.signed ? 'signed' : 'unsigned'}`;
}
