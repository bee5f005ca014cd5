import { at, times } from '@tapwright/core';
import { TREE_WORDS } from './networks.js';

/** A lane of a beat, before it is scaled: a sum of the words of a cell. A word's index has a digit of 4 for each axis. */
export type Mixture = readonly { readonly word: number; readonly isNegated: boolean }[];

/** For each number of axes: the bands in the package's order, and what each gives. A letter is a corner of the band's cell. */
const LAYOUTS = [
  { corners: 'ab', bands: ['1'], parts: [['+a', '+b']] },
  {
    corners: 'abcd',
    bands: ['10', '11', '01'],
    parts: [
      ['+a-d', '+b+c'],
      ['+a+d', '+b-c'],
    ],
  },
  {
    corners: 'aebfcgdh',
    bands: ['010', '100', '110', '001', '011', '101', '111'],
    parts: [
      ['+a-g-d-f', '+b-h+c+e'],
      ['+a-g+d+f', '+h-b+c+e'],
      ['+a+g+d-f', '+b+h-c+e'],
      ['+a+g-d+f', '+e-b-h-c'],
    ],
  },
];

/** `digitOf` an axis is the word's place in a block along it. */
function wordIndex(axes: number, digitOf: (axis: number) => number): number {
  return times(axes, digitOf).reduce((index, digit) => 4 * index + digit);
}

function cornerOf(band: string, corner: number): number {
  return wordIndex(
    band.length,
    (axis) => 2 * Number(band[axis]) + ((corner >> (band.length - 1 - axis)) & 1),
  );
}

/** The word of a band that one tree made along every axis. */
function ofTree(band: string, tree: number): number {
  return wordIndex(band.length, (axis) => at(at(TREE_WORDS, tree), Number(band[axis])));
}

/** The real and the imaginary part of each orientation in turn. The real transform has one lane for each. */
export function detailLanes(axes: number, isReal: boolean): Mixture[] {
  const { corners, bands, parts } = at(LAYOUTS, axes - 1);
  const lanesOf = (band: string, part: number): Mixture[] =>
    isReal
      ? [times(2, (tree) => ({ word: ofTree(band, tree), isNegated: tree === 1 && part === 0 }))]
      : at(parts, part).map((text) =>
          [...text.matchAll(/([+-])(\w)/g)].map(([, sign, corner = '']) => ({
            word: cornerOf(band, corners.indexOf(corner)),
            isNegated: sign === '-',
          })),
        );
  // The angles of an image rise through the first part of each band, and go on back through the second.
  if (axes === 2)
    return [
      ...bands.map((band) => lanesOf(band, 0)),
      ...bands.toReversed().map((band) => lanesOf(band, 1)),
    ].flat();
  return bands.flatMap((band) => parts.flatMap((_, part) => lanesOf(band, part)));
}

/** The words of a low beat: the corners of a cell in raster order, or one for each tree of the real transform. */
export function lowWords(axes: number, isReal: boolean): number[] {
  const band = '0'.repeat(axes);
  return isReal
    ? times(2, (tree) => ofTree(band, tree))
    : times(2 ** axes, (corner) => cornerOf(band, corner));
}
