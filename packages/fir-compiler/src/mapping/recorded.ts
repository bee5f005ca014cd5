import type { Filter } from './filter.js';
import type { Layout } from './phase.js';
import type { Settings } from './settings.js';

/** With another value of any of these, Vivado would have built another core. */
const DECISIVE_KEYS = `coeffs coeffWidth coeffFrac coeffSets reload reloadSymmetric
  width unsigned interpolate decimate channels clocksPerSample lanes rate clock`.split(/\s+/);
const HALF_BAND_DECIMATOR = '7';

/** What Vivado worked out, and wrote in an `.xci`. */
export interface Recorded {
  readonly layout?: Layout;
  readonly latency?: number;
  /** The multiply-adds of one datapath, and the datapaths. */
  readonly multipliers?: number;
  readonly datapaths: number;
}

/** Whether the flags leave the filter as the file has it. */
export function isAsSaved(settings: Settings): boolean {
  return !settings.isOverridden(...DECISIVE_KEYS);
}

/** Missing for a script, and where flags have changed the filter. */
export function recordedOf(settings: Settings, { sets }: Filter): Recorded | undefined {
  const { derived } = settings.instance;
  if (derived.size === 0 || !isAsSaved(settings)) return undefined;
  const count = (name: string): number | undefined => {
    const text = derived.get(name) ?? '';
    return /^\d{1,9}$/.test(text) ? Number(text) : undefined;
  };
  const [lines, symmetry] = [count('c_coef_file_lines'), count('c_symmetry')];
  const layout =
    lines === undefined || symmetry === undefined
      ? undefined
      : {
          lines: lines / sets.length,
          isSymmetric: symmetry > 0,
          isHalfBand: derived.get('c_filter_type') === HALF_BAND_DECIMATOR,
        };
  return {
    layout,
    latency: count('c_latency'),
    multipliers: count('c_num_madds'),
    datapaths: derived.get('c_data_path_widths')?.split(',').length ?? 1,
  };
}
