import { times } from '@tapwright/core';
import { simulated, trace } from '@tapwright/testkit';
import { expect, it } from 'vitest';
import { instructionsFor, interleavedSchedule } from '../src/index.js';
import { clocksOf, countsOf, design, EXAMPLE_SAMPLES } from './helpers.js';

const NINE_SEVEN = { wavelet: 'bior4.4', width: 8, length: 16 };

/** For each input of 16: the distances of the coefficients, each with its accumulators. A star doubles. */
const LOW_PASS = [
  '0:0 2:1 4:2',
  '1:0*1 3:12',
  '0:1 2:0*2 4:13',
  '1:12 3:0*3',
  '0:2 2:13 4:0*4',
  '1:23 3:14',
  '0:3 2:24 4:10',
  '1:34 3:20',
  '0:4 2:30 4:21',
  '1:40 3:31',
  '0:0 2:41 4:32',
  '1:01 3:42',
  '0:1 2:02 4:42',
  '1:12 3:02',
  '0:2 2:12 4:01',
  '1:2 3:1',
];
const HIGH_PASS = [
  '1:5 3:6',
  '0:5 2:56',
  '1:56 3:57',
  '0:6 2:57',
  '1:67 3:58',
  '0:7 2:68',
  '1:78 3:65',
  '0:8 2:75',
  '1:85 3:76',
  '0:5 2:86',
  '1:56 3:87',
  '0:6 2:57',
  '1:67 3:58*',
  '0:7 2:68*',
  '1:78* 3:67',
  '0:8 2:7',
];

const accumulatorsOf = ({ circuit }) => [
  ...circuit.memories.filter(({ name }) => /^lane\d_r\d+$/.test(name)).map(({ depth }) => depth),
  ...circuit.nodes
    .filter(({ name, operation }) => /^lane\d_r\d+$/.test(name) && operation.op === 'register')
    .map(() => 1),
];

it.each([
  ['bior4.4', 1, 2, 9],
  ['bior4.4', 4, 2, 9],
  ['bior4.4', 3, 1, 9],
  ['bior2.2', 3, 2, 5],
  ['rbio4.4', 3, 2, 9],
])(
  '%s on %d levels and %d lanes has %d accumulators a level',
  (wavelet, levels, lanes, accumulators) => {
    for (const inverse of [false, true]) {
      const core = design('eic', { ...NINE_SEVEN, wavelet, levels, lanes, inverse });
      expect(countsOf(core)).toMatchObject({ multipliers: lanes, adders: 2 * lanes });
      expect(accumulatorsOf(core)).toEqual(times(accumulators, () => levels));
    }
  },
);

it.each([
  [0, LOW_PASS, 0, 40, 68],
  [1, HIGH_PASS, 5, 32, 53],
])(
  'lane %d runs the program for 16 samples',
  async (lane, program, firstRegister, products, additions) => {
    const signal = (adder, name) => `lane${lane}_adder${adder}_${name}`;
    const names = [0, 1].flatMap((adder) =>
      ['adds', `register${lane}`, 'doubles_d2'].map((name) => signal(adder, name)),
    );
    const clocks = await clocksOf(design('eic', NINE_SEVEN), 16, names);
    const steps = clocks
      .map((clock) =>
        [0, 1]
          .filter((adder) => clock[signal(adder, 'adds')])
          .map(
            (adder) =>
              `${firstRegister + clock[signal(adder, `register${lane}`)]}${clock[signal(adder, 'doubles_d2')] ? '*' : ''}`,
          ),
      )
      .filter(({ length }) => length > 0);
    const wanted = program.flatMap((row) => row.split(' '));
    expect(steps.map((targets) => targets.toSorted())).toEqual(
      wanted.map((step) => step.slice(2).match(/\d\*?/g).toSorted()),
    );
    expect([steps.length, steps.flat().length]).toEqual([products, additions]);
    const distances = times(16, (input) =>
      instructionsFor({ reach: 4 - lane, parity: lane }, input, 16).map(({ distance }) => distance),
    );
    expect(distances.flat()).toEqual(wanted.map((step) => Number(step[0])));
  },
);

it('gives the exact sums of 14-bit coefficients', async () => {
  const core = design('eic', { ...NINE_SEVEN, coeffFrac: 14, guardBits: 14, bandFrac: 14 });
  const { bands } = await simulated(core, EXAMPLE_SAMPLES);
  expect(bands.map((band) => band.map((value) => value * 2 ** 14))).toEqual([
    [8069, 60100, -11200, 44307, 52575, -15307, 131008, 70480],
    [61926, -19718, -149669, 144038, -49050, -93418, 216842, 56179],
  ]);
});

it.each([
  [{}, [3, 2]],
  [{ timing: 'separate' }, [6, 4]],
  [{ lanes: 1 }, [5, 4]],
])('with %o, an even and an odd input take %o clocks', async (options, clocks) => {
  const taken = (
    await clocksOf(design('eic', { ...NINE_SEVEN, ...options }), 16, ['takes'])
  ).filter(({ takes }) => takes);
  expect(taken.slice(1).map(({ clock }, index) => clock - taken[index].clock)).toEqual(
    times(15, (index) => clocks[index % 2]),
  );
});

it.each([false, true])(
  'interleaves the levels as the schedule says (inverse: %s)',
  async (inverse) => {
    const core = design('eic', { ...NINE_SEVEN, length: 45, levels: 3, inverse });
    const running = (
      await clocksOf(core, 45, ['runs', 'is_first_step', 'level', 'current_index'])
    ).filter(({ runs, is_first_step }) => runs && is_first_step);
    const schedule = [
      ...interleavedSchedule({
        length: 45,
        levels: 3,
        isInverse: inverse,
        reach: 4,
        clocks: [3, 2],
      }),
    ];
    expect(running.map(({ level, current_index }) => [level + 1, current_index])).toEqual(
      schedule.map(({ level, index }) => [level, index]),
    );
  },
);

it('takes a length beyond its limits as the limit', async () => {
  const core = design('eic', { ...NINE_SEVEN, length: 20, levels: 2, variableLength: true });
  const frame = (length) =>
    times(length, (index) => ({ lanes: [BigInt(index)], last: index === length - 1 }));
  const set = (length) => ({ lanes: [BigInt(length)], control: 'config' });
  const { outputs } = await trace(core, [set(31), ...frame(20), set(1), ...frame(3)]);
  const wanted = core.model([set(20), ...frame(20), set(3), ...frame(3)]);
  expect(outputs.map(({ lanes }) => lanes)).toEqual(wanted.map(({ lanes }) => lanes));
});
