import { at, chunks, PORTS, times } from '@tapwright/core';
import type { Beat, EventCounts } from '@tapwright/core';
import { countFrameFaults } from '../kit/fixed-frames.js';
import { applyOutputRule } from '../kit/output-rule.js';
import { beatsInFrame } from './specify.js';
import type { Fir2dSpec, Matrix } from './specify.js';

interface Frame {
  readonly matrix: Matrix;
  readonly beats: Beat[];
}

/** Each frame that has begun, with the matrix that was in force at its first beat. */
function framesOf(spec: Fir2dSpec, input: readonly Beat[]): Frame[] {
  const frames: Frame[] = [];
  let { matrix } = spec;
  let open: Frame | undefined;
  let arriving: bigint[] = [];
  let waiting: Matrix | undefined;
  for (const beat of input) {
    if (beat.control === 'reload') {
      const isWhole = arriving.push(at(beat.lanes, 0)) === spec.coefficients.values.length;
      waiting = isWhole ? chunks(arriving, at(matrix, 0).length) : undefined;
      if (isWhole || beat.last) arriving = [];
      continue;
    }
    if (!open) {
      matrix = waiting ?? matrix;
      frames.push((open = { matrix, beats: [] }));
    }
    if (open.beats.push(beat) === beatsInFrame(spec) || beat.last) open = undefined;
  }
  return frames;
}

/** The result at each of a frame's first pixels, which are in raster order. */
function convolve(
  { size, border }: Fir2dSpec,
  matrix: Matrix,
  pixels: readonly bigint[],
): bigint[] {
  return pixels.map((_, index) => {
    const column = index % size.width;
    let sum = 0n;
    matrix.forEach((weights, up) =>
      weights.forEach((weight, left) => {
        const source = index - up * size.width - left;
        const isOutside = source < 0 || (border === 'zero' && left > column);
        if (!isOutside) sum += weight * at(pixels, source);
      }),
    );
    return sum;
  });
}

export function model(spec: Fir2dSpec, input: readonly Beat[]): Beat[] {
  const length = beatsInFrame(spec);
  return framesOf(spec, input).flatMap(({ matrix, beats }): Beat[] => {
    if (beats.length < length && at(beats, -1).last) {
      const lanes = times(spec.lanes, () => 0n);
      return times(length, (index) => ({ lanes, last: index === length - 1, unspecified: true }));
    }
    const pixels = beats.flatMap(({ lanes }) => lanes);
    const results = convolve(spec, matrix, pixels).map((sum) => applyOutputRule(sum, spec.output));
    return chunks(results, spec.lanes).map((lanes, index) => ({
      lanes,
      last: index === length - 1,
    }));
  });
}

export function countFaults(spec: Fir2dSpec, input: readonly Beat[]): EventCounts {
  const pixels = input.filter(({ control }) => !control);
  const frameFaults = countFrameFaults(pixels, beatsInFrame(spec));
  if (!spec.reloadFormat) return frameFaults;
  const words = input.filter(({ control }) => control === 'reload');
  const reloadFaults = countFrameFaults(words, spec.coefficients.values.length);
  return {
    ...frameFaults,
    [PORTS.unexpectedReloadLast]: reloadFaults[PORTS.unexpectedLast] ?? 0,
    [PORTS.missingReloadLast]: reloadFaults[PORTS.missingLast] ?? 0,
  };
}
