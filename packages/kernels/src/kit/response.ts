import { dcGain, times, total } from '@tapwright/core';
import type { Fact, OutputRule, Plot, Quantised } from '@tapwright/core';

/** Nulls fall to minus infinity, so the plot stops this far below the peak. */
const PLOT_DEPTH_DB = 140;

/** The magnitude response in dB at a frequency in cycles per sample. */
export function magnitudeDb(taps: readonly number[], frequency: number): number {
  const [cos, sin] = [Math.cos(2 * Math.PI * frequency), Math.sin(2 * Math.PI * frequency)];
  let [real, imaginary] = [0, 0];
  for (const tap of taps) {
    [real, imaginary] = [real * cos - imaginary * sin + tap, real * sin + imaginary * cos];
  }
  return 20 * Math.log10(Math.hypot(real, imaginary));
}

interface Response {
  readonly label: string;
  decibelsAt(frequency: number): number;
}

export function plotResponses(responses: readonly Response[], steps: number): Plot {
  const frequencyAt = (step: number): number => step / steps / 2;
  const curves = responses.map((response) => ({
    label: response.label,
    levels: times(steps + 1, (step) => response.decibelsAt(frequencyAt(step))),
  }));
  const floor = Math.max(...curves.flatMap(({ levels }) => levels)) - PLOT_DEPTH_DB;
  return {
    name: 'response',
    title: 'Frequency response',
    xLabel: 'Frequency / sample rate',
    xRate: 1,
    yLabel: 'Gain (dB)',
    series: curves.map(({ label, levels }) => ({
      label,
      points: levels.map((level, step) => [frequencyAt(step), Math.max(level, floor)] as const),
    })),
  };
}

/** The frequency response of the taps in the core, and of the real ones if there were any. */
export function responsePlot({ values, fraction, reals }: Quantised): Plot {
  const built = values.map((value) => Number(value) / 2 ** fraction);
  const filters = reals
    ? [
        { label: 'Before quantising', taps: reals },
        { label: 'After quantising', taps: built },
      ]
    : [{ label: 'As given: integer taps are not rounded', taps: built }];
  return plotResponses(
    filters.map(({ label, taps }) => ({
      label,
      decibelsAt: (frequency) => magnitudeDb(taps, frequency),
    })),
    Math.min(Math.max(512, 4 * values.length), 4096),
  );
}

/** Interpolation shares the taps' gain among its outputs. */
export function describeGain(taps: Quantised, { drop }: OutputRule, interpolate = 1): Fact {
  const rough = (value: number): number => Number(value.toPrecision(6));
  const gain = dcGain(taps) / interpolate;
  const decibels = gain === 0 ? '' : ` (${(20 * Math.log10(Math.abs(gain))).toFixed(2)} dB)`;
  const onWords = Number(total(taps.values)) / 2 ** drop / interpolate;
  const raw = onWords === gain ? '' : `; ${rough(onWords)} if the output is read as an integer`;
  return { label: 'DC gain', value: `${rough(gain)}${decibels}${raw}` };
}
