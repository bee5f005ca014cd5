import type { Resources } from './measurements.js';

/** What a hard block counts as, in LUTs, when architectures are compared. */
export const PRICES = { dsp: 100, blockRam: 100 } as const;

/** One figure for a core's size: its LUTs, plus its hard blocks at their prices. */
export function areaOf({
  luts,
  dsps,
  blockRams,
}: Pick<Resources, 'luts' | 'dsps' | 'blockRams'>): number {
  return luts + PRICES.dsp * dsps + PRICES.blockRam * blockRams;
}
