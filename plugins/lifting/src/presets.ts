import { publishedFigures } from '@tapwright/core';
import type { Paper, Preset } from '@tapwright/core';

const SYNTHESIS_PAPER: Paper = {
  authors: 'Ruben Bartholomä, Thomas Greiner, Frank Kesel and Wolfgang Rosenstiel',
  title:
    'Automatic Synthesis of VLSI Architectures for Arbitrary Lifting-Based Filter Banks and Transforms',
};

const STRIP_PAPER: Paper = {
  authors: 'Ibrahim Saeed Koko and Herman Agustiawan',
  title:
    'Parallel Form of the Pipelined Intermediate Architecture for Two-dimensional Discrete Wavelet Transform',
  year: 2009,
};

function every(clocks: number): string {
  return clocks === 1 ? 'on every clock' : `every ${clocks} clocks`;
}

const UNSCALED_97 = { scheme: '9/7', width: 9, guardBits: 0, coeffFrac: 12 };

export const directPresets = [
  {
    name: 'lift-direct',
    summary: 'The 9/7 as it is drawn, with no pipeline: the baseline of Huang, Tseng and Chen',
    parameters: { ...UNSCALED_97, pipeline: 'none' as const },
    paper: SYNTHESIS_PAPER,
    published: publishedFigures({ Multipliers: 4, Adders: 8, Registers: 4 }),
  },
  {
    name: 'lift-pipelined',
    summary: 'The same with a pipeline',
    parameters: UNSCALED_97,
    paper: SYNTHESIS_PAPER,
    published: publishedFigures({ Multipliers: 4, Adders: 8, Registers: 26 }),
  },
  {
    name: 'bindct-unrolled',
    summary: 'The 8-point binDCT, a block on every clock',
    parameters: { scheme: 'bindct', width: 9 },
  },
];

export const multiplyingPresets = [21, 13, 9, 7].map((registers, index) => ({
  name: `W${index + 1}`,
  summary: `The 9/7, a pair of samples ${every(2 ** index)}`,
  parameters: { ...UNSCALED_97, clocksPerSample: 2 ** index },
  paper: SYNTHESIS_PAPER,
  published: publishedFigures({
    Multipliers: 8 >> index,
    Adders: 8 >> index,
    Registers: registers,
  }),
})) satisfies Preset[];

export const shiftingPresets = [
  { adders: 17, registers: 56 },
  { adders: 8, registers: 32 },
  { adders: 4, registers: 16 },
  { adders: 2, registers: 8 },
  { adders: 1, registers: 8 },
].map(({ adders, registers }, index) => ({
  name: `C${index + 1}`,
  summary: `The 8-point binDCT, a block ${every(2 << index)}`,
  parameters: { scheme: 'bindct', width: 9, clocksPerSample: 2 << index },
  paper: SYNTHESIS_PAPER,
  published: publishedFigures({ Adders: adders, Registers: registers }),
})) satisfies Preset[];

export const signalPresets = [
  {
    name: 'lifting-53',
    summary: "Three levels of JPEG 2000's 5/3 on frames of 256",
    parameters: { wavelet: '5/3', levels: 3, length: 256, width: 12 },
  },
  {
    name: 'lifting-db2',
    summary: 'Two levels of db2 on an endless stream',
    parameters: { wavelet: 'db2', levels: 2, width: 12 },
  },
];

const PIXELS = { width: 8, unsigned: true };

export const linePresets = [
  {
    name: 'line-53',
    summary: "Two levels of JPEG 2000's lossless transform",
    parameters: { ...PIXELS, wavelet: '5/3', levels: 2, size: '32x24' },
  },
  {
    name: 'line-97',
    summary: "One level of JPEG 2000's 9/7",
    parameters: { ...PIXELS, wavelet: '9/7', size: '32x24' },
  },
];

const AS_IN_PAPER = {
  ...PIXELS,
  wavelet: '9/7',
  size: '24x16',
  first: 'rows',
  memory: 'port',
  guardBits: 2,
  coeffFrac: 12,
} as const;

export const stripPresets = [
  ...[
    { name: 'strip-single', summary: 'one row and one column processor', multipliers: 10 },
    { name: 'strip-par2', summary: 'two of each', multipliers: 18 },
    { name: 'strip-par3', summary: 'three of each', multipliers: 28 },
  ].map(({ name, summary, multipliers }, index) => ({
    name,
    summary: `The 9/7 on a memory port, rows first, with ${summary}`,
    parameters: { ...AS_IN_PAPER, parallel: index + 1 },
    paper: STRIP_PAPER,
    published: publishedFigures({
      Multipliers: multipliers,
      Adders: 16 * (index + 1),
      'Line buffer': '3N words',
      'Speed-up': index + 1,
    }),
  })),
  {
    name: 'strip-53',
    summary: "Two levels of JPEG 2000's 5/3, with a frame store",
    parameters: { ...PIXELS, wavelet: '5/3', levels: 2, size: '24x16' },
  },
];
