import { at, LIMITS, quantise, times } from '@tapwright/core';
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

function realsOf({ values, fraction }: Quantised): number[] {
  return values.map((value) => Number(value) / 2 ** fraction);
}

/** Tells the user if rounding the taps costs much of the stop band's rejection, and which width would not. */
export function warnOfLostRejection(taps: Quantised, given: Quantising, warn: Warn): void {
  const { reals } = taps;
  const band = reals && stopBandOf(reals);
  if (!reals || !band) return;
  const { frequencies, peakDb, rejectionDb } = band;
  const keepsRejection = (rounded: readonly number[]): boolean =>
    frequencies.every(
      (frequency) => peakDb - magnitudeDb(rounded, frequency) >= rejectionDb - TOLERATED_LOSS_DB,
    );
  const built = realsOf(taps);
  if (keepsRejection(built)) return;

  const left = peakDb - Math.max(...frequencies.map((frequency) => magnitudeDb(built, frequency)));
  const coeffWidth = times(LIMITS.width - taps.width, (more) => taps.width + more + 1).find(
    (width) => keepsRejection(realsOf(quantise(reals, { coeffWidth: width }, () => {}))),
  );
  const freed = given.coeffFrac === undefined ? '' : ' without --coeff-frac';
  const wayOut = coeffWidth
    ? ` --coeff-width ${coeffWidth}${freed} would cost ${TOLERATED_LOSS_DB} dB at most.`
    : '';
  warn(
    `Rounding the taps costs ${(rejectionDb - left).toFixed(1)} dB of rejection: ` +
      `${left.toFixed(1)} dB are left of ${rejectionDb.toFixed(1)}.${wayOut}`,
  );
}
