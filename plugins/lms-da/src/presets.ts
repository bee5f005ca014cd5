import { publishedFigures } from '@tapwright/core';
import type { Paper, Preset } from '@tapwright/core';

const PAPER: Paper = {
  authors: 'M. T. Khan, M. A. Alhartomi, S. Alzahrani, R. A. Shaik and R. Alsulami',
  title:
    'Two Distributed Arithmetic Based High Throughput Architectures of Non-Pipelined LMS Adaptive Filters',
  year: 2022,
};

/** The paper's words. It truncates its increments, which does not converge, so these round, with a larger step. */
const EIGHT_BITS = {
  taps: 16,
  width: 8,
  weightWidth: 8,
  guardBits: 0,
  muShift: 1,
  overflow: 'wrap',
} as const;

type Figures = readonly [
  clocks: number,
  words: number,
  luts: number,
  flipFlops: number,
  nanoseconds: number,
];

function fromPaper<const Options>(
  name: string,
  title: string,
  options: Options,
  figures: Figures,
): Preset<typeof EIGHT_BITS & Options> {
  const [clocks, words, luts, flipFlops, nanoseconds] = figures;
  return {
    name,
    summary: `${title}, with 16 taps of 8 bits in units of 4`,
    parameters: { ...EIGHT_BITS, ...options },
    paper: PAPER,
    published: [
      ...publishedFigures({ 'Clocks a sample': clocks, 'Table words': words }),
      ...publishedFigures({ LUTs: luts, 'Flip-flops': flipFlops }, 'Virtex-7'),
      ...publishedFigures({ 'Sample period': `${nanoseconds} ns` }, '90 nm cells'),
    ],
  };
}

export const type1Presets = [fromPaper('lms-type1', 'Type I', {}, [13, 56, 4640, 1550, 14.33])];
export const type2Presets = [fromPaper('lms-type2', 'Type II', {}, [13, 32, 3960, 1490, 11.25])];

export const da1Presets = [
  fromPaper(
    'lms-da1-tc',
    "Guo and DeBrunner's filter in two's complement",
    { coding: 'tc' },
    [19, 60, 4370, 1410, 16.29],
  ),
  fromPaper(
    'lms-da1-obc',
    "Guo and DeBrunner's filter in offset binary",
    { coding: 'obc' },
    [19, 32, 3810, 1510, 18.95],
  ),
];

export const multPresets = [
  {
    name: 'lms-echo',
    summary: 'An echo canceller of 128 taps on one DSP block, which can be frozen and read out',
    parameters: { taps: 128, clocksPerSample: 134, freeze: true, weights: 'in-turn' },
  },
] as const;
