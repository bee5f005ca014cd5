import { times } from '@tapwright/core';
import type { CoreParameters, Paper, Preset } from '@tapwright/core';
import type { dot } from '@tapwright/kernels/arithmetic';
import type { fir } from '@tapwright/kernels/fir';
import type { daOptions } from './options.js';

type FirPreset = Preset<CoreParameters<typeof fir.parameters, typeof daOptions>>;
type DotPreset = Preset<CoreParameters<typeof dot.parameters, typeof daOptions>>;

const AMIRTHARAJAH: Paper = { authors: 'R. Amirtharajah', title: 'Distributed Arithmetic' };
const JAFFERY: Paper = {
  authors: 'Z. A. Jaffery and S. Khan',
  title: 'Optimized Inner Product Computation Architectures using DAOBC',
};
const MAHALINGAM: Paper = {
  authors: 'M. Mahalingam and S. Govindaraju',
  title:
    'Memory Based FIR Filter Design on FPGA using Distributed Arithmetic and OBC Coding Technique',
};
const PRASANNA: Paper = {
  authors: 'S. C. Prasanna and S. P. Joy Vasantha Rani',
  title:
    'Area and Speed Efficient Implementation of Symmetric FIR Digital Filter through Reduced ' +
    'Parallel LUT Decomposed DA Approach',
  year: 2016,
};
const STAWORKO: Paper = {
  authors: 'M. Staworko and M. Rawski',
  title:
    'Application of Modified Distributed Arithmetic Concept in FIR Filter Implementations ' +
    'Targeted at Heterogeneous FPGAs',
};

function mirrored(half: readonly number[], centre: readonly number[] = []): number[] {
  return [...half, ...centre, ...half.toReversed()];
}

// Where a paper prints no taps, these stand in: SciPy's firwin(16, 0.3, window=('kaiser', 2)).
const LOWPASS_8_BIT = mirrored([6, -2, -15, -21, -5, 37, 90, 127]);
const LOWPASS_16_BIT = mirrored([1497, -483, -3906, -5502, -1383, 9464, 23177, 32767]);
/** The benchmark's lowpass-32, which the other FIR architectures have presets of too. */
const LOWPASS_32 = mirrored([
  489, -318, -885, -1160, -560, 916, 2392, 2490, 358, -3309, -6098, -4988, 1760, 13074, 25061,
  32767,
]);
const FOUR_TAPS = [3, -5, 7, 2];
/** Recovered from the paper's results: a rectangular-window low-pass, scaled by 2^23. */
const JAFFERY_TAPS = mirrored([99579, -1058933, 681222, 4236787]);
/** The paper's lp100: Parks-McClellan with edges at 0.2 and 0.3 of Nyquist. */
const LP100 = mirrored(
  [
    1, 1, -1, -4, -6, -6, -1, 7, 14, 12, 0, -18, -31, -26, -1, 34, 57, 47, 0, -62, -102, -83, -1,
    104, 167, 134, 1, -168, -267, -212, -2, 260, 412, 326, 1, -404, -639, -508, -2, 638, 1025, 828,
    2, -1111, -1870, -1612, -3, 2742, 5862, 8326,
  ],
  [9261],
);

const plain = { groups: 'uniform', symmetry: 'none', tree: 'binary', pipeline: 'none' } as const;
const tiny = { ...plain, coeffs: FOUR_TAPS, width: 4, clocksPerSample: 4, groupCount: 1 } as const;
const sixteenBit = { ...plain, coeffs: LOWPASS_16_BIT, width: 16, groupSize: 4 } as const;
const foldedAtFirst = { coding: 'obc', pivot: 'first', polarity: 0 } as const;
const jaffery = {
  ...plain,
  coeffs: JAFFERY_TAPS,
  coeffFrac: 23,
  width: 8,
  groupSize: 4,
  coding: 'obc',
} as const;
const jafferyProposal = { symmetry: 'preadd', preaddGrowth: false, pipeline: 'full' } as const;
const tableFree = { table: 'addsub', polarity: 0 } as const;
const prasanna = {
  ...plain,
  coeffs: LOWPASS_8_BIT,
  width: 8,
  unsigned: true,
  groupSize: 4,
  pipeline: 'full',
} as const;

function onSpartan6(luts: number, megahertz: number): FirPreset['published'] {
  return [{ label: 'Spartan-6', value: `${luts} LUTs, ${megahertz} MHz` }];
}

