import type { Quantising } from '@tapwright/core';
import type { WordFormat } from '../text/words.js';

export interface StatedFormat {
  readonly stated?: Quantising;
  readonly words: WordFormat;
  readonly hasMixedPoints: boolean;
}

/** MATLAB's way to name a format in a comment, which ours follow: `s16,15` has 15 fraction bits of 16. */
const FORMAT = /\b(Numerator|Taps|Denominator|Scale Values) *: *([su])(\d{1,2}),(-?\d{1,3})\b/g;

export function statedFormat(text: string): StatedFormat {
  const formats = [...text.matchAll(FORMAT)];
  const hasMixedPoints = new Set(formats.map((match) => match[4])).size > 1;
  const [, , sign, width, fraction] = formats.find(([, of]) => /^[NT]/.test(of ?? '')) ?? [];
  if (sign === undefined) return { words: {}, hasMixedPoints };
  const signed = sign === 's';
  return {
    stated: { coeffWidth: Number(width) + Number(!signed), coeffFrac: Number(fraction) },
    words: { width: Number(width), signed },
    hasMixedPoints,
  };
}

export function formatComment(width: number, fraction: number): string {
  return `Taps: s${width},${fraction}`;
}
