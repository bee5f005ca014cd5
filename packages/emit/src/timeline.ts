import { at, times } from '@tapwright/core';
import type { Bar, Timeline } from '@tapwright/core';
import { scaleLinear } from 'd3-scale';
import { label, picture, TITLE_STYLE } from './svg.js';

const ROW_HEIGHT = 18;
const [TOP, MARGIN] = [72, 16];
const [LEAST_WIDTH, MOST_GRID_WIDTH] = [560, 1120];
const WIDEST_CLOCK = 26;
/** Clocks narrower than this get no grid lines and ticks of their own. */
const NARROWEST_CELL = 12;
const [CHARACTER_WIDTH, SMALL_CHARACTER_WIDTH] = [7, 5.8];
const SMALL_CENTRED = 'text-anchor="middle" font-size="10"';
/** Pale enough for black labels, and told apart with any kind of colour vision. */
const FILLS = ['#9fcbe8', '#f6d28c', '#a5dcc8', '#e6bcd4'];

/** A row of bars for each row of the timeline, on a grid of clocks. */
export function timelineSvg(timeline: Timeline): string {
  const { title, firstClock: first, clocks, period, legend, rows } = timeline;
  const end = first + clocks;
  const left = MARGIN + CHARACTER_WIDTH * Math.max(5, ...rows.map((row) => row.label.length));
  const cell = Math.min(WIDEST_CLOCK, MOST_GRID_WIDTH / clocks);
  const x = scaleLinear([first, end], [left, left + cell * clocks]);
  const y = (row: number): number => TOP + row * ROW_HEIGHT;
  const bottom = y(rows.length);

  const ticks =
    cell >= NARROWEST_CELL
      ? times(clocks, (offset) => first + offset)
      : x.ticks(12).filter((clock) => clock < end);
  const crowded = cell >= NARROWEST_CELL && String(end).length * CHARACTER_WIDTH > cell;
  const isLabelled = (clock: number): boolean => !crowded || clock % 2 === 0;
  const verticals = (edges: readonly number[]): string =>
    edges.map((clock) => `M${x(clock).toFixed(1)},${TOP}V${bottom}`).join('');
  const horizontals = times(rows.length + 1, (row) => `M${left},${y(row)}H${x(end).toFixed(1)}`);
  const periodEdges = times(Math.floor(end / period) + 1, (index) => index * period).filter(
    (clock) => clock >= first,
  );

  const bar = ({ firstClock, lastClock, label: text, colour }: Bar, row: number): string[] => {
    const [from, to] = [x(Math.max(first, firstClock)), x(Math.min(end, lastClock + 1))];
    if (to <= from) return [];
    const fits = text !== '' && text.length * SMALL_CHARACTER_WIDTH <= to - from;
    return [
      ...(colour === undefined ? [] : [box(from, y(row) + 1.5, to - from, colour)]),
      ...(fits ? [label((from + to) / 2, y(row) + 12.5, text, SMALL_CENTRED)] : []),
    ];
  };

  const width = Math.ceil(Math.max(LEAST_WIDTH, x(end) + MARGIN));
  return picture(title, width, bottom + MARGIN, [
    label(MARGIN, 22, title, TITLE_STYLE),
    ...legendOf(legend),
    `<path d="${verticals([...ticks, end])}${horizontals.join('')}" stroke="#e4e4e4"/>`,
    `<path d="${verticals(periodEdges)}" stroke="#555555"/>`,
    label(left - 6, TOP - 5, 'clock', 'text-anchor="end"'),
    ...ticks
      .filter(isLabelled)
      .map((clock) => label(x(clock + 0.5), TOP - 5, String(clock), SMALL_CENTRED)),
    ...rows.flatMap((row, index) => [
      label(left - 6, y(index) + 13, row.label, 'text-anchor="end"'),
      ...row.bars.flatMap((each) => bar(each, index)),
    ]),
  ]);
}

function box(left: number, top: number, width: number, colour: number): string {
  return (
    `<rect x="${left.toFixed(1)}" y="${top}" width="${width.toFixed(1)}" height="${ROW_HEIGHT - 3}" ` +
    `rx="2" fill="${at(FILLS, colour % FILLS.length)}" stroke="#666666" stroke-width="0.5"/>`
  );
}

function legendOf(legend: readonly string[]): string[] {
  let left = MARGIN;
  return legend.flatMap((meaning, colour) => {
    const key = [box(left, 32, 20, colour), label(left + 26, 44, meaning, 'text-anchor="start"')];
    left += 44 + CHARACTER_WIDTH * meaning.length;
    return key;
  });
}
