import { areaOf, at } from '@tapwright/core';
import { chooseCore, explore } from '@tapwright/flow';
import type { Point } from '@tapwright/flow';
import type { YosysPool } from '@tapwright/synth/node';
import { ARCHITECTURES, FILTERS, LOWPASS_32, parametersOf } from './filters.js';
import type { Filter } from './filters.js';
import { table, verifiedFigures } from './report.js';
import type { Section } from './report.js';

async function sweep(filter: Filter, clocksPerSample: number, pool: YosysPool): Promise<Point[]> {
  const parameters = { ...parametersOf(filter), clocksPerSample };
  const points = await explore(
    { architectures: ARCHITECTURES, parameters, concurrency: pool.size },
    { yosys: pool.run },
  );
  const failed = points.find(({ failures }) => failures.length > 0);
  if (failed) throw new Error(`${filter.name} ${failed.flags}: ${failed.failures.join(' ')}`);
  return points;
}

/** The smallest of the points that are fast enough. */
function bestAt(points: readonly Point[], clocks: number): Point {
  const fast = points.filter(({ clocksPerSample = Infinity }) => clocksPerSample <= clocks);
  return at(
    fast.toSorted((a, b) => (a.area ?? Infinity) - (b.area ?? Infinity)),
    0,
  );
}

export const folding: Section = async ({ pool }) => {
  const points = await sweep(LOWPASS_32, 32, pool);
  const rows = [1, 2, 4, 8, 16, 17].map((clocks) => {
    const best = (name: string): Point['resources'] =>
      bestAt(
        points.filter(({ arch }) => arch === name),
        clocks,
      ).resources;
    const luts = ['shift-add', 'da', 'dsp'].map((name) => best(name)?.luts ?? '');
    return [clocks, ...luts, best('dsp')?.dsps ?? ''];
  });
  return [
    '## Area against rate',
    'The smallest cores that `explore` finds for lowpass-32 on `xc7`.',
    table(
      ['Clocks a sample, at most', '`shift-add` LUTs', '`da` LUTs', '`dsp` LUTs', 'Its DSPs'],
      rows,
    ),
  ];
};

export const choice: Section = async ({ pool }) => {
  const rows: (string | number)[][] = [];
  for (const filter of FILTERS) {
    const rates = filter.name === LOWPASS_32.name ? [1, 2, 4, 8, 16, 32] : [1, 2, 4];
    const points = await sweep(filter, at(rates, -1), pool);
    for (const clocksPerSample of rates) {
      const parameters = { ...parametersOf(filter), clocksPerSample };
      const { architecture } = chooseCore(ARCHITECTURES, parameters).core;
      const chosen = areaOf(
        (await verifiedFigures(architecture, parameters, { yosys: pool.run })).resources,
      );
      const { arch, area = NaN } = bestAt(points, clocksPerSample);
      rows.push([
        filter.name,
        clocksPerSample,
        `\`${architecture.name}\` ${chosen}`,
        `\`${arch}\` ${area}`,
        (chosen / area).toFixed(2),
      ]);
    }
  }
  return [
    '## The automatic choice',
    'The area of what `build` picks without `--arch`, beside the best that `explore` finds, with ' +
      '[hard blocks at their prices](choosing.md). `table`, `oms` and `rns` are left out.',
    table(['Filter', 'Clocks', 'Chosen', 'Best', 'Ratio'], rows),
  ];
};
