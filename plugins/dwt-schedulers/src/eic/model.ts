import { at, times } from '@tapwright/core';
import type { Beat, Size } from '@tapwright/core';
import { convolve, frameModel } from '@tapwright/kernels/wavelets';
import type { MirroredPlan } from './plan.js';

function filterLine(plan: MirroredPlan, line: readonly bigint[]): bigint[] {
  const last = line.length - 1;
  const mirrored = (place: number): bigint =>
    place < 0 ? mirrored(-place) : place > last ? mirrored(2 * last - place) : at(line, place);
  const filters = plan.halves.map((half) => [...half.slice(1).reverse(), ...half]);
  return line.map((_, centre) => {
    const taps = at(filters, centre % 2);
    return convolve(plan, taps, (tap) => mirrored(centre + tap - (taps.length - 1) / 2));
  });
}

function transform(
  plan: MirroredPlan,
  given: readonly bigint[],
  { width, height }: Size,
): bigint[] {
  const words = [...given];
  const passes = times(plan.depth, (above) =>
    plan.axes.map((axis) => ({ axis, stride: 2 ** above })),
  ).flat();
  for (const { axis, stride } of plan.isInverse ? passes.reverse() : passes) {
    const [xs, ys] = [width, height].map((side) =>
      times(Math.ceil(side / stride), (step) => step * stride),
    ) as [number[], number[]];
    const lines =
      axis === 'x'
        ? ys.map((y) => xs.map((x) => y * width + x))
        : xs.map((x) => ys.map((y) => y * width + x));
    for (const places of lines) {
      filterLine(
        plan,
        places.map((place) => at(words, place)),
      ).forEach((word, index) => (words[at(places, index)] = word));
    }
  }
  return words;
}

/** Two plain filters on mirrored lines, in place, with one rounding for each result. */
export function mirroredModel(plan: MirroredPlan, input: readonly Beat[]): Beat[] {
  const span = plan.taps.low.length * 2 ** plan.depth;
  return frameModel(plan, input, {
    transform: (words, size) => transform(plan, words, size),
    begun: (words) =>
      plan.dimensions === 1 && words.length > span
        ? transform(plan, words, { width: words.length, height: 1 }).slice(0, -span)
        : [],
  });
}
