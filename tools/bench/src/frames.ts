import { at, times } from '@tapwright/core';
import type { Architecture, Values } from '@tapwright/core';
import symext from '@tapwright/fir-symext';
import type { YosysPool } from '@tapwright/synth/node';
import { table, verifiedFigures } from './report.js';
import type { Section } from './report.js';

/** Each of the paper's designs, and the router that it is compared with. */
const CASE_STUDIES = [
  ['db4-tree', 'db4-router'],
  ['db4-chain', 'db4-router'],
  ['bior97-dual', 'bior97-router'],
  ['bior97-x2', 'bior97-router'],
  ['bior97-x2-decimated', 'bior97-router-decimated'],
] as const;

const TAP_COUNTS = [3, 4, 5, 6, 7, 8, 12, 16, 32];

function architectureWhere(test: (architecture: Architecture) => boolean): Architecture {
  return at(symext.architectures.filter(test), 0);
}

async function lutsOf(
  architecture: Architecture,
  parameters: Values,
  { run: yosys }: YosysPool,
): Promise<number> {
  return (await verifiedFigures(architecture, parameters, { yosys })).resources.luts;
}

async function presetFigures(
  preset: string,
  pool: YosysPool,
): Promise<{ luts: number; slices: number }> {
  const architecture = architectureWhere(({ presets }) =>
    presets.some(({ name }) => name === preset),
  );
  const published = architecture.presets.find(({ name }) => name === preset)?.published?.[0]?.value;
  return { luts: await lutsOf(architecture, { preset }, pool), slices: parseInt(published ?? '') };
}

/** A windowed low-pass that is off centre, so that no two taps are alike. */
function unsymmetricTaps(count: number): number[] {
  return times(count, (index) => {
    const time = index - (count - 1) / 2 + 0.3;
    return (Math.sin(1.1 * time) / time) * Math.cos((Math.PI * time) / (count + 2));
  });
}

export const frames: Section = async ({ pool }) => {
  const studies = CASE_STUDIES.map(async ([design, baseline]) => {
    const [ours, router] = [await presetFigures(design, pool), await presetFigures(baseline, pool)];
    const ratios = [ours.luts / router.luts, ours.slices / router.slices];
    return [`\`${design}\``, ours.luts, router.luts, ...ratios.map((ratio) => ratio.toFixed(2))];
  });
  const sweep = TAP_COUNTS.map(async (count) => {
    const parameters = { coeffs: unsymmetricTaps(count), coeffWidth: 12, width: 12 };
    const lutsBy = (wanted: string): Promise<number> =>
      lutsOf(
        architectureWhere(({ name }) => name === wanted),
        parameters,
        pool,
      );
    const [router, tree, chain] = await Promise.all([
      lutsBy('router'),
      lutsBy('srl-tree'),
      lutsBy('srl-chain'),
    ]);
    return [count, router, tree, chain, (Math.min(tree, chain) / router).toFixed(2)];
  });
  return [
    '## Filters on frames',
    "The presets of [fir-symext](../plugins/fir-symext) beside their routers, in LUTs on `xc7`. The paper's ratio is of Virtex-E slices.",
    table(
      ['Preset', 'LUTs', "Its router's", 'Ratio', 'Published ratio'],
      await Promise.all(studies),
    ),
    'Low-pass filters without symmetry, with 12-bit samples and taps, and reflected edges:',
    table(
      ['Taps', '`router`', '`srl-tree`', '`srl-chain`', 'The better, as a share'],
      await Promise.all(sweep),
    ),
  ];
};
