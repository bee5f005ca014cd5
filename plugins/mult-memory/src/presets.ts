import type { Fact, Paper, Preset } from '@tapwright/core';

const lutPaper: Paper = {
  authors: 'P. K. Meher',
  title: 'LUT Optimization for Memory-Based Computation',
  year: 2010,
};

const filterPaper: Paper = {
  authors: 'B. Jeevanarani and T. Sreenivas',
  title: 'Memory-Based Realization of FIR Digital Filter by Look-Up-Table Optimization',
};

const multiplierPaper: Paper = {
  authors: 'M. Mohamed Asan Basiri and S. K. Noor Mahammad',
  title: 'Memory Based Multiplier Design in Custom and FPGA Implementation',
  year: 2015,
};

/** The papers give no constants or taps, so these are ours. */
const byte = { constant: 173, width: 8, unsigned: true };
const fourTaps = {
  coeffs: [23, -87, 113, -5],
  width: 8,
  unsigned: true,
  chunkBits: 4,
  inputRegister: false,
};

export const tablePresets: Preset[] = [
  {
    name: 'table-14709',
    summary: 'A 16-bit input in three chunks, where shifts and adds take five adders',
    parameters: { constant: 14709 },
  },
  {
    name: 'table-direct',
    summary: 'Every product of an 8-bit input in one table',
    parameters: { ...byte, chunkBits: 8 },
  },
];

export const omsPresets: Preset[] = [
  {
    name: 'oms-8',
    summary: 'An 8-bit input on two ports of 8 odd multiples',
    parameters: byte,
    paper: filterPaper,
  },
];

export const apcPresets: Preset[] = [
  {
    name: 'apc-5',
    summary: 'A 5-bit input on 16 words',
    parameters: { ...byte, width: 5 },
    paper: lutPaper,
  },
];

function apcOms(
  width: number,
  constant: number,
  words: number,
  cells: string,
  csd: string,
): Preset {
  return {
    name: `apc-oms-${width}`,
    summary: `${width} x ${width} bits on ${words} words`,
    parameters: { constant, width, unsigned: true, tree: width > 8 ? 'wallace' : 'binary' },
    paper: lutPaper,
    published: [
      { label: '90 nm standard cells', value: cells },
      { label: 'Its signed-digit baseline', value: csd },
    ],
  };
}

export const apcOmsPresets: Preset[] = [
  apcOms(8, 173, 17, '654 µm², 2.97 ns', '713 µm², 3.09 ns'),
  apcOms(16, 46_805, 29, '2679 µm², 5.13 ns', '3270 µm², 5.05 ns'),
  apcOms(32, 2_863_311_531, 58, '9171 µm², 8.99 ns', '14,380 µm², 11.15 ns'),
];

function spartan(value: string): Fact[] {
  return [{ label: 'Probably a Spartan-3E', value }];
}

export const firTablePresets: Preset[] = [
  {
    name: 'table-4-taps',
    summary: 'Four taps, each with a dual-port table of 16 products',
    parameters: fourTaps,
    paper: filterPaper,
    published: spartan('93 four-input LUTs, 27.9 ns'),
  },
];

export const firOmsPresets: Preset[] = [
  {
    name: 'oms-4-taps',
    summary: 'Four taps on one dual-port memory of 8 rows',
    parameters: fourTaps,
    paper: filterPaper,
    published: spartan('72 four-input LUTs, 14.8 ns'),
  },
];

const twelveByFour = { width: 12, bWidth: 4, unsigned: true };

function twelveByFourFigures(fpga: string, cells: string): Fact[] {
  return [
    { label: 'Artix-7', value: fpga },
    { label: '45 nm standard cells', value: cells },
  ];
}

export const oddmuxPresets: Preset[] = [
  {
    name: 'oddmux-12x4',
    summary: '12 x 4 bits from three blocks and one adder',
    parameters: { ...twelveByFour, chunkBits: 4 },
    paper: multiplierPaper,
    published: twelveByFourFigures('134 LUTs, 5.25 ns', '537 µm², 287 ps'),
  },
  {
    name: 'oddmux-16x16',
    summary: '16 x 16 bits from 16 blocks, a Wallace tree and a parallel-prefix adder',
    parameters: { width: 16, unsigned: true, chunkBits: 4, tree: 'wallace', finalAdder: 'prefix' },
    paper: multiplierPaper,
    published: [{ label: '45 nm standard cells', value: '4219 µm², 541 ps' }],
  },
];

export const squaresPresets: Preset[] = (['plain', 'split'] as const).map((form) => ({
  name: `squares-${form}`,
  summary: `8 x 8 bits from a ${form} table of squares`,
  parameters: { width: 8, unsigned: true, form },
  paper: multiplierPaper,
  published: [{ label: 'Table bits', value: form === 'plain' ? '4096' : '2976' }],
}));

export const counterPresets: Preset[] = [
  {
    name: 'counter-12x4',
    summary: '12 x 4 bits from five tables that count three columns each',
    parameters: { ...twelveByFour, rows: 4, columns: 3, pack: false, tree: 'wallace' },
    paper: multiplierPaper,
    published: twelveByFourFigures('294 LUTs, 6.98 ns', '759 µm², 439 ps'),
  },
];
