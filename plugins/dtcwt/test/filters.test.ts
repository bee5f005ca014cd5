import { times } from '@tapwright/core';
import { simulated, worstError } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { design } from './helpers.js';

// A round trip holds for any lifting constants, so these tests look at the responses of the circuit.
const LENGTH = 128;
const HEIGHT = 2 ** 14;
const QSHIFT_A = [
  0.05113041, -0.01397537, -0.10983605, 0.26383956, 0.76662847, 0.56365571, 0.00087362, -0.10023122,
  -0.00168968, -0.00618188,
];

/** The pyramids of an impulse at each place. */
async function impulseResponses(parameters) {
  const core = design('split-lift', { width: 16, length: LENGTH, ...parameters });
  const impulses = times(LENGTH, (place) =>
    times(LENGTH, (index) => (index === place ? HEIGHT : 0)),
  );
  return (await simulated(core, impulses.flat())).frames;
}

/** The share of a complex filter's energy that lies on the weaker side of the spectrum. */
function wrongSideEnergy(taps) {
  const energyAt = (angle) =>
    [0, 1].reduce(
      (all, part) =>
        all +
        taps.reduce(
          (sum, tap, n) =>
            sum +
            tap[part] * Math.cos(angle * n) +
            (part ? -1 : 1) * tap[1 - part] * Math.sin(angle * n),
          0,
        ) **
          2,
      0,
    );
  const sides = [1, -1].map((sign) =>
    times(256, (bin) => energyAt((sign * Math.PI * (bin + 0.5)) / 256)).reduce((a, b) => a + b),
  );
  return Math.min(...sides) / (sides[0] + sides[1]);
}

describe.each(['stable', 'paper'])('the %s steps', (factorisation) => {
  // With these, the low band of level 1 is the samples themselves.
  const bare = { factorisation, levels: 2, filters: [[1], [-0.25, 0.5, -0.25]] };

  it('have the taps of the Q-shift filters', async () => {
    const responses = await impulseResponses(bare);
    const tapsOf = (newest, pick) => times(10, (tap) => pick(responses[newest - 2 * tap]) / HEIGHT);
    const high = QSHIFT_A.toReversed().map((tap, index) => (index % 2 === 0 ? tap : -tap));
    const found = [
      tapsOf(43, ({ lowpass }) => lowpass[17]),
      tapsOf(42, ({ lowpass }) => lowpass[16]),
      tapsOf(43, ({ highpasses }) => highpasses[1][8][0]),
      tapsOf(42, ({ highpasses }) => highpasses[1][8][1]),
    ];
    expect(
      worstError(found, [QSHIFT_A, QSHIFT_A.toReversed(), high, high.toReversed()]),
    ).toBeLessThan(5e-5);
  });

  it('pass DC with a gain of √2 into the low band, and not into the high one', async () => {
    const core = design('split-lift', { width: 16, length: 32, factorisation, levels: 2 });
    const { lowpass, highpasses } = await simulated(
      core,
      times(32, () => HEIGHT),
    );
    expect(
      worstError(
        lowpass,
        times(16, () => Math.SQRT2 * HEIGHT),
      ),
    ).toBeLessThan(0.5);
    expect(Math.max(...highpasses.flat(2).map(Math.abs))).toBeLessThan(0.5);
    expect(core.warnings).toEqual([]);
  });
});

it.each([
  ['near_sym_a', 'qshift_a', 'stable'],
  ['near_sym_a', 'qshift_a', 'paper'],
  ['legall', 'qshift_b', 'stable'],
  ['farras', 'qshift_a', 'stable'],
])(
  '%s and %s by %s steps leave under 1%% on the wrong side at levels 2 and 3',
  async (biort, qshift, factorisation) => {
    const responses = await impulseResponses({ biort, qshift, factorisation, levels: 3 });
    const energyAt = (level) =>
      wrongSideEnergy(
        responses.map(({ highpasses }) => highpasses[level - 1][LENGTH / 2 ** (level + 1)]),
      );
    expect(energyAt(1)).toBeGreaterThan(0.1);
    expect([energyAt(2), energyAt(3)].filter((share) => share >= 0.01)).toEqual([]);
  },
);

it('warns that the split constants leak DC, as they do', async () => {
  const core = design('split-lift', { preset: 'split-constants', guardBits: 8 });
  expect(core.warnings).toEqual([expect.stringContaining('level 2 passes DC with a gain of 1.25')]);
  const { highpasses } = await simulated(
    core,
    times(32, () => 100),
  );
  expect(highpasses[1][4].map(Math.round)).toEqual([-125, -125]);
});
