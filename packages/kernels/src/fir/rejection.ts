import { at, chunks, LIMITS, quantise, times } from '@tapwright/core';
import type { Quantised, Quantising, Warn } from '@tapwright/core';
import { magnitudeDb } from '../kit/response.js';

/** A lobe of the response belongs to a stop band if it stays this far below the peak. */
const LEAST_REJECTION_DB = 20;
const TOLERATED_LOSS_DB = 3;
const STEPS_PER_TAP = 3;
const LEAST_STEPS = 256;

/** The frequencies of the side lobes, each from null to null, and how far below the peak they stay. */
interface StopBand {
  readonly frequencies: readonly number[];
  readonly peakDb: number;
  readonly rejectionDb: number;
}

function stopBandOf(taps: readonly number[]): StopBand | undefined {
  const steps = Math.max(LEAST_STEPS, STEPS_PER_TAP * taps.length);
  const levels = times(steps + 1, (step) => magnitudeDb(taps, step / steps / 2));
  const peakDb = Math.max(...levels);
  const lobes: number[][] = [[]];
  levels.forEach((level, step) => {
    at(lobes, -1).push(step);
    if (level < (levels[step - 1] ?? -Infinity) && level <= (levels[step + 1] ?? -Infinity))
      lobes.push([]);
  });
  const stopped = lobes
    .filter((lobe) => lobe.every((step) => at(levels, step) < peakDb - LEAST_REJECTION_DB))
    .flat();
  if (stopped.length === 0) return undefined;
  return {
    frequencies: stopped.map((step) => step / steps / 2),
    peakDb,
    rejectionDb: peakDb - Math.max(...stopped.map((step) => at(levels, step))),
  };
}

/** The real value of each word, set by set. */
function setsOf({ values, fraction }: Quantised, length: number): number[][] {
  return chunks(
    values.map((value) => Number(value) / 2 ** fraction),
    length,
  );
}

function keepsRejection(band: StopBand | undefined, rounded: readonly number[]): boolean {
  if (!band) return true;
  const mostDb = band.peakDb - band.rejectionDb + TOLERATED_LOSS_DB;
  return band.frequencies.every((frequency) => magnitudeDb(rounded, frequency) <= mostDb);
}

/**
 * Tells the user if rounding costs much of the stop band's rejection in any set of so many taps, and
 * which width would not.
 */
export function warnOfLostRejection(
  all: Quantised,
  length: number,
  given: Quantising,
  warn: Warn,
): void {
  const { reals } = all;
  if (!reals) return;
  const bands = chunks(reals, length).map(stopBandOf);
  const firstLoser = (taps: Quantised): number =>
    setsOf(taps, length).findIndex((rounded, set) => !keepsRejection(bands[set], rounded));
  const set = firstLoser(all);
  if (set < 0) return;

  const { frequencies, peakDb, rejectionDb } = bands[set] as StopBand;
  const built = at(setsOf(all, length), set);
  const left = peakDb - Math.max(...frequencies.map((frequency) => magnitudeDb(built, frequency)));
  const coeffWidth = times(LIMITS.width - all.width, (more) => all.width + more + 1).find(
    (width) => firstLoser(quantise(reals, { coeffWidth: width }, () => {})) < 0,
  );
  const freed = given.coeffFrac === undefined ? '' : ' without --coeff-frac';
  const wayOut = coeffWidth
    ? ` --coeff-width ${coeffWidth}${freed} would cost ${TOLERATED_LOSS_DB} dB at most.`
    : '';
  warn(
    `Rounding the taps${bands.length > 1 ? ` of set ${set}` : ''} costs ${(rejectionDb - left).toFixed(1)} dB of rejection: ` +
      `${left.toFixed(1)} dB are left of ${rejectionDb.toFixed(1)}.${wayOut}`,
  );
}
