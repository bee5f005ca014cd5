import { chunks, Random, times } from '@tapwright/core';
import { trace, worstError } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { blocksFrom, countsOf, design, EXAMPLE_SAMPLES } from './helpers.js';

const PAIRS = [...chunks(EXAMPLE_SAMPLES, 2), ...times(5, () => [0, 0])];
const factOf = (core, wanted) => core.facts.find(({ label }) => label === wanted).value;

function randomBlocks(channels, count = 40) {
  const random = new Random(3);
  return times(count, () => times(channels, () => random.integer(-256, 255)));
}

describe('the 9/7', () => {
  it.each([
    ['W1', 8, 21],
    ['W2', 4, 13],
    ['W3', 2, 9],
    ['W4', 1, 7],
  ])(
    '%s has %d multipliers and %d registers, and the same bits as the others',
    async (preset, units, registers) => {
      const core = design('lift lp-mult', { preset });
      expect(countsOf(core)).toMatchObject({ multipliers: units, adders: units, registers });
      expect(core.claims.clocksPerSample).toBe(8 / units);
      expect(await blocksFrom(core, PAIRS)).toEqual([
        [0, 1],
        [-4, -12],
        [79, 173],
        [101, -61],
        [204, -160],
        [65, 106],
        [44, -2],
        [-1, 0],
        [0, 0],
      ]);
    },
  );

  it('lists its causal program', () => {
    const [{ rows }] = design('lift lp-mult', { preset: 'W4' }).listings;
    expect(rows.map((row) => row.at(-1))).toEqual([
      'c1_1 -= 1.58618 c0_0',
      'c1_1 -= 1.58618 c0_1',
      'c0_1 -= 0.0529785 c1_1',
      'c0_1 -= 0.0529785 c1_2',
      'c1_2 += 0.882813 c0_1',
      'c1_2 += 0.882813 c0_2',
      'c0_2 += 0.443604 c1_2',
      'c0_2 += 0.443604 c1_3',
    ]);
  });

  it('writes one register on each clock, and shifts its delays once for each block', async () => {
    const watched = [
      'lpe0_c0_1_loads',
      'lpe0_c0_2_loads',
      'lpe0_c1_1_loads',
      'lpe0_c1_2_loads',
      'lpe0_c1_3_loads',
    ];
    const { clocks } = await trace(
      design('lift lp-mult', { preset: 'W4' }),
      PAIRS.map((lanes) => ({ lanes: lanes.map(BigInt) })),
      watched,
    );
    const loads = watched.map(
      (name) => clocks.filter((clock) => clock[name]).length / PAIRS.length,
    );
    // The last instruction writes c0_2 on the clock that shifts it out.
    expect(loads).toEqual([3, 2, 3, 3, 1]);
  });

  it('takes half the multipliers with two taps to an instruction', async () => {
    const twoTap = design('lift lp-mult', { preset: 'W1', twoTap: true });
    const direct = design('lift direct', { preset: 'lift-direct' });
    for (const core of [twoTap, direct])
      expect(countsOf(core)).toMatchObject({ multipliers: 4, adders: 8 });
    expect(await blocksFrom(twoTap, PAIRS)).toEqual(await blocksFrom(direct, PAIRS));
  });

  it.each(['direct', 'lp-mult', 'lp-shift'])(
    'by %s is within its stated bound of real arithmetic',
    async (arch) => {
      const core = design(`lift ${arch}`, { scheme: '9/7', width: 9, clocksPerSample: 8 });
      const step = 2 ** -core.streams.output.lanes[0].fraction;
      const results = (await blocksFrom(core, PAIRS))
        .slice(2, 6)
        .flat()
        .map((word) => word * step);
      const bound = parseFloat(factOf(core, 'Error bound'));
      expect(bound).toBeLessThanOrEqual(1);
      expect(
        worstError(results, [77.522, 172.448, 99.061, -62.483, 202.497, -160.917, 65.289, 106.903]),
      ).toBeLessThan(bound);
    },
  );
});

it('the two-tap instruction gives the reversible 5/3', async () => {
  const core = design('lift lp-mult', {
    scheme: '5/3',
    width: 9,
    twoTap: true,
    clocksPerSample: 2,
  });
  expect((await blocksFrom(core, PAIRS)).slice(2, 4)).toEqual([
    [67, -56],
    [201, -159],
  ]);
});

describe('the binDCT', () => {
  it.each([
    ['C1', 16, 56],
    ['C2', 8, 32],
    ['C3', 4, 16],
    ['C4', 2, 8],
    ['C5', 1, 8],
  ])('%s has %d adders and %d registers', async (preset, adders, registers) => {
    const core = design('lift lp-shift', { preset });
    expect(countsOf(core)).toMatchObject({ multipliers: 0, adders, registers });
    expect(factOf(core, 'Program')).toMatch(/^32 instructions in 32 slots/);
    expect(await blocksFrom(core, [EXAMPLE_SAMPLES, times(8, () => 100)])).toEqual([
      [789, -93, -151, 63, 53, 96, -14, 1],
      [800, 0, 0, 0, 0, 0, 0, 0],
    ]);
  });

  it('has a dependency depth of 13', () => {
    expect(factOf(design('lift lp-shift', { scheme: 'bindct' }), 'Processor')).toMatch(
      /^13 elements/,
    );
  });
});

describe.each(['direct', 'lp-mult', 'lp-shift'])('%s', (arch) => {
  const own = [
    [1, 0, -1, 0.3],
    [1, 0, 2, -0.7],
    [2, 1, 0, 1.25],
    [0, 2, 1, -0.45],
    [2, 2, 1, -1],
  ];

  it.each([{ scheme: 'bindct' }, { scheme: '9/7' }, { scheme: 'ycocg' }, { steps: own }])(
    'undoes %j exactly, whatever the two rates',
    async (scheme) => {
      const forward = design(`lift ${arch}`, { ...scheme, width: 9, clocksPerSample: 3 });
      const inverse = design(`lift ${arch}`, {
        ...scheme,
        width: 9,
        clocksPerSample: 7,
        inverse: true,
      });
      const blocks = randomBlocks(forward.spec.channels);
      const delay = [forward, inverse].reduce(
        (all, core) => all + Number(/n - (\d+)/.exec(factOf(core, 'Delay'))?.[1] ?? 0),
        0,
      );
      expect((await blocksFrom(inverse, await blocksFrom(forward, blocks))).slice(delay)).toEqual(
        blocks.slice(0, blocks.length - delay),
      );
    },
  );
});

it.each([
  ['direct', {}, 'The scheme is missing'],
  ['direct', { scheme: 'dct' }, 'but it must be bindct, ycocg, 5/3'],
  ['direct', { steps: [[0, 1, 0]] }, 'a row is target, source, delay, coefficient'],
  ['direct', { steps: [[0, 64, 0, 1]] }, 'whole numbers from 0 to 63'],
  ['direct', { steps: [[0, 1, 0.5, 1]] }, 'a delay is a whole number'],
  [
    'lp-shift',
    {
      steps: [
        [0, 1, 0, 1],
        [1, 1, 0, 1.5],
      ],
    },
    'scales only by powers of two',
  ],
  ['lp-mult', { steps: [[0, 1, 0, 0.01]], coeffFrac: 2 }, 'Every coefficient rounds to zero'],
  [
    'lp-shift',
    { steps: times(200, (row) => [row % 2, 1 - (row % 2), 0, (-1) ** row / 3]), coeffFrac: 20 },
    'but the most is 1024',
  ],
])('%s refuses %j', (arch, parameters, message) => {
  expect(() => design(`lift ${arch}`, parameters)).toThrow(message);
});
