import { InputError } from '@tapwright/core';
import type { DualBank, Tree, TreeScheme } from '@tapwright/kernels/dtcwt';
import { isScaling } from '@tapwright/kernels/lifting';
import type { Step } from '@tapwright/kernels/lifting';
import { factorBank } from '@tapwright/kernels/wavelets';
import type { SplitLiftOptions } from '../options.js';

type Constants = Readonly<
  Record<'a' | 'b1' | 'b2' | 'c1' | 'c2' | 'e1' | 'e2' | 'f1' | 'f2' | 'g' | 'low' | 'high', number>
>;

/** The blocks by which the paper's high band comes before its low one. */
const BAND_SKEW = 4;

/** The paper's six steps, with the division by 16 that it drops, and its two outputs put right. */
function paperScheme({ a, b1, b2, c1, c2, e1, e2, f1, f2, g, low, high }: Constants): TreeScheme {
  const step = (
    target: number,
    source: number,
    ...taps: [delay: number, coefficient: number][]
  ): Step => ({
    target,
    source,
    taps: taps.map(([delay, coefficient]) => ({ delay, coefficient })),
  });
  return {
    steps: [
      step(1, 0, [0, a]),
      step(0, 1, [0, b1], [-1, b2]),
      step(1, 0, [2, c1], [1, c2]),
      step(0, 1, [-2, e1], [-3, e2]),
      step(1, 0, [4, f1], [3, f2]),
      step(0, 1, [-4, g]),
      step(1, 1, [0, low]),
      step(0, 0, [BAND_SKEW, high]),
    ],
    bands: [1, 0],
  };
}

/** The scheme of the same filters backwards. They have this many taps. */
function mirrored({ steps, bands }: TreeScheme, taps: number): TreeScheme {
  return {
    steps: steps.map((step) => ({
      target: 1 - step.target,
      source: 1 - step.source,
      taps: step.taps.map((tap) => ({
        ...tap,
        delay: (isScaling(step) ? taps / 2 - 1 : 0) - tap.delay,
      })),
    })),
    bands: [1 - bands[0], 1 - bands[1]],
  };
}

// The paper correlates, so its first tree is the package's second.
const EXACT = [
  paperScheme({
    a: -0.27332798,
    b1: 0.25432762,
    b2: -3.95929757,
    c1: 0.08290817,
    c2: 0.2393505,
    e1: -8.25953617,
    e2: 12.26138873,
    f1: -0.0037279,
    f2: -0.06746501,
    g: 3.8647028,
    low: 5.65375932,
    high: -0.17687346,
  }),
  paperScheme({
    a: 0.27332798,
    b1: -0.25432762,
    b2: 3.95929757,
    c1: -0.08290817,
    c2: -0.2393505,
    e1: 8.25953617,
    e2: -12.26138873,
    f1: -0.25502421,
    f2: 0.06746501,
    g: 3.8647028,
    low: -0.68356337,
    high: -1.46292215,
  }),
];

/** The paper splits the constants of one tree, so the other is its mirror image. */
const SPLIT = paperScheme({
  a: 4 / 16,
  b1: -4 / 16,
  b2: 64 / 16,
  c1: -1 / 16,
  c2: -4 / 16,
  e1: 128 / 16,
  e2: -192 / 16,
  f1: -4 / 16,
  f2: 1 / 16,
  g: 56 / 16,
  low: -10 / 16,
  high: -24 / 16,
});

/** The largest constant of a scheme. A scaling counts by its reciprocal too. */
function worstOf({ steps }: TreeScheme): number {
  const sizes = steps.flatMap((step) =>
    step.taps.flatMap(({ coefficient }) =>
      isScaling(step) ? [coefficient, 1 / coefficient] : coefficient,
    ),
  );
  return Math.max(...sizes.map(Math.abs));
}

/** Either band can end on the older word's channel, and one way is often far better conditioned. */
function bestScheme({ low, high }: Tree, name: string): TreeScheme {
  const straight: TreeScheme = { steps: factorBank({ name, low, high }), bands: [0, 1] };
  const crossed: TreeScheme = { steps: factorBank({ name, low: high, high: low }), bands: [1, 0] };
  return worstOf(crossed) < worstOf(straight) ? crossed : straight;
}

function stableSchemes({ trees: [a, b], stride, name }: DualBank): TreeScheme[] {
  const first = bestScheme(a, name);
  return [first, stride === 2 ? mirrored(first, a.low.length) : bestScheme(b, name)];
}

/** The lifting steps of both trees. The paper's are only for the deeper levels. */
export function schemesFor(
  bank: DualBank,
  factorisation: SplitLiftOptions['factorisation'],
): readonly TreeScheme[] {
  if (factorisation === 'stable' || bank.stride === 1) return stableSchemes(bank);
  if (bank.name !== 'qshift_a') {
    throw new InputError(
      `--factorisation is ${factorisation}, but the paper has constants only for qshift_a. Leave out one of the two.`,
      'factorisation',
    );
  }
  return factorisation === 'paper' ? EXACT : [mirrored(SPLIT, 10), SPLIT];
}
