import { chunks, designCore, times } from '@tapwright/core';
import { fir2dMult, fir2dMuxDa } from '../src/index.js';

export const muxDa = (parameters) => designCore(fir2dMuxDa, parameters);
export const mult = (parameters) => designCore(fir2dMult, parameters);

export const filled = (rows, columns, value) => times(rows, () => times(columns, () => value));

/** The beats of one frame. */
export function frame(rows, lanes = 1) {
  const blocks = chunks(rows.flat().map(BigInt), lanes);
  return blocks.map((block, index) => ({ lanes: block, last: index === blocks.length - 1 }));
}

export const reload = (matrix) => frame(matrix).map((beat) => ({ ...beat, control: 'reload' }));

export const rowsOf = (beats, width) =>
  chunks(
    beats.flatMap(({ lanes }) => lanes.map(Number)),
    width,
  );

/** Four lines of eight pixels, for the matrix of the 4 x 4 presets. */
export const IMAGE = [
  [0, 7, 14, 5, 12, 3, 10, 1],
  [9, 16, 7, 14, 5, 12, 3, 10],
  [2, 9, 16, 7, 14, 5, 12, 3],
  [11, 18, 9, 16, 7, 14, 5, 12],
];
