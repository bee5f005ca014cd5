import { InputError, LIMITS, quoted } from '@tapwright/core';
import type { Size } from '@tapwright/core';
import { z } from 'zod';

export const sizeField = z.string().meta({
  description: 'The width and height of an image, such as 1920x1080.',
  placeholder: 'WxH',
  input: 'size',
});

export function parseSize(text: string): Size {
  const [width = 0, height = 0] = /^(\d+)x(\d+)$/i.exec(text)?.slice(1).map(Number) ?? [];
  if ([width, height].every((side) => side >= 2 && side <= LIMITS.imageSide))
    return { width, height };
  throw new InputError(
    `--size is ${quoted(text)}, but it must be like 1920x1080, with sides from 2 to ${LIMITS.imageSide}.`,
    'size',
  );
}
