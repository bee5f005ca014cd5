import { InputError, LIMITS, plural } from '@tapwright/core';
import type { Size } from '@tapwright/core';
import type { SampleLayout, SampleWriter } from './types.js';

const LARGEST_PIXEL = 0xffff;

/** Grey values, row by row. */
export interface Picture extends Size {
  readonly pixels: Uint8Array | Uint16Array;
}

export function requirePictureFits({ width, height }: Size): void {
  if ([width, height].every((side) => side >= 1 && side <= LIMITS.imageSide)) return;
  throw new InputError(
    `The picture is ${width} x ${height}, but its sides must be 1 to ${LIMITS.imageSide}. Crop it.`,
  );
}

/** Gathers the values as they are, and saves them with 8 bits if they all fit, or else with 16. */
export function pictureWriter(
  { columns = 1, isImage, warn }: SampleLayout,
  save: (picture: Picture) => void,
): SampleWriter {
  if (!isImage)
    throw new InputError(
      '--output names a picture, but the results are no image. Write .txt, .csv, .json or .npy.',
      'output',
    );
  const blocks: Uint16Array[] = [];
  let [count, clipped, brightest] = [0, 0, 0];
  return {
    write(values) {
      const block = new Uint16Array(values.length);
      values.forEach((value, index) => {
        const pixel = Math.min(Math.max(0, Number(value)), LARGEST_PIXEL);
        if (pixel !== Number(value)) clipped++;
        brightest = Math.max(brightest, (block[index] = pixel));
      });
      blocks.push(block);
      count += block.length;
    },
    finish() {
      if (clipped > 0)
        warn?.(
          `A picture holds 0 to ${LARGEST_PIXEL}, which clipped ${plural(clipped, 'result')}. A .npy or .csv file holds any.`,
        );
      const pixels = brightest > 0xff ? new Uint16Array(count) : new Uint8Array(count);
      blocks.reduce((start, block) => (pixels.set(block, start), start + block.length), 0);
      save({ width: columns, height: count / columns, pixels });
    },
  };
}
