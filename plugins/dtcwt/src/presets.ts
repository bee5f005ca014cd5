import { publishedFigures } from '@tapwright/core';
import type { Paper } from '@tapwright/core';

const LIFTING_PAPER: Paper = {
  authors: 'Sunitha P. H., Sreerama Reddy G. M. and Cyril Prasanna Raj P.',
  title: 'Hardware Accelerator for Computing DTCWT Sub Bands Using Split Lifting Algorithm',
};

const SYSTOLIC_PAPER: Paper = {
  authors: 'Poornima B., Sumathi A. and Cyril Prasanna Raj P.',
  title:
    'Memory Efficient High Speed Systolic Array Architecture Design with Multiplexed Distributed Arithmetic for 2D DTCWT Computation on FPGA',
  year: 2019,
};

const PIXELS = { width: 8, unsigned: true };
const TWO_LEVELS = { ...PIXELS, biort: 'legall', levels: 2, length: 32 } as const;

export const splitLiftPresets = [
  {
    name: 'split-lift-inverse',
    summary: 'The inverse of two levels, on well-conditioned steps',
    parameters: { ...TWO_LEVELS, inverse: true, guardBits: 3, coeffFrac: 8 },
  },
  {
    name: 'split-constants',
    summary: "The paper's split constants at level 2. They take 14 adders a tree, but leak DC",
    parameters: { ...TWO_LEVELS, factorisation: 'split' as const, guardBits: 2, coeffFrac: 4 },
    paper: LIFTING_PAPER,
    published: publishedFigures({ 'Adders a tree': '12, without the scalings' }),
  },
  {
    name: 'lift-corrected',
    summary: "The paper's six steps at level 2, with their exact constants",
    parameters: { ...TWO_LEVELS, factorisation: 'paper' as const },
    paper: LIFTING_PAPER,
    published: publishedFigures({ 'Constants a tree': 12 }),
  },
];

/** The paper's constants: 22, 178 and 2 over 256. */
const FARRAS = {
  ...PIXELS,
  biort: 'farras',
  coeffFrac: 8,
  guardBits: 0,
  coeffRounding: 'truncated',
} as const;
const FIRST_STAGE = { ...FARRAS, length: 32 };
const BY_ISE = 'four filters, by Xilinx ISE';

export const reducedPresets = [
  {
    name: 'reduced-farras',
    summary: "The paper's four filters of reduced order",
    parameters: FIRST_STAGE,
    paper: SYSTOLIC_PAPER,
    published: [
      ...publishedFigures({ Multipliers: 16, Adders: 28 }),
      ...publishedFigures({ LUTs: 472, 'Flip-flops': 476 }, BY_ISE),
    ],
  },
];

export const muxDaPresets = [
  {
    name: 'mux-da-farras',
    summary: "The paper's four filters on two tables",
    parameters: FIRST_STAGE,
    paper: SYSTOLIC_PAPER,
    published: [
      ...publishedFigures({ Tables: 2 }),
      ...publishedFigures({ LUTs: 373, 'Flip-flops': 376 }, BY_ISE),
    ],
  },
];

export const zeroPadPresets = [
  {
    name: 'zero-pad-farras',
    summary: "The paper's four filters of wired shifts",
    parameters: { ...FIRST_STAGE, digits: 'binary' as const },
    paper: SYSTOLIC_PAPER,
    published: publishedFigures({ LUTs: 232, 'Flip-flops': 244 }, `${BY_ISE}, with 8 DSP blocks`),
  },
];

export const systolicPresets = [
  {
    name: 'systolic-farras',
    summary: "The paper's array, on multipliers",
    parameters: FIRST_STAGE,
    paper: SYSTOLIC_PAPER,
    published: publishedFigures({ Rate: '4 outputs in 5 clocks' }),
  },
];

const SMALL_IMAGE = { ...PIXELS, biort: 'legall', size: '12x8' } as const;

function imagePresets(
  name: string,
  summary: string,
  more: { real?: boolean; clocksPerSample?: number } = {},
): { name: string; summary: string; parameters: typeof SMALL_IMAGE }[] {
  return [{ name: `${name}-image`, summary, parameters: { ...SMALL_IMAGE, ...more } }];
}

export const splitLiftImagePresets = imagePresets(
  'split-lift',
  'Six orientations of a small image, by legall',
);
export const reducedImagePresets = imagePresets(
  'reduced',
  'The same on multipliers, at two clocks a pixel',
  { clocksPerSample: 2 },
);
export const muxDaImagePresets = imagePresets(
  'mux-da',
  'The real transform of a small image, on tables',
  { real: true },
);
export const zeroPadImagePresets = imagePresets(
  'zero-pad',
  'The real transform of a small image, on shifts',
  { real: true },
);

export const systolicImagePresets = [
  {
    name: 'systolic-da',
    summary: "The paper's 12 filters on multiplexed tables, for a small image",
    parameters: { ...FARRAS, size: '12x8', real: true, share: false, element: 'mux-da' as const },
    paper: SYSTOLIC_PAPER,
    published: publishedFigures({ LUTs: 3173, 'Flip-flops': 3672 }, 'Virtex-5, for 256 x 256'),
  },
];

export const volumePresets = [
  {
    name: 'split-lift-volume',
    summary: '28 orientations of a small volume, on one stage for each axis',
    parameters: {
      ...PIXELS,
      biort: 'legall' as const,
      size: '6x4x4',
      guardBits: 2,
      clocksPerSample: 4,
    },
    paper: LIFTING_PAPER,
    published: publishedFigures(
      { LUTs: 10054, 'Flip-flops': 10234 },
      'Spartan-6, for an unstated size',
    ),
  },
];
