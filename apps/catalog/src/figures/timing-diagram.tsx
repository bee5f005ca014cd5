import * as Plot from '@observablehq/plot';
import type { Waveform } from '@tapwright/flow';
import type { VNode } from 'preact';
import { Scroller } from '../parts/controls.js';
import { Chart } from './chart.js';

const LEAST_WIDTH = 1040;
const ROW_HEIGHT = 34;
const NAME_WIDTH = 150;
const LONGEST_LABEL = 6;
/** Half the height of a trace, in rows. */
const SWING = 0.27;

interface Run {
  readonly row: number;
  readonly from: number;
  readonly to: number;
  readonly value: string;
}

/** A bus is drawn as a box for each clock with a value, as each may be another transfer. */
function boxesOf({ signals }: Waveform): Run[] {
  return signals.flatMap(({ isFlag, values }, index) =>
    values.flatMap((value, column) =>
      isFlag || value === '' ? [] : [{ row: index + 1, from: column, to: column + 1, value }],
    ),
  );
}

function tracesOf({ clocks, signals }: Waveform): { row: number; x: number; y: number }[] {
  const level = (row: number, isHigh: boolean): number => row + (isHigh ? -SWING : SWING);
  const clock = Array.from({ length: 2 * clocks.length + 1 }, (_, half) => ({
    row: 0,
    x: half / 2,
    y: level(0, half % 2 === 0),
  }));
  const flags = signals.flatMap(({ isFlag, values }, index) =>
    (isFlag ? [...values, values.at(-1)] : []).map((value, x) => ({
      row: index + 1,
      x,
      y: level(index + 1, value === '1'),
    })),
  );
  return [...clock, ...flags];
}

export function TimingDiagram({ waveform }: { waveform: Waveform }): VNode {
  const { clocks, signals } = waveform;
  const names = ['aclk', ...signals.map(({ name }) => name)];
  const boxes = boxesOf(waveform);
  const cuts = clocks.flatMap((clock, column) =>
    clock > (clocks[column - 1] ?? clock) + 1 ? [column] : [],
  );
  const shortened = ({ value }: Run): string =>
    value.length > LONGEST_LABEL ? `${value.slice(0, LONGEST_LABEL - 2)}…` : value;
  return (
    <Scroller label="Timing diagram">
      <div style={{ minWidth: `${LEAST_WIDTH}px` }}>
        <Chart
          label={`The ports on ${clocks.length} clocks of a simulation`}
          options={() => ({
            height: ROW_HEIGHT * (names.length + 1),
            marginLeft: NAME_WIDTH,
            marginRight: 4,
            marginBottom: 4,
            x: { axis: null, domain: [0, clocks.length] },
            y: {
              domain: [names.length - 0.5, -0.5],
              ticks: [...names.keys()],
              tickFormat: (row: number) => names[row],
              tickSize: 0,
              label: null,
            },
            marks: [
              Plot.axisX(
                clocks.map((_, column) => column + 0.5),
                {
                  anchor: 'top',
                  tickSize: 0,
                  label: null,
                  tickFormat: (x: number) => String(clocks[Math.floor(x)]),
                },
              ),
              Plot.ruleX([...clocks.keys(), clocks.length], { strokeOpacity: 0.12 }),
              Plot.line(tracesOf(waveform), {
                x: 'x',
                y: 'y',
                z: 'row',
                curve: 'step-after',
                stroke: 'var(--accent)',
              }),
              Plot.rect(boxes, {
                x1: 'from',
                x2: 'to',
                y1: ({ row }: Run) => row - SWING,
                y2: ({ row }: Run) => row + SWING,
                fill: 'var(--tint)',
                stroke: 'var(--accent)',
                insetLeft: 1,
                insetRight: 1,
                rx: 4,
                title: 'value',
              }),
              Plot.text(boxes, {
                x: ({ from }: Run) => from + 0.5,
                y: 'row',
                text: shortened,
                title: 'value',
                fontSize: 10,
              }),
              Plot.ruleX(cuts, { stroke: 'var(--surface)', strokeWidth: 7 }),
              Plot.ruleX(cuts, { strokeDasharray: '3 3' }),
            ],
          })}
        />
      </div>
    </Scroller>
  );
}
