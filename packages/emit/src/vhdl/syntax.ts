import type { Format } from '@tapwright/core';
import { Comments } from '../hdl/layout.js';

export const comments = new Comments('--');

/** Inside the core, every signal of one bit is a `std_logic`, and every other a number. */
export type NumberType = 'signed' | 'unsigned';
export type Type = NumberType | 'std_logic' | 'std_logic_vector';

export function numberType({ signed }: Pick<Format, 'signed'>): NumberType {
  return signed ? 'signed' : 'unsigned';
}

export function typeOf(format: Format, isPort = false): Type {
  if (format.width === 1) return 'std_logic';
  return isPort ? 'std_logic_vector' : numberType(format);
}

/** Such as `signed(15 downto 0)`. */
export function subtypeOf(format: Format, isPort = false): string {
  const type = typeOf(format, isPort);
  return type === 'std_logic' ? type : `${type}(${format.width - 1} downto 0)`;
}

export function zeros({ width }: Pick<Format, 'width'>): string {
  return width === 1 ? "'0'" : "(others => '0')";
}

/** Whether every tool's `integer` holds a value. */
export function fitsInteger(value: bigint): boolean {
  return value > -(2n ** 31n) && value < 2n ** 31n;
}

/** `'1'`, `"0110"` or `x"3f"`. */
export function bitString(value: bigint, width: number): string {
  const bits = BigInt.asUintN(width, value);
  if (width === 1) return `'${bits}'`;
  if (width > 8 && width % 4 === 0) return `x"${bits.toString(16).padStart(width / 4, '0')}"`;
  return `"${bits.toString(2).padStart(width, '0')}"`;
}

/** The low bits of a value, as a number of that width. */
export function numberIn(value: bigint, width: number, type: NumberType): bigint {
  return type === 'signed' ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value);
}

export function literal(value: bigint, width: number, type: NumberType): string {
  const number = numberIn(value, width, type);
  if (fitsInteger(number)) return `to_${type}(${number}, ${width})`;
  return `${type}'(${bitString(value, width)})`;
}

/** What to assign to a signal of this format. */
export function assignedLiteral(value: bigint, format: Format): string {
  if (value === 0n) return zeros(format);
  return format.width === 1
    ? bitString(value, 1)
    : literal(value, format.width, numberType(format));
}
