import { at, formatOf, hull, rangeOf, times } from '@tapwright/core';
import type { Lane, Range, Streams } from '@tapwright/core';
import { waveletStreams } from '@tapwright/kernels/wavelets';
import type { LiftedWavelet } from '@tapwright/kernels/wavelets';
import { inImage } from './plan.js';
import type { StripPlan } from './plan.js';

function lane(name: string, range: Range, fraction = 0): Lane {
  return { ...formatOf(range), name, range, fraction };
}

function span(min: number, max: number): Range {
  return { min: BigInt(min), max: BigInt(max) };
}

/** The lanes that say where some words lie: their level, the position of the first, and which of them count. */
function accessLanes(plan: StripPlan, words: number, firstColumn: number): Lane[] {
  const { rows, runs } = at(plan.levels, 0);
  const [x, y] = inImage(plan, span(0, rows - 1), span(firstColumn, 2 * runs * plan.operations));
  return [
    lane('level', span(1, plan.levels.length)),
    lane('x', x),
    lane('y', y),
    lane('keep', { min: 0n, max: (1n << BigInt(words)) - 1n }),
  ];
}

/** Requests, the pixels that answer them, and results with their place. Low bands come back as pixels, with all their guard bits. */
export function portStreams(
  spec: LiftedWavelet,
  plan: StripPlan,
): Required<Pick<Streams, 'address' | 'input' | 'output'>> {
  const { sample, band, levels } = spec;
  const lowBands = levels.slice(1).map((level) => level.samples);
  const words = 2 * plan.parallel;
  return {
    address: {
      framed: true,
      lanes: accessLanes(plan, words + 1, 0),
      wayOut: 'Use --memory inside, which gives the same results.',
    },
    input: {
      framed: true,
      lanes: times(words + 1, (word) => lane(`pixel${word}`, hull([rangeOf(sample), ...lowBands]))),
    },
    output: {
      framed: true,
      errorBound: waveletStreams(spec).output.errorBound,
      lanes: [
        ...accessLanes(plan, words, -2 * plan.lag.operations),
        ...times(words, (word) =>
          lane(`band${word}`, hull([rangeOf(band), ...lowBands]), band.fraction),
        ),
      ],
    },
  };
}
