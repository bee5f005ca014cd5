import { firShiftAdd } from '@tapwright/fir-classic';
import { firDa } from '@tapwright/fir-da';
import { estimate, synthesise } from '@tapwright/synth';
import { baselineOf } from './baseline.js';
import { LOWPASS_32, parametersOf } from './filters.js';
import { table, verifiedFigures } from './report.js';
import type { Section } from './report.js';

const CORES = [
  { label: '`shift-add`', architecture: firShiftAdd, options: {} },
  {
    label: '`shift-add --form transposed`',
    architecture: firShiftAdd,
    options: { form: 'transposed' },
  },
  {
    label: '`shift-add --pipeline half`',
    architecture: firShiftAdd,
    options: { pipeline: 'half' },
  },
  { label: '`da`', architecture: firDa, options: {} },
];

export const clockRate: Section = async ({ pool }) => {
  const services = { yosys: pool.run, placer: pool.placer() };
  const source = baselineOf(LOWPASS_32);
  const baseline = async (): ReturnType<typeof verifiedFigures> => ({
    checks: [],
    resources: await estimate(pool.run, source, 'ice40'),
    placement: await services.placer(await synthesise(pool.run, source, 'ice40')),
  });
  const results = await Promise.all([
    baseline(),
    ...CORES.map(({ architecture, options }) =>
      verifiedFigures(
        architecture,
        { ...parametersOf(LOWPASS_32), ...options, target: 'ice40' },
        services,
      ),
    ),
  ]);
  const { megahertz: reference = NaN, nextpnrVersion } = results[0].placement ?? {};
  const rows = results.map(({ resources, placement }, index) => {
    const { megahertz = NaN } = placement ?? {};
    return [
      CORES[index - 1]?.label ?? 'Baseline',
      resources.luts,
      megahertz,
      (megahertz / reference).toFixed(2),
    ];
  });
  return [
    '## Clock rate',
    `lowpass-32 on iCE40 HX8K, placed and routed by nextpnr ${nextpnrVersion} with one seed, as \`--fmax\` does.`,
    table(['Core', 'LUTs', 'MHz', 'Ratio'], rows),
  ];
};
