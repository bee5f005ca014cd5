import * as Plot from '@observablehq/plot';
import type { PassedEntry } from '@tapwright/flow';
import type { VNode } from 'preact';
import { count } from '../parts/facts.js';
import { Chart } from './chart.js';

const RATE_TICKS = Array.from({ length: 17 }, (_, power) => 2 ** power);
const AREA_TICKS = [1, 10, 100, 1e3, 1e4, 1e5].flatMap((decade) =>
  [1, 1.5, 2, 3, 5, 7].map((step) => step * decade),
);

/** The cores that no other beats in both area and rate, the fastest first. */
function paretoFront(cores: readonly PassedEntry[]): PassedEntry[] {
  const byRate = cores.toSorted((a, b) => a.clocksPerSample - b.clocksPerSample || a.area - b.area);
  return byRate.filter((core, index) =>
    byRate.slice(0, index).every(({ area }) => area > core.area),
  );
}

function padded(values: readonly number[]): [number, number] {
  return [Math.min(...values) / 1.3, Math.max(...values) * 1.3];
}

/** A front means something only among cores that do the same, so it is drawn only then. */
export function AreaPlot({ cores }: { cores: readonly PassedEntry[] }): VNode {
  const isOneProblem = new Set(cores.map(({ problem }) => problem)).size === 1;
  const rates = cores.map(({ clocksPerSample }) => clocksPerSample);
  const [least, most] = padded(cores.map(({ area }) => area));
  const areaTicks = AREA_TICKS.filter((tick) => tick >= least && tick <= most);
  const [fastest, slowest] = padded(rates);
  const rateTicks = RATE_TICKS.filter((tick) => tick >= fastest && tick <= slowest);
  const position = { x: 'clocksPerSample', y: 'area' };
  return (
    <Chart
      label="Area against clocks a sample. The table below has the figures."
      options={() => ({
        height: 400,
        marginLeft: 52,
        marginTop: 28,
        marginBottom: 40,
        x: { type: 'log', label: 'Clocks a sample', domain: [fastest, slowest] },
        y: { type: 'log', label: 'Area', domain: [least, most] },
        symbol: { legend: true },
        marks: [
          Plot.gridX(rateTicks),
          Plot.gridY(areaTicks),
          Plot.axisX(rateTicks, { text: count }),
          Plot.axisY(areaTicks, { text: count }),
          Plot.line(isOneProblem ? paretoFront(cores) : [], {
            ...position,
            curve: 'step-after',
            strokeOpacity: 0.3,
          }),
          Plot.dot(cores, {
            ...position,
            // Outlines, so that one core does not hide another.
            stroke: 'arch',
            strokeWidth: 2.5,
            symbol: 'arch',
            r: 6,
            channels: { Core: 'id' },
            tip: { format: { symbol: false } },
          }),
        ],
      })}
    />
  );
}
