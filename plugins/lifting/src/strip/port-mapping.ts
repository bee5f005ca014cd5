import { splitFrames, times } from '@tapwright/core';
import type { Beat, KernelMapping, Size } from '@tapwright/core';
import { subbandsOf } from '@tapwright/kernels/wavelets';
import type { LiftedWavelet } from '@tapwright/kernels/wavelets';
import { inImage } from './plan.js';
import type { StripPlan } from './plan.js';
import { isTestedWhole, transfers } from './port-model.js';

/** Beyond the filters of one level. */
const MARGIN_ROWS = 16;

/** Puts what crosses the memory port back into raster order, as a memory would hold it. */
export function portMapping(spec: LiftedWavelet, plan: StripPlan): KernelMapping {
  const { width, height } = spec.size as Size;
  // Of a large image only the first strips are tested, so its top is enough.
  const topRows = MARGIN_ROWS + 8 * 2 ** Math.min(spec.depth, 6);
  const rows = isTestedWhole(plan) ? height : Math.min(height, topRows);
  const soundRows = rows === height ? rows : rows - MARGIN_ROWS;
  const isLast = (index: number): boolean => index === width * height - 1;

  function pixelsOf(answers: readonly Beat[]): Beat[] {
    const pixels = times(width * rows, () => 0n);
    let beat = 0;
    for (const { row, column, keep } of transfers(plan, 0, 'reads')) {
      answers[beat++]?.lanes.forEach((pixel, word) => {
        const [x, y] = inImage(plan, row, column + word);
        if (keep[word] && y < rows) pixels[y * width + x] = pixel;
      });
      if (beat === answers.length) break;
    }
    return pixels.map((pixel, index) => ({ lanes: [pixel], last: isLast(index) }));
  }

  function bandsOf(writes: readonly Beat[]): Beat[] {
    const bands = new Map<number, bigint>();
    for (const { lanes } of writes) {
      const [level = 1, left = 0, top = 0, keep = 0] = lanes.slice(0, 4).map(Number);
      lanes.slice(4).forEach((value, word) => {
        const [across, down] = inImage(plan, 0, word);
        const [x, y] = [left + across, top + down];
        const comesBack = level < spec.depth && x % 2 === 0 && y % 2 === 0;
        if ((keep >> word) & 1 && !comesBack) bands.set((y * width + x) * 2 ** (level - 1), value);
      });
    }
    const tags = subbandsOf(spec).tags();
    return times(width * soundRows, (index) => ({
      lanes: [bands.get(index) ?? 0n],
      user: BigInt(tags.next().value),
      last: isLast(index),
      // A whole image must have every word.
      unspecified: !bands.has(index) && !isTestedWhole(plan),
    }));
  }

  return {
    input: (beats) => splitFrames(beats).flatMap(pixelsOf),
    output: (beats) => splitFrames(beats).flatMap(bandsOf),
  };
}
