import { at } from '@tapwright/core';
import type { Plot } from '@tapwright/core';
import { scaleLinear } from 'd3-scale';
import type { ScaleLinear } from 'd3-scale';
import { line } from 'd3-shape';
import { oneLine } from './text.js';

const WIDTH = 760;
const HEIGHT = 400;
const MARGIN = { top: 56, right: 24, bottom: 52, left: 68 };

/** The first curve is broad and pale, so that one drawn over it still shows. */
const STROKES = [
  'stroke="#e69f00" stroke-width="3" stroke-opacity="0.7"',
  'stroke="#0059a0" stroke-width="1.3"',
];

function escapeXml(text: string): string {
  return oneLine(text).replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function label(x: number, y: number, text: string, attributes = 'text-anchor="middle"'): string {
  return `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" ${attributes}>${escapeXml(text)}</text>`;
}

function scaleFor(
  values: readonly number[],
  from: number,
  to: number,
): ScaleLinear<number, number> {
  const [min, max] = [Math.min(...values), Math.max(...values)];
  const margin = max - min < 1e-6 ? 1 : 0;
  return scaleLinear([min - margin, max + margin], [from, to]).nice();
}

/** A line chart on a white ground, so that it reads in dark viewers too. */
export function plotSvg({ title, xLabel, yLabel, series }: Plot): string {
  const points = series.flatMap((curve) => curve.points);
  const [left, right] = [MARGIN.left, WIDTH - MARGIN.right];
  const [top, bottom] = [MARGIN.top, HEIGHT - MARGIN.bottom];
  const x = scaleFor(
    points.map((point) => point[0]),
    left,
    right,
  );
  const y = scaleFor(
    points.map((point) => point[1]),
    bottom,
    top,
  );
  const path = line<readonly [number, number]>(
    (point) => x(point[0]),
    (point) => y(point[1]),
  ).digits(1);

  const grid = [
    ...x.ticks().map((tick) => `M${x(tick).toFixed(1)},${top}V${bottom}`),
    ...y.ticks().map((tick) => `M${left},${y(tick).toFixed(1)}H${right}`),
  ];
  const curves = series.flatMap((curve, index) => {
    const stroke = at(STROKES, series.length === 1 ? -1 : index % STROKES.length);
    const key = left + 170 * index;
    return [
      `<path d="${path(curve.points)}" fill="none" stroke-linejoin="round" ${stroke}/>`,
      `<path d="M${key},${top - 14}h22" ${stroke}/>`,
      label(key + 28, top - 10, curve.label, 'text-anchor="start"'),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${HEIGHT}" ` +
      `viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="12" role="img">`,
    `<title>${escapeXml(title)}</title>`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="white"/>`,
    `<path d="${grid.join('')}" stroke="#dddddd"/>`,
    label(left, 22, title, 'font-size="15" font-weight="bold"'),
    ...x.ticks().map((tick) => label(x(tick), bottom + 18, x.tickFormat()(tick))),
    ...y
      .ticks()
      .map((tick) => label(left - 8, y(tick) + 4, y.tickFormat()(tick), 'text-anchor="end"')),
    label((left + right) / 2, HEIGHT - 12, xLabel),
    label(-(top + bottom) / 2, 20, yLabel, 'text-anchor="middle" transform="rotate(-90)"'),
    ...curves,
    '</svg>\n',
  ].join('\n');
}
