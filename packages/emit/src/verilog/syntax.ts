import type { Format } from '@tapwright/core';
import { Comments } from '../hdl/layout.js';

export const comments = new Comments('//');

/** A sized literal. A negative value keeps its minus sign, which is exact at its own width. */
export function literal(value: bigint, width: number): string {
  if (width === 1) return `1'b${value & 1n}`;
  if (value < 0n && BigInt.asIntN(width, value) === value) return `-${width}'d${-value}`;
  return `${width}'d${BigInt.asUintN(width, value)}`;
}

export function hexLiteral(value: bigint, width: number): string {
  return `${width}'h${value.toString(16).padStart(Math.ceil(width / 4), '0')}`;
}

/** `[15:0]`, or nothing for a single bit. */
export function bitRange(width: number): string {
  return width > 1 ? `[${width - 1}:0]` : '';
}

/** Such as `reg signed [15:0] x0`. */
export function declaration(kind: string, { width, signed }: Format, name: string): string {
  return [kind, signed ? 'signed' : '', bitRange(width), name].filter(Boolean).join(' ');
}
