import { groupBy, PRICES } from '@tapwright/core';
import { scatterSvg } from '@tapwright/emit';
import type { Files } from '@tapwright/emit';
import { csvText } from '@tapwright/formats';
import type { Point } from './explore.js';

function csvRow(point: Point): Record<string, string | number | boolean | undefined> {
  const { arch, flags, clocksPerSample, latency, area, resources, placement, pareto, failures } =
    point;
  const { luts, flipFlops, carries, dsps, blockRams, logicDepth } = resources ?? {};
  return {
    arch,
    // A cell that starts with a dash would be a formula to a spreadsheet.
    command: `build ${flags}`,
    clocksPerSample,
    latency,
    area,
    luts,
    flipFlops,
    carries,
    dsps,
    blockRams,
    lutDepth: logicDepth?.luts,
    megahertz: placement?.megahertz,
    pareto,
    failures: failures.join(' '),
  };
}

/** The results of `explore` as JSON, as CSV and as a plot. */
export function explorationFiles(kernel: string, points: readonly Point[]): Files {
  const measured = points.flatMap(({ arch, pareto, clocksPerSample, area }) =>
    clocksPerSample === undefined || area === undefined
      ? []
      : { arch, pareto, at: [clocksPerSample, Math.max(1, area)] as const },
  );
  const plot = {
    name: 'explore',
    title: `Area against rate for ${kernel}`,
    xLabel: 'Clocks per sample',
    yLabel: 'Area in LUTs, hard blocks included',
    series: [...groupBy(measured, ({ arch }) => arch)].map(([label, some]) => ({
      label,
      points: some.map(({ at }) => at),
    })),
  };
  const front = measured.filter(({ pareto }) => pareto).map(({ at }) => at);
  return {
    'explore.json': `${JSON.stringify({ formatVersion: 1, kernel, prices: PRICES, points }, undefined, 2)}\n`,
    'explore.csv': csvText(points.map(csvRow)),
    'explore.svg': scatterSvg(plot, front),
  };
}
