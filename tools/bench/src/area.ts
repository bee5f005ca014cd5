import { firDsp, firShiftAdd } from '@tapwright/fir-classic';
import { firDa } from '@tapwright/fir-da';
import type { Architecture, Resources } from '@tapwright/core';
import { estimate } from '@tapwright/synth';
import type { YosysPool } from '@tapwright/synth/node';
import { baselineOf } from './baseline.js';
import { FILTERS, OTHER_FILTERS, parametersOf } from './filters.js';
import type { Filter } from './filters.js';
import { geometricMean, table, verifiedFigures } from './report.js';
import type { Section } from './report.js';

interface Row {
  readonly name: string;
  readonly baseline: Resources;
  readonly shiftAdd: Resources;
  readonly da: Resources;
  readonly dsp: Resources;
}

async function measureFilter(filter: Filter, { run: yosys }: YosysPool): Promise<Row> {
  const ours = async (architecture: Architecture): Promise<Resources> =>
    (await verifiedFigures(architecture, parametersOf(filter), { yosys })).resources;
  const [baseline, shiftAdd, da, dsp] = await Promise.all([
    estimate(yosys, baselineOf(filter), 'xc7', { flags: '-nodsp -nobram' }),
    ours(firShiftAdd),
    ours(firDa),
    ours(firDsp),
  ]);
  return { name: filter.name, baseline, shiftAdd, da, dsp };
}

async function areaTable(filters: readonly Filter[], pool: YosysPool): Promise<string> {
  const rows = await Promise.all(filters.map((filter) => measureFilter(filter, pool)));
  const pair = ({ luts, flipFlops }: Resources): string => `${luts} / ${flipFlops}`;
  const ratios = (ours: 'shiftAdd' | 'da'): string =>
    (['luts', 'flipFlops'] as const)
      .map((kind) =>
        geometricMean(rows.map((row) => row[ours][kind] / row.baseline[kind])).toFixed(2),
      )
      .join(' / ');
  return table(
    ['Filter', 'Baseline', '`shift-add`', '`da`', '`dsp`', 'Its DSPs'],
    [
      ...rows.map(({ name, baseline, shiftAdd, da, dsp }) => [
        name,
        ...[baseline, shiftAdd, da, dsp].map(pair),
        dsp.dsps,
      ]),
      [
        'Geometric mean, as a share of the baseline',
        '1 / 1',
        `**${ratios('shiftAdd')}**`,
        `**${ratios('da')}**`,
        '',
        '',
      ],
    ],
  );
}

export const area: Section = async ({ pool }) => [
  '## Area at one sample a clock',
  'LUTs / flip-flops on `xc7`, [counted as `build` does](verification.md#how-resources-are-counted). ' +
    'Our cores have default options, are verified, and include their handshake and reset.',
  'The baseline is what an engineer writes by hand: an input register, a register holding `x * h` ' +
    'for each tap, and a transposed chain of registered adders, all at the full output width on one ' +
    'clock enable. It has no handshake, and is synthesised with `-nodsp -nobram`.',
  await areaTable(FILTERS, pool),
  'Five more filters, on which nothing was tuned:',
  await areaTable(OTHER_FILTERS, pool),
];
