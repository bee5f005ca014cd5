import { at, chunks, plural, rangeOf, times } from '@tapwright/core';
import type { Random, Trial } from '@tapwright/core';
import type { LmsSpec } from './specify.js';

const PLANT_TAPS = 10;
const DEVIATION = 0.25;
/** Time constants of the adaptation for each bit of a sample. It gains about a bit in each. */
const TIME_CONSTANTS_PER_BIT = 2;
/** Bounds the work of simulating long filters, in samples times taps. */
const MOST_PRODUCTS = 2 ** 23;
const MOST_SAMPLES = 2 ** 16;
const CURVE_POINTS = 64;
/** The final error is taken over this many points at the end. */
const SETTLED_POINTS = 8;

/** A band-pass from 0.3 to 0.7 of the Nyquist rate, as in Khan et al. Short filters get its middle. */
function plantFor(taps: number): number[] {
  const length = Math.min(taps, PLANT_TAPS);
  return times(length, (tap) => {
    const angle = Math.PI * (tap - Math.floor(length / 2) + 0.5);
    return (Math.sin(0.7 * angle) - Math.sin(0.3 * angle)) / angle;
  });
}

/** Twelve uniform values sum to nearly a normal one. */
function gaussian(random: Random): number {
  return times(12, () => random.word() / 2 ** 32 - 0.5).reduce((sum, value) => sum + value);
}

function meanSquare(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value * value, 0) / values.length;
}

/** System identification from reset: how fast the error falls, and how far. */
export function learningTrial({ taps, input, muShift }: LmsSpec, random: Random): Trial {
  const { min, max } = rangeOf(input);
  const toSample = (value: number): number =>
    Math.min(Math.max(Math.round(value), Number(min)), Number(max));
  const timeConstant = 2 ** muShift / DEVIATION ** 2;
  const wanted = TIME_CONSTANTS_PER_BIT * input.width * timeConstant;
  const span = Math.ceil(Math.min(wanted, MOST_PRODUCTS / taps, MOST_SAMPLES) / CURVE_POINTS);

  const plant = plantFor(taps);
  const x = times(span * CURVE_POINTS, () => toSample(gaussian(random) * DEVIATION * -Number(min)));
  const d = x.map((_, n) => toSample(plant.reduce((sum, h, k) => sum + h * (x[n - k] ?? 0), 0)));
  /** An error that is always zero would have no logarithm, so d's own rounding is the floor. */
  const decibels = (errors: readonly number[]): number =>
    10 * Math.log10(Math.max(meanSquare(errors), 1 / 12) / Math.max(meanSquare(d), 1 / 12));

  return {
    input: x.map((sample, n) => ({ lanes: [BigInt(sample), BigInt(at(d, n))] })),
    report(output) {
      const errors = output.map(({ lanes }) => Number(at(lanes, 1)));
      const curve = chunks(errors, span).map((run) => Number(decibels(run).toFixed(1)));
      const final = decibels(errors.slice(-SETTLED_POINTS * span));
      const settled = (curve.findIndex((level) => level <= final + 3) + 1) * span;
      return {
        facts: [
          {
            label: 'Task',
            value: `identify a ${plant.length}-tap band-pass from ${plural(x.length, 'sample')} of white noise, at a quarter of full scale`,
          },
          {
            label: 'Final error',
            value: `${Math.abs(final).toFixed(1)} dB ${final > 0 ? 'above' : 'below'} the desired signal`,
          },
          ...(final > 0
            ? []
            : [{ label: 'Within 3 dB of that', value: `after ${plural(settled, 'sample')}` }]),
        ],
        plots: [
          {
            name: 'learning',
            title: 'Learning curve',
            xLabel: 'Samples since reset',
            yLabel: 'Error / desired signal (dB)',
            series: [
              {
                label: `Mean power of each ${plural(span, 'sample')}`,
                points: curve.map((level, index) => [(index + 0.5) * span, level]),
              },
            ],
          },
        ],
      };
    },
  };
}
