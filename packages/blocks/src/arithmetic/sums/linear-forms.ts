import { addRanges, commonShift, scaleRange } from '@tapwright/core';
import type { Range, Signal } from '@tapwright/core';

/** A value as multiples of independent signals. It shows that `8x - x` is no wider than `7x`. */
export type LinearForm = ReadonlyMap<Signal, bigint>;

export function combineForms(parts: readonly { form: LinearForm; factor: bigint }[]): LinearForm {
  const combined = new Map<Signal, bigint>();
  for (const { form, factor } of parts) {
    for (const [source, weight] of form) {
      combined.set(source, (combined.get(source) ?? 0n) + weight * factor);
    }
  }
  return combined;
}

export function formRange(form: LinearForm): Range {
  return addRanges([...form].map(([source, weight]) => scaleRange(source.range, weight)));
}

/** The form without the power of two that all its weights share, and that power's exponent. */
export function withoutCommonShift(form: LinearForm): { form: LinearForm; shift: number } {
  const shift = commonShift([...form.values()]);
  if (shift === 0) return { form, shift };
  return {
    form: new Map([...form].map(([source, weight]) => [source, weight >> BigInt(shift)])),
    shift,
  };
}