export const firPresets: readonly FirPreset[] = [
  {
    name: 'da-folded',
    summary: 'A low-pass without DSP blocks, in at most 4 clocks a sample',
    parameters: { coeffs: LOWPASS_32, clocksPerSample: 4 },
  },
  {
    name: 'da-serial',
    summary: 'A low-pass without DSP blocks, at 17 clocks a sample',
    parameters: { coeffs: LOWPASS_32, clocksPerSample: 17 },
  },
  {
    name: 'da-decimator',
    summary: 'A decimator by 4 without DSP blocks, at one input a clock',
    parameters: { coeffs: LOWPASS_32, decimate: 4 },
  },
  {
    name: 'da-basic',
    summary: 'Bit-serial, with one table for all taps',
    parameters: tiny,
    paper: AMIRTHARAJAH,
  },
  {
    name: 'da-obc',
    summary: 'Bit-serial, with one table halved by offset binary coding',
    parameters: { ...tiny, ...foldedAtFirst },
    paper: AMIRTHARAJAH,
  },
  {
    name: 'da-part',
    summary: 'Bit-serial, with a table for every four taps',
    parameters: { ...sixteenBit, clocksPerSample: 16 },
    paper: AMIRTHARAJAH,
  },
  {
    name: 'da-part-sym',
    summary: 'Bit-serial, with serial pre-adders that halve the tables',
    parameters: { ...sixteenBit, clocksPerSample: 17, symmetry: 'preadd' },
    paper: AMIRTHARAJAH,
    published: [{ label: 'Spartan-3E', value: 'about 113 slices' }],
  },
  {
    name: 'da-digit',
    summary: 'Two bit planes on each clock, in offset binary',
    parameters: { ...tiny, coding: 'obc', clocksPerSample: 2 },
    paper: AMIRTHARAJAH,
  },
  {
    name: 'da-csa',
    summary: 'Bit-serial, with registered tables and a carry-save accumulator',
    parameters: {
      ...sixteenBit,
      clocksPerSample: 16,
      pipeline: 'full',
      accumulator: 'carry-save',
      carryBits: 1,
    },
    paper: AMIRTHARAJAH,
    published: [
      { label: 'Clock rate', value: 'at least 1.5 times that of a rippling accumulator' },
    ],
  },
  {
    name: 'da-part-obc',
    summary: 'Bit-serial, with two tables in offset binary',
    parameters: {
      ...plain,
      ...foldedAtFirst,
      coeffs: LOWPASS_8_BIT,
      width: 8,
      clocksPerSample: 8,
      groupCount: 2,
    },
    paper: MAHALINGAM,
    published: [{ label: 'Xilinx, device not given', value: '280 slices, 20.73 ns' }],
  },
  {
    name: 'obc-par-rom-base',
    summary: 'Parallel offset binary, without pipeline or pre-adders',
    parameters: jaffery,
    paper: JAFFERY,
    published: onSpartan6(978, 76.799),
  },
  {
    name: 'obc-par-rom',
    summary: 'Parallel offset binary with pre-adders; inputs within half of full scale',
    parameters: { ...jaffery, ...jafferyProposal },
    paper: JAFFERY,
    published: onSpartan6(519, 117.8),
  },
  {
    name: 'obc-par-addsub-base',
    summary: 'Parallel and table-free, without pipeline or pre-adders',
    parameters: { ...jaffery, ...tableFree },
    paper: JAFFERY,
    published: onSpartan6(1368, 75.301),
  },
  {
    name: 'obc-par-addsub',
    summary: 'Parallel and table-free with pre-adders; inputs within half of full scale',
    parameters: { ...jaffery, ...tableFree, ...jafferyProposal },
    paper: JAFFERY,
    published: onSpartan6(710, 121.315),
  },
  {
    name: 'da-mirror',
    summary: 'Bit-serial, with two-port tables that serve mirrored taps',
    parameters: { ...prasanna, symmetry: 'mirror', clocksPerSample: 8 },
    paper: PRASANNA,
  },
  {
    name: 'da-par',
    summary: 'Parallel, with a table for every four taps',
    parameters: prasanna,
    paper: PRASANNA,
  },
  {
    name: 'da-par-mirror',
    summary: 'Parallel, with two-port tables that serve mirrored taps',
    parameters: { ...prasanna, symmetry: 'mirror' },
    paper: PRASANNA,
    published: [{ label: 'Virtex-5', value: '496 LUTs, 448 registers, 607 MHz' }],
  },
  {
    name: 'mda',
    summary: 'Parallel, with searched groups and slices, and ternary trees',
    parameters: { coeffs: LP100, width: 8, groupSize: 6, tree: 'ternary' },
    paper: STAWORKO,
    published: [{ label: 'Stratix III', value: '1533 ALMs, 415 MHz' }],
  },
];

/** The orthonormal DCT-II. Twelve digits keep the values the same on every platform. */
function dctMatrix(size: number): number[][] {
  return times(size, (row) =>
    times(size, (column) => {
      const scale = Math.sqrt((row === 0 ? 1 : 2) / size);
      return Number(
        (scale * Math.cos(((2 * column + 1) * row * Math.PI) / (2 * size))).toFixed(12),
      );
    }),
  );
}

export const dotPresets: readonly DotPreset[] = [
  {
    name: 'dct8',
    summary: '8-point DCT, in time for one sample on each clock',
    parameters: {
      coeffs: dctMatrix(8),
      coeffWidth: 12,
      width: 8,
      clocksPerSample: 8,
      symmetry: 'preadd',
    },
    paper: AMIRTHARAJAH,
  },
];
