import type { Core } from '@tapwright/core';
import { simulate } from '@tapwright/flow';
import { sourceOf } from '@tapwright/formats';

/** What `tapwright sim` makes of a value in a JSON file. */
export async function simulated(core: Core, input: unknown): Promise<unknown> {
  const pieces: (string | Uint8Array)[] = [];
  await simulate(core, {
    input: sourceOf('in.json', JSON.stringify(input)),
    output: {
      name: 'out.json',
      sink: { append: (text) => void pieces.push(text), rewriteStart() {} },
    },
    warn() {},
  });
  return JSON.parse(pieces.join(''));
}

/** The largest difference between two nested lists of numbers: infinite if they differ in length. */
export function worstError(actual: readonly unknown[], expected: readonly unknown[]): number {
  const [got, wanted] = [actual.flat(Infinity), expected.flat(Infinity)];
  if (got.length !== wanted.length) return Infinity;
  return got.reduce<number>(
    (worst, value, index) => Math.max(worst, Math.abs(Number(value) - Number(wanted[index]))),
    0,
  );
}
