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

/** The exponent of the largest power of two that divides all the values: 0 if all are zero. */
export function commonShift(values: readonly bigint[]): number {
  const allBits = values.reduce((all, value) => all | value, 0n);
  return allBits === 0n ? 0 : trailingZeros(allBits);
}

/** Whether multiplying by a value takes no adder: it is zero, or a power of two of either sign. */
export function isPlainShift(value: bigint): boolean {
  return (abs(value) & (abs(value) - 1n)) === 0n;
}

export function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? abs(a) : gcd(b, a % b);
}

/** The fewest powers of two, of either sign, that add up to a value: 8 and -1 for 7. The highest is first. */
export function signedDigits(value: bigint): bigint[] {
  const digits: bigint[] = [];
  for (let [rest, weight] = [value, 1n]; rest !== 0n; [rest, weight] = [rest / 2n, weight * 2n]) {
    if (rest % 2n === 0n) continue;
    const digit = 2n - (rest & 3n);
    digits.unshift(digit * weight);
    rest -= digit;
  }
  return digits;
}
