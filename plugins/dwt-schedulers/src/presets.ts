import { publishedFigures } from '@tapwright/core';
import type { Paper } from '@tapwright/core';

const BORDER_PAPER: Paper = {
  authors: 'M. Ferretti and D. Rizzo',
  title:
    'On the Synthesis of a Controller for Handling Borders in Systolic Architectures for 1-D Discrete Wavelet Transform',
};

const PIPELINE_PAPER: Paper = {
  authors: 'C. Zhang, C. Wang and M. O. Ahmad',
  title:
    'A Pipeline VLSI Architecture for High-Speed Computation of the 1-D Discrete Wavelet Transform',
};

const MICROCODE_PAPER: Paper = {
  authors: 'B.-F. Wu and Y.-Q. Hu',
  title:
    'An Efficient VLSI Implementation of the Discrete Wavelet Transform Using Embedded Instruction Codes for Symmetric Filters',
  year: 2003,
};

const LATTICE_PAPER: Paper = {
  authors: 'J. T. Kim, Y. H. Lee, T. Isshiki and H. Kunieda',
  title: 'Scalable VLSI Architectures for Lattice Structure-Based Discrete Wavelet Transform',
  year: 1998,
};

const EIGHT_BITS = { width: 8, guardBits: 0, coeffFrac: 7, alignment: 'paper' } as const;
/** The paper gives 20-bit words and 36-bit products. */
const BORDER_SIZES = {
  wavelet: 'db5',
  levels: 9,
  width: 14,
  guardBits: 0,
  coeffFrac: 15,
  alignment: 'paper',
} as const;

export const rpaPresets = [
  {
    name: 'rpa-db2',
    summary: 'Three levels of db2, a sample on every clock',
    parameters: { wavelet: 'db2', levels: 3, width: 12 },
  },
  {
    name: 'rpa-systolic',
    summary: 'The systolic array without borders, which pe-rpa is measured against',
    parameters: { ...BORDER_SIZES, levels: 4, form: 'systolic' as const },
    paper: BORDER_PAPER,
    published: publishedFigures({ Multipliers: 10 }),
  },
];

export const peRpaPresets = [
  {
    name: 'pe-rpa-16',
    summary: "The paper's example: 16 samples, 4 taps and 4 levels",
    parameters: { ...EIGHT_BITS, wavelet: 'db2', levels: 4, length: 16 },
    paper: BORDER_PAPER,
    published: publishedFigures({ Multipliers: 4 }),
  },
  {
    name: 'pe-rpa-512',
    summary: "The paper's chip: 512 samples, 10 taps and 9 levels",
    parameters: { ...BORDER_SIZES, length: 512 },
    paper: BORDER_PAPER,
    published: [
      ...publishedFigures({ Multipliers: 10, 'Memory words': 170 }),
      ...publishedFigures({ Array: '1.97 mm²', Controller: '1.54 mm²' }, '0.35 µm cells, at 20 ns'),
    ],
  },
];

const PIPELINE_SIZES = { ...EIGHT_BITS, levels: 7, length: 128, pipeline: 'none' } as const;

export const pipe2Presets = [
  {
    name: 'pipe2-example',
    summary: "The paper's example: 128 samples, 4 taps and 7 levels",
    parameters: { ...PIPELINE_SIZES, wavelet: 'db2' },
    paper: PIPELINE_PAPER,
    published: publishedFigures({ Multipliers: 8, Adders: 6, 'Slots of stage 2': '15 to 77' }),
  },
  {
    name: 'pipe2-network',
    summary: "The paper's FPGA design: 6 taps, on compressor networks",
    parameters: { ...PIPELINE_SIZES, wavelet: 'db3', multiplier: 'network' as const },
    paper: PIPELINE_PAPER,
    published: publishedFigures(
      {
        '4-input LUTs': 2888,
        'Flip-flops': 858,
        'Clock period': '8.7 ns',
      },
      'Virtex-II Pro, with 8-bit words at every level',
    ),
  },
];

export const eicPresets = [
  {
    name: 'eic-2m4a',
    summary: 'One level of the 9/7, on lines of any length up to 64',
    parameters: {
      wavelet: 'bior4.4',
      length: 64,
      variableLength: true,
      width: 8,
      unsigned: true,
      coeffFrac: 14,
    },
    paper: MICROCODE_PAPER,
    published: publishedFigures({ Multipliers: 2, Adders: 4, Accumulators: 9 }),
  },
  {
    name: 'eic-inverse',
    summary: 'The inverse of three levels, on one multiplier',
    parameters: { wavelet: '9/7', levels: 3, length: 64, width: 8, inverse: true, lanes: 1 },
  },
];

export const imagePresets = [
  {
    name: 'eic-chip',
    summary: "The paper's chip for a small image: three levels, rows first, with its slower timing",
    parameters: {
      wavelet: 'bior4.4',
      levels: 3,
      size: '16x12',
      width: 8,
      unsigned: true,
      first: 'rows',
      timing: 'separate',
      coeffFrac: 14,
    } as const,
    paper: MICROCODE_PAPER,
    published: publishedFigures(
      {
        Gates: 30912,
        'Clocks a pixel': 12.9,
      },
      '0.35 µm cells, without the frame memory',
    ),
  },
];

const TABLE_I = { wavelet: 'db2', levels: 3, width: 12, stages: 0, alignment: 'paper' } as const;

export const latticePresets = [
  {
    name: 'lattice-pipelined',
    summary: 'Four levels of three sections, each in two pipeline stages',
    parameters: { ...TABLE_I, wavelet: 'db3', levels: 4, width: 8, stages: 2 },
    paper: LATTICE_PAPER,
    published: publishedFigures({ 'Latency of level 4': '31 clocks' }),
  },
  {
    name: 'lattice-folded',
    summary: 'Three levels of two sections, without a pipeline',
    parameters: TABLE_I,
    paper: LATTICE_PAPER,
    published: publishedFigures({
      Multipliers: 6,
      Adders: 4,
      Registers: '8, one of them at a port',
    }),
  },
  {
    name: 'lattice-shift',
    summary: "The same on Denk and Parhi's shift registers",
    parameters: { ...TABLE_I, storage: 'shift' as const },
    paper: LATTICE_PAPER,
    published: publishedFigures({
      Multipliers: 6,
      Adders: 4,
      Registers: '16, one of them at a port',
    }),
  },
  {
    name: 'lattice-inverse',
    summary: 'The inverse of lattice-folded, with its alignment delays',
    parameters: { ...TABLE_I, inverse: true },
    paper: LATTICE_PAPER,
    published: publishedFigures({ Multipliers: 6, Adders: 4 }),
  },
];
