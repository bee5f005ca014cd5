import { at, times } from '@tapwright/core';
import type { Subbands } from '@tapwright/core';
import { borderOf } from '../borders.js';
import { synthesisOf } from '../library.js';
import type { Bank } from '../library.js';
import type { WaveletSpec } from '../specify.js';

/** The low and the high band. */
export type BandPair = readonly [low: readonly number[], high: readonly number[]];

/** One level along one line in real numbers, by plain convolution. */
export interface LineTransform {
  analyse(samples: readonly number[]): BandPair;
  synthesise(bands: BandPair, length: number): number[];
  /** How many samples these many words of each band settle, whatever follows them. */
  settledBy(words: number): number;
}

function mirrored(position: number, length: number): number {
  const period = Math.max(1, 2 * (length - 1));
  const folded = Math.abs(position) % period;
  return Math.min(folded, period - folded);
}

/** Result k of a band is the sum of `taps[j] * x[2k + lead - j]`. */
function leadsOf({ bank, mode }: WaveletSpec, stated?: number): number[] {
  const filters = [bank.low, bank.high];
  if (mode === 'zero') return filters.map(() => stated ?? 1);
  if (mode === 'periodization')
    return filters.map(() => stated ?? Math.ceil(Math.max(bank.low.length, bank.high.length) / 2));
  const isPairwise = borderOf(bank) === 'pairwise';
  return filters.map((taps, band) => {
    const counts = (tap: number): boolean => Math.abs(tap) > 1e-9;
    const [first, last] = [taps.findIndex(counts), taps.findLastIndex(counts)];
    // The low filter is centred on the even samples and the high one on the odd, unless both take a pair.
    return isPairwise ? 1 + 2 * Math.floor(first / 2) : band + (first + last) / 2;
  });
}

/** The samples by which analysis and synthesis together delay a signal. */
function roundTripDelay(bank: Bank): number {
  const synthesis = synthesisOf(bank);
  const gains = times(bank.low.length + bank.high.length, (delay) =>
    (['low', 'high'] as const)
      .flatMap((band) => bank[band].map((tap, j) => tap * (synthesis[band][delay - j] ?? 0)))
      .reduce((all, each) => all + each),
  );
  return gains.indexOf(Math.max(...gains));
}

export function lineTransform(spec: WaveletSpec, { lead, isHighNegated }: Subbands): LineTransform {
  const { mode } = spec;
  const bank = { ...spec.bank, high: spec.bank.high.map((tap) => (isHighNegated ? -tap : tap)) };
  const leads = leadsOf(spec, lead);
  const { low, high } = synthesisOf(bank);
  const delay = roundTripDelay(bank);
  const extended = (position: number, length: number): number => {
    if (mode === 'zero') return position;
    return mode === 'mirror' ? mirrored(position, length) : ((position % length) + length) % length;
  };

  return {
    analyse(samples) {
      const { length } = samples;
      const bandOf = (taps: readonly number[], band: number): number[] => {
        const count = Math.floor((length + 1 - (mode === 'zero' ? at(leads, 0) : band)) / 2);
        return times(count, (k) =>
          taps.reduce(
            (sum, tap, j) =>
              sum + tap * (samples[extended(2 * k + at(leads, band) - j, length)] ?? 0),
            0,
          ),
        );
      };
      return [bandOf(bank.low, 0), bandOf(bank.high, 1)];
    },

    synthesise: (bands, length) =>
      times(length, (n) => {
        let sum = 0;
        [low, high].forEach((taps, band) =>
          taps.forEach((tap, j) => {
            // A word lies where its sample did, so a frame's bands are extended as its samples are.
            const k = (n + delay - at(leads, band) - j) / 2;
            if (!Number.isInteger(k)) return;
            sum += tap * (at(bands, band)[extended(2 * k + band, length) >> 1] ?? 0);
          }),
        );
        return sum;
      }),

    settledBy: (words) => Math.max(0, 2 * words + at(leads, 0) - delay - 1),
  };
}
