import * as Plot from '@observablehq/plot';
import type { Plot as Curves } from '@tapwright/core';
import type { VNode } from 'preact';
import { Chart } from './chart.js';

export function LinePlot({ plot: { title, xLabel, yLabel, series } }: { plot: Curves }): VNode {
  const points = series.flatMap(({ label, points: own }) => own.map(([x, y]) => ({ label, x, y })));
  // The last curve is the circuit's own, and is drawn over the others.
  const colours = series.map((_, index) =>
    index === series.length - 1 ? 'var(--accent)' : 'var(--second)',
  );
  return (
    <Chart
      label={`${title}: ${yLabel} against ${xLabel}`}
      options={() => ({
        height: 300,
        marginTop: 28,
        marginBottom: 40,
        grid: true,
        x: { label: xLabel },
        y: { label: yLabel, nice: true },
        color: {
          domain: series.map(({ label }) => label),
          range: colours,
          legend: series.length > 1,
        },
        marks: [Plot.line(points, { x: 'x', y: 'y', stroke: 'label', tip: true })],
      })}
    />
  );
}
