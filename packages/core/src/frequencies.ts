import { z } from 'zod';
import { quoted } from './words.js';

const PREFIXES: Readonly<Record<string, number>> = { '': 0, k: 3, K: 3, M: 6, G: 9 };
const FREQUENCY = /^\s*(\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?\s*([kKMG]?)(?:Hz)?\s*$/;

function hertzOf(given: unknown): number {
  if (typeof given === 'number') return given;
  const [, digits, exponent = 0, prefix = ''] = FREQUENCY.exec(String(given)) ?? [];
  // Through the text, 61.44M is exactly 61440000.
  return Number(`${digits}e${Number(exponent) + (PREFIXES[prefix] ?? 0)}`);
}

/** A number of hertz, or a text such as `61.44M`, `48k` or `1e6`. */
export const frequency = z.custom<number | string>().transform((given, context): number => {
  const hertz = hertzOf(given);
  if (hertz > 0 && Number.isFinite(hertz)) return hertz;
  context.addIssue(
    `is ${quoted(String(given))}, but it must be a frequency above zero, such as 61.44M, 48k or 1e6.`,
  );
  return z.NEVER;
});

/** The largest of Hz, kHz, MHz and GHz in which a frequency is 1 or more. */
export function frequencyUnit(hertz: number): { name: string; hertz: number } {
  const [prefix = '', exponent = 0] =
    Object.entries(PREFIXES).findLast(([key, power]) => key !== 'K' && hertz >= 10 ** power) ?? [];
  return { name: `${prefix}Hz`, hertz: 10 ** exponent };
}

/** Such as "61.44 MHz". */
export function describeFrequency(hertz: number): string {
  const unit = frequencyUnit(hertz);
  return `${Number((hertz / unit.hertz).toPrecision(7))} ${unit.name}`;
}
