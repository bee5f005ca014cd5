import { abs } from '@tapwright/core';

/** `times3` or `times_minus3`. */
export function multipleName(factor: bigint): string {
  return `times${factor < 0n ? '_minus' : ''}${abs(factor)}`;
}
