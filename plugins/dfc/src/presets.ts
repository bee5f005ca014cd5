import type { Fact, Paper, Preset, Values } from '@tapwright/core';

const thesis: Paper = {
  authors: 'Te-An Wang',
  title: 'Low-Power Area-Efficient Data Format Converter Design Using Static Register Allocation',
  year: 2008,
};

const shiftRegisterPaper: Paper = {
  authors: 'A. M. Sergiyenko (presumed)',
  title: 'Design of datapaths with register delays',
};

const SERIAL = 'A matrix in by rows and out by columns, a word on each clock';

/** The thesis's benchmarks, at the narrower of its two widths. */
const BENCHMARKS = {
  transpose3: [SERIAL, { order: 'transpose:3x3' }],
  transpose4: [SERIAL, { order: 'transpose:4x4' }],
  transpose16: [SERIAL, { order: 'transpose:16x16' }],
  parallel4: ['A row in and a column out on each clock', { order: 'transpose:4x4', lanes: 4 }],
  zigzag4: ["H.264's scan on four lanes", { order: 'zigzag:4', lanes: 4 }],
  dwt: [
    'Two rows of eight, from four words of one row to two of each',
    { permutation: [0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15], lanes: 4 },
  ],
} as const satisfies Record<string, readonly [string, Values]>;

type Figures = readonly [writes: number, microwatts: number, squareMicrons: number];

function benchmarks(
  arch: string,
  figures: Partial<Record<keyof typeof BENCHMARKS, Figures>>,
  options: Values = {},
): Preset[] {
  return Object.entries(figures).map(([name, [writes, microwatts, squareMicrons]]) => {
    const [summary, order] = BENCHMARKS[name as keyof typeof BENCHMARKS];
    const published: Fact[] = [
      { label: 'Writes', value: `${writes} for each block` },
      { label: '0.18 µm standard cells', value: `${microwatts} µW, ${squareMicrons} µm²` },
    ];
    const parameters = { ...order, width: 8, ...options };
    return { name: `${name}-${arch}`, summary, parameters, paper: thesis, published };
  });
}

function wimax(
  arch: string,
  modulation: string,
  lanes: number,
  options: Values,
  published: string,
): Preset {
  return {
    name: `wimax-${modulation}-${arch}`,
    summary: "A carrier's bits on each clock",
    parameters: { order: `wimax:${modulation}`, lanes, width: 1, ...options },
    paper: thesis,
    published: [{ label: '0.18 µm standard cells', value: published }],
  };
}

const singleBlock = { singleBlock: true };

export const presets = {
  sra: [
    ...benchmarks('sra', {
      transpose3: [8, 434.9, 3764.9],
      transpose4: [15, 601, 7858.1],
      transpose16: [255, 5135, 220666.3],
      parallel4: [15, 1617, 11830.3],
      zigzag4: [15, 1328, 7967.8],
      dwt: [14, 1579, 8809.4],
    }),
    wimax('sra', 'qpsk', 2, singleBlock, '410 µW, a latency of 38 clocks'),
    wimax('sra', '16qam', 4, singleBlock, '519.2 µW, a latency of 42 clocks'),
    {
      name: 'zigzag8-sra-ram',
      summary: "JPEG's zigzag scan in 28 words of RAM",
      parameters: { order: 'zigzag:8', width: 12, storage: 'ram' },
    },
  ],
  ssra: [
    ...benchmarks('ssra', { transpose4: [24, 964, 14851.5] }, { eviction: 'walk' }),
    ...benchmarks('ssra', { parallel4: [18, 1923, 16139.3] }),
  ],
  fbra: benchmarks('fbra', { transpose4: [144, 1154, 6735.1] }),
  ra2d: benchmarks('ra-2d', { dwt: [28, 1732, 6292.9] }),
  srl: [
    {
      name: 'zigzag4-srl',
      summary: "H.264's zigzag scan on 12-bit words",
      parameters: { order: 'zigzag:4', width: 12 },
      paper: shiftRegisterPaper,
      published: [
        { label: 'Virtex-4', value: '12 SRLs, 9 other LUTs and 4 flip-flops, without a handshake' },
      ],
    },
  ],
  ram: [
    wimax('ram', 'qpsk', 2, {}, '858 µW, a latency of 48 clocks, with one block of memory'),
    {
      name: 'fft1024-ram',
      summary: "Puts an FFT's results in order, in one block of RAM",
      parameters: { order: 'bit-reverse:1024', width: 32, inPlace: true },
    },
  ],
} satisfies Record<string, Preset[]>;
