import { at, times } from '@tapwright/core';
import type { Plot } from '@tapwright/core';
import { scaleLinear, scaleLog } from 'd3-scale';
import { curveStepAfter, line, symbol, symbolsFill } from 'd3-shape';
import { label, picture, TITLE_STYLE } from './svg.js';

type Point = readonly [number, number];

interface Axis {
  readonly place: (value: number) => number;
  readonly ticks: readonly number[];
  readonly format: (tick: number) => string;
}

const WIDTH = 760;
const HEIGHT = 400;
const [LEFT, RIGHT, TOP, BOTTOM] = [68, WIDTH - 24, 56, HEIGHT - 52];
const LEGEND_Y = TOP - 14;

/** The first curve is broad and pale, so that one drawn over it still shows. */
const STROKES = [
  'stroke="#e69f00" stroke-width="3" stroke-opacity="0.7"',
  'stroke="#0059a0" stroke-width="1.3"',
];
/** Told apart with any kind of colour vision. Markers differ in shape too. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];

function linearAxis(values: readonly number[], from: number, to: number): Axis {
  const [min, max] = [Math.min(...values), Math.max(...values)];
  const margin = max - min < 1e-6 ? 1 : 0;
  const scale = scaleLinear([min - margin, max + margin], [from, to]).nice();
  return { place: scale, ticks: scale.ticks(), format: scale.tickFormat() };
}

/** With a tick at each power of two. */
function doublingAxis(values: readonly number[], from: number, to: number): Axis {
  const [min, max] = values.length > 0 ? [Math.min(...values), Math.max(...values)] : [1, 1];
  const scale = scaleLog([min / 1.3, max * 1.3], [from, to]);
  const lowest = Math.ceil(Math.log2(min / 1.3));
  const powers = times(
    Math.floor(Math.log2(max * 1.3)) - lowest + 1,
    (step) => 2 ** (lowest + step),
  );
  return {
    place: scale,
    ticks: powers.length > 1 ? powers : [...new Set([min, max])],
    format: String,
  };
}

function axesOf({ series }: Plot, axis: typeof linearAxis): [x: Axis, y: Axis] {
  const points = series.flatMap((each) => each.points);
  return [
    axis(
      points.map(([x]) => x),
      LEFT,
      RIGHT,
    ),
    axis(
      points.map(([, y]) => y),
      BOTTOM,
      TOP,
    ),
  ];
}

function pathOf(x: Axis, y: Axis): ReturnType<typeof line<Point>> {
  return line<Point>(
    (point) => x.place(point[0]),
    (point) => y.place(point[1]),
  ).digits(1);
}

/** Axes, grid and titles around some marks. */
function chart(
  { title, xLabel, yLabel }: Plot,
  x: Axis,
  y: Axis,
  marks: readonly string[],
): string {
  const grid = [
    ...x.ticks.map((tick) => `M${x.place(tick).toFixed(1)},${TOP}V${BOTTOM}`),
    ...y.ticks.map((tick) => `M${LEFT},${y.place(tick).toFixed(1)}H${RIGHT}`),
  ];
  return picture(title, WIDTH, HEIGHT, [
    `<path d="${grid.join('')}" stroke="#dddddd"/>`,
    label(LEFT, 22, title, TITLE_STYLE),
    ...x.ticks.map((tick) => label(x.place(tick), BOTTOM + 18, x.format(tick))),
    ...y.ticks.map((tick) =>
      label(LEFT - 8, y.place(tick) + 4, y.format(tick), 'text-anchor="end"'),
    ),
    label((LEFT + RIGHT) / 2, HEIGHT - 12, xLabel),
    label(-(TOP + BOTTOM) / 2, 20, yLabel, 'text-anchor="middle" transform="rotate(-90)"'),
    ...marks,
  ]);
}

function legendText(x: number, text: string): string {
  return label(x, LEGEND_Y + 4, text, 'text-anchor="start"');
}

/** A curve for each series. */
export function plotSvg(plot: Plot): string {
  const [x, y] = axesOf(plot, linearAxis);
  const curves = plot.series.flatMap((curve, index) => {
    const stroke = at(STROKES, plot.series.length === 1 ? -1 : index % STROKES.length);
    const key = LEFT + 170 * index;
    return [
      `<path d="${pathOf(x, y)(curve.points)}" fill="none" stroke-linejoin="round" ${stroke}/>`,
      `<path d="M${key},${LEGEND_Y}h22" ${stroke}/>`,
      legendText(key + 28, curve.label),
    ];
  });
  return chart(plot, x, y, curves);
}

/** A marker for each point, on logarithmic axes, over a staircase through the best of them. */
export function scatterSvg(plot: Plot, front: readonly Point[]): string {
  const [x, y] = axesOf(plot, doublingAxis);
  const spacing = (RIGHT - LEFT) / Math.max(6, plot.series.length + 1);
  const markers = plot.series.flatMap(({ label: name, points }, index) => {
    const shape = symbol(at(symbolsFill, index % symbolsFill.length), 56)();
    const marker = (left: number, top: number): string =>
      `<path d="${shape}" transform="translate(${left.toFixed(1)},${top.toFixed(1)})" ` +
      `fill="${at(COLOURS, index % COLOURS.length)}" fill-opacity="0.85"/>`;
    const key = LEFT + spacing * (index + 1) + 16;
    return [
      ...points.map((point) => marker(x.place(point[0]), y.place(point[1]))),
      marker(key, LEGEND_Y),
      legendText(key + 10, name),
    ];
  });
  const stroke = 'fill="none" stroke="#777777" stroke-width="1.5"';
  return chart(plot, x, y, [
    `<path d="${pathOf(x, y).curve(curveStepAfter)(front) ?? ''}M${LEFT},${LEGEND_Y}h22" ${stroke}/>`,
    legendText(LEFT + 28, 'Pareto front'),
    ...markers,
  ]);
}
