import { at, bandTag, times } from '@tapwright/core';
import type { Pyramid } from '@tapwright/core';

/** One array of a pyramid, as the dtcwt package shapes it. */
export interface PyramidArray {
  readonly tag: number;
  readonly name: string;
  readonly shape: readonly number[];
  /** Where in the flat array a lane of a beat lies. The beats are those of this tag, from 0. */
  placeOf(beat: number, lane: number): number | undefined;
}

export function sizeOf({ shape }: Pick<PyramidArray, 'shape'>): number {
  return shape.reduce((all, side) => all * side, 1);
}

/** The low band, and then the details from level 1 on. */
export function arraysOf({ cells, isReal }: Pyramid, lanes: number): PyramidArray[] {
  const deepest = at(cells, -1);
  const axes = deepest.length;
  const lastSides = isReal ? [lanes] : axes === 1 ? [2] : [lanes / 2, 2];
  const details = cells.map((sides, above) => ({
    tag: bandTag(above + 1, 1),
    name: `highpasses[${above}]`,
    shape: [...sides, ...lastSides],
    placeOf: (beat: number, lane: number) => beat * lanes + lane,
  }));

  const cornerPlace = (beat: number, corner: number): number => {
    let [place, stride, rest] = [0, 1, beat];
    times(axes, (fromInner) => {
      const side = at(deepest, -1 - fromInner);
      place += (2 * (rest % side) + ((corner >> fromInner) & 1)) * stride;
      [stride, rest] = [stride * 2 * side, Math.floor(rest / side)];
    });
    return place;
  };
  const low = {
    tag: bandTag(cells.length, 0),
    name: 'lowpass',
    shape: isReal ? [...deepest, 2] : deepest.map((side) => 2 * side),
    placeOf(beat: number, lane: number) {
      if (isReal) return lane < 2 ? 2 * beat + lane : undefined;
      return lane < 2 ** axes ? cornerPlace(beat, lane) : undefined;
    },
  };
  return [low, ...details];
}
