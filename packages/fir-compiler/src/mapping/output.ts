import { abs, at, bitLength, LIMITS, times, total } from '@tapwright/core';
import type { Rounding, Values, Warn } from '@tapwright/core';
import type { Filter } from './filter.js';
import { isAsSaved } from './recorded.js';
import type { Settings } from './settings.js';

const ROUNDINGS = {
  Full_Precision: undefined,
  Truncate_LSBs: 'floor',
  Non_Symmetric_Rounding_Up: 'half-up',
  Non_Symmetric_Rounding_Down: 'half-down',
  Symmetric_Rounding_to_Infinity: 'half-away',
  Symmetric_Rounding_to_Zero: 'half-to-zero',
  Convergent_Rounding_to_Even: 'half-even',
  Convergent_Rounding_to_Odd: 'half-odd',
} as const satisfies Record<string, Rounding | undefined>;

const OUTPUT_BITS = { least: 1, most: 3 * LIMITS.width };

function ceilLog2(value: bigint): number {
  return bitLength(value - 1n);
}

/** The width that AMD gives an exact result. Reloaded taps may be any words. */
function fullWidthOf({ input, tapFormat, sets, interpolate, isReloaded }: Filter): number {
  if (isReloaded) return input.width + tapFormat.width + ceilLog2(BigInt(at(sets, 0).length));
  const branches = sets.flatMap((taps) =>
    times(interpolate, (branch) => taps.filter((_, tap) => tap % interpolate === branch)),
  );
  const gain = branches.map((taps) => total(taps.map(abs))).reduce((a, b) => (b > a ? b : a));
  const gainsSign = !input.signed && sets.some((taps) => taps.some((tap) => tap < 0n));
  return input.width + ceilLog2(gain) + Number(gainsSign);
}

/** AMD keeps the top bits of the full width, and lets rounding wrap. */
export function outputOf(settings: Settings, filter: Filter, warn: Warn): Values {
  if (settings.overrides.unity) return {};
  const modes = Object.keys(ROUNDINGS) as (keyof typeof ROUNDINGS)[];
  const round = settings.unlessGiven<Rounding | undefined>(
    'round',
    () => ROUNDINGS[settings.choice('Output_Rounding_Mode', modes, 'round')],
  );
  const full = fullWidthOf(filter);
  const stated = (): number => settings.integer('Output_Width', 'outWidth', OUTPUT_BITS);
  if (round === undefined && !settings.isOverridden('outWidth', 'drop')) {
    const setting = settings.instance.settings.get('output_width');
    const written = setting && 'text' in setting && isAsSaved(settings) ? stated() : full;
    const isByVivado = settings.instance.derived.size > 0;
    if (written !== full && !isByVivado) {
      warn(
        `Output_Width is ${written}, but full precision takes ${full} bits with these taps, and the core has those. Check that they are the right taps.`,
      );
    }
    return { outWidth: isByVivado ? written : full, overflow: 'wrap' };
  }
  const { drop } = settings.overrides;
  const isDerived =
    typeof drop === 'number' && round === undefined && !settings.isOverridden('outWidth');
  const outWidth = isDerived ? Math.max(1, full - drop) : stated();
  return { drop: Math.max(0, full - outWidth), round, outWidth, overflow: 'wrap' };
}
