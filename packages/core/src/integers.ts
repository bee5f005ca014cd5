export function abs(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function total(values: readonly bigint[]): bigint {
  return values.reduce((sum, value) => sum + value, 0n);
}

/** The number of bits in the magnitude: 0 for 0, 3 for 5. */
export function bitLength(value: bigint): number {
  return value === 0n ? 0 : abs(value).toString(2).length;
}

/** The exponent of the largest power of two that divides a value other than zero. */
export function trailingZeros(value: bigint): number {
  return bitLength(value & -value) - 1;
}
