import { Graph, layout } from '@dagrejs/dagre';
import type { EdgeLabel, GraphLabel, NodeLabel, Point } from '@dagrejs/dagre';
import type { BlockDiagram as Diagram } from '@tapwright/flow';
import type { VNode } from 'preact';
import { Scroller } from '../parts/controls.js';

const LINE_HEIGHT = 15;
const CHARACTER_WIDTH = 8;
const PADDING = 10;

function laidOut({ blocks, wires }: Diagram): Graph<GraphLabel, NodeLabel, EdgeLabel> {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: 'LR', nodesep: 22, ranksep: 26, marginx: 4, marginy: 10 });
  blocks.forEach(({ title, parts }, index) => {
    const longest = Math.max(title.length, ...parts.map(({ length }) => length * 0.78));
    graph.setNode(String(index), {
      width: longest * CHARACTER_WIDTH + 2 * PADDING,
      height: (parts.length + 1) * LINE_HEIGHT + 2 * PADDING,
    });
  });
  // The data's path should run straight.
  for (const { from, to, isData } of wires) {
    graph.setEdge(String(from), String(to), {
      weight: isData ? 8 : 1,
      width: 14,
      height: 12,
      labelpos: 'c',
    });
  }
  layout(graph);
  return graph;
}

/** Straight pieces, with the corners rounded off. */
function pathThrough(points: readonly Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const next = points[index + 1];
      if (index === 0 || !next) return `${index === 0 ? 'M' : 'L'}${x},${y}`;
      return `Q${x},${y} ${(x + next.x) / 2},${(y + next.y) / 2}`;
    })
    .join('');
}

export function BlockDiagram({ diagram }: { diagram: Diagram }): VNode {
  const graph = laidOut(diagram);
  const { width = 0, height = 0 } = graph.graph();
  const label = `Block diagram: ${diagram.blocks.map(({ title }) => title).join(', ')}`;
  return (
    <Scroller label="Block diagram">
      <svg
        class="diagram"
        viewBox={`0 0 ${width} ${height}`}
        style={{ maxWidth: `${width}px`, minWidth: `${0.72 * width}px` }}
        role="img"
        aria-label={label}
      >
        <marker
          id="arrow"
          viewBox="0 0 8 8"
          refX={7}
          refY={4}
          markerWidth={8}
          markerHeight={8}
          markerUnits="userSpaceOnUse"
          orient="auto"
        >
          <path d="M0,0L8,4L0,8z" />
        </marker>
        {diagram.wires.map(({ from, to, bits, isData }) => {
          const { points = [], x, y = 0 } = graph.edge(String(from), String(to));
          return (
            <g key={`${from} ${to}`} class={isData ? 'wire' : 'wire control'}>
              <path d={pathThrough(points)} marker-end="url(#arrow)" />
              {bits > 1 && (
                <text x={x} y={y - 4}>
                  {bits}
                </text>
              )}
            </g>
          );
        })}
        {diagram.blocks.map(({ title, role, parts }, index) => {
          const box = { x: 0, y: 0, ...graph.node(String(index)) };
          return (
            <g
              key={index}
              class={`block ${role}`}
              transform={`translate(${box.x},${box.y - box.height / 2})`}
            >
              <rect
                x={-box.width / 2}
                width={box.width}
                height={box.height}
                rx={role === 'port' ? box.height / 2 : 6}
              />
              {[title, ...parts].map((line, row) => (
                <text key={line} y={PADDING + (row + 0.8) * LINE_HEIGHT}>
                  {line}
                </text>
              ))}
            </g>
          );
        })}
      </svg>
    </Scroller>
  );
}
