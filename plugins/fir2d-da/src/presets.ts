import { times } from '@tapwright/core';
import type { Fact, Paper } from '@tapwright/core';

const PAPER: Paper = {
  authors: 'Ch. Pratyusha Chowdari and J. Beatrice Seventline',
  title: 'Realization of Multiplexer Logic-Based 2-D Block FIR Filter Using Distributed Arithmetic',
  year: 2023,
};

function published(area: number, delay: number, power: number): Fact[] {
  const source = '(TSMC 45 nm; word lengths and image width not stated)';
  return [
    { label: 'Area', value: `${area} µm² ${source}` },
    { label: 'Delay', value: `${delay} ns ${source}` },
    { label: 'Power', value: `${power} mW ${source}` },
  ];
}

const PIXELS = { width: 8, unsigned: true };

/** The paper's block size, storage and border. The word lengths, the frame and the first matrix are ours. */
const BLOCKS_OF_FOUR = {
  size: '8x4',
  width: 5,
  unsigned: true,
  lanes: 4,
  border: 'stream',
  lines: 'registers',
  reload: true,
  coeffWidth: 4,
  coeffs: [
    [1, -2, 3, -4],
    [5, 6, -7, 0],
    [-8, 7, 2, 1],
    [0, -1, 4, 3],
  ] as number[][],
} as const;

const BANKS_OF_FOUR = {
  clocksPerSample: 4,
  groupSize: 4,
  segment: 8,
  sharing: 'banks',
  bankRegisters: false,
} as const;

const BINOMIAL = [1, 4, 6, 4, 1];
const GAUSSIAN = BINOMIAL.map((scale) => BINOMIAL.map((weight) => scale * weight));

export const muxDaPresets = [
  {
    name: 'sharpen-reloadable',
    summary: 'Any 3 x 3 matrix on VGA frames at four clocks a pixel, starting with a sharpener',
    parameters: {
      ...PIXELS,
      size: '640x480',
      coeffs: [
        [0, -16, 0],
        [-16, 80, -16],
        [0, -16, 0],
      ],
      coeffWidth: 8,
      coeffFrac: 4,
      reload: true,
      asPixels: true,
      clocksPerSample: 4,
    },
  },
  {
    name: 'mux-lut-4x4',
    summary: "The paper's 4 x 4 filter on blocks of four pixels, with its look-ahead adders",
    parameters: { ...BLOCKS_OF_FOUR, ...BANKS_OF_FOUR, adder: 'cla4' as const },
    paper: PAPER,
    published: published(480455, 6.46, 5.21),
  },
  {
    name: 'mux-lut-8x8',
    summary: "The paper's 8 x 8 filter on blocks of four pixels, on carry chains and short words",
    parameters: {
      ...BLOCKS_OF_FOUR,
      ...BANKS_OF_FOUR,
      size: '8x9',
      width: 2,
      coeffs: times(8, (row) => times(8, (column) => ((5 * row + 3 * column) % 16) - 8)),
    },
    paper: PAPER,
    published: published(568910, 8.06, 5.4),
  },
];

export const multPresets = [
  {
    name: 'gaussian-1080p',
    summary: 'A separable 5 x 5 blur of 1920 x 1080 frames, in shifts and adds',
    parameters: {
      ...PIXELS,
      size: '1920x1080',
      coeffs: GAUSSIAN,
      coeffFrac: 8,
      asPixels: true,
      separable: true,
      multiplier: 'shift-add' as const,
    },
  },
  {
    name: 'mult-block-4x4',
    summary: "The paper's baseline, after Mohanty and others: a multiplier for each tap and lane",
    parameters: BLOCKS_OF_FOUR,
    paper: PAPER,
    published: published(591361, 15.02, 7.093),
  },
];
