import { countParts, patienceFor, Random, times } from '@tapwright/core';
import { Simulator, StreamDriver } from '@tapwright/sim';
import { trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { groupCost } from '../src/plan/cost.js';
import { searchGroups, uniformGroups } from '../src/plan/search.js';
import { countIn, design, nodesIn, run, samples, tablesOf } from './helpers.js';

const EIGHT_TAPS = [-6, 41, 93, 127, 127, 93, 41, -6];
const oddTaps = (count) => times(count, (index) => 2 * index + 1);

it.each([
  // preset, changes, tables, words in each, ports on each, clocks
  ['da-basic', {}, 1, 16, 1, 4],
  ['da-obc', {}, 1, 8, 1, 4],
  ['da-digit', {}, 2, 8, 1, 2],
  ['da-part', { groupSize: 16 }, 1, 65536, 1, 16],
  ['da-part', {}, 4, 16, 1, 16],
  ['da-part', { groupSize: 2 }, 8, 4, 1, 16],
  ['da-part-sym', {}, 2, 16, 1, 17],
  ['da-part-obc', { coeffs: EIGHT_TAPS, coding: 'tc', groupCount: 1 }, 1, 256, 1, 8],
  ['da-part-obc', { coeffs: EIGHT_TAPS, coding: 'tc' }, 2, 16, 1, 8],
  ['da-part-obc', { coeffs: EIGHT_TAPS }, 2, 8, 1, 8],
  ['obc-par-rom-base', {}, 16, 8, 1, 1],
  ['obc-par-rom', {}, 8, 8, 1, 1],
  ['obc-par-rom', { preaddGrowth: true }, 9, 8, 1, 1],
  ['da-mirror', { symmetry: 'none' }, 4, 16, 1, 8],
  ['da-mirror', {}, 2, 16, 2, 8],
  ['da-par', {}, 32, 16, 1, 1],
  ['da-par-mirror', {}, 16, 16, 2, 1],
])(
  '%s with %j has %i tables of %i words and %i ports, at %i clocks',
  (preset, changes, tables, words, ports, clocks) => {
    const { circuit, claims } = design({ preset, ...changes });
    expect(countParts(circuit)).toMatchObject({
      multipliers: 0,
      tables,
      tableWords: tables * words,
      tableReads: tables * ports,
    });
    expect(claims.clocksPerSample).toBe(clocks);
  },
);

it.each([
  ['da-par', 31],
  ['da-par-mirror', 31],
  ['obc-par-rom-base', 16],
  ['da-part', 3],
  ['da-digit', 1],
])('%s has %i additions in its trees', (preset, adders) => {
  expect(countIn(design({ preset }), /plane|Tables/).adders).toBe(adders);
});

it('has an accumulator only when it is serial, and a pre-adder for each pair', () => {
  expect(countIn(design({ preset: 'da-part-sym' }), /Accumulator/).adders).toBe(1);
  expect(countIn(design({ preset: 'da-par' }), /Accumulator/).registers).toBe(0);
  expect(countIn(design({ preset: 'da-part-sym' }), /Pre-adders/).adders).toBe(8);
  expect(countIn(design({ preset: 'mda', coeffs: [1, 3, 5, 3, 1] }), /Pre-adders/).adders).toBe(2);
});

it('stores N times B bits, also when pre-adders take an extra clock', () => {
  const storage = /Delay line|Parallel-in/;
  expect(countIn(design({ preset: 'da-part-sym', target: 'ice40' }), storage).registerBits).toBe(
    16 * 16,
  );
  expect(countIn(design({ preset: 'da-par' }), storage).registerBits).toBe(16 * 8);
  const { memories } = design({ preset: 'da-part-sym' }).circuit;
  // The last bit of each sample is in the register behind the ring.
  expect(memories.filter(({ storage }) => storage.kind === 'ram')).toMatchObject([
    { width: 15, depth: 15 },
  ]);
});

it('folds with K - 1 XOR gates for each read, and needs as many adders without tables', () => {
  const gates = nodesIn(design({ preset: 'obc-par-rom-base' }), /Bit plane/)
    .flatMap(({ operation }) => (operation.op === 'read' ? operation.address.operation.parts : []))
    .filter(({ operation }) => operation.op === 'xor');
  expect(gates).toHaveLength(8 * 2 * 3);
  const [stored, free] = ['obc-par-rom-base', 'obc-par-addsub-base'].map((preset) =>
    countParts(design({ preset }).circuit),
  );
  expect(free).toMatchObject({ tableWords: 0, adders: stored.adders + 8 * 2 * 3 });
});

it.each([1, 2, 3, 4])(
  'ripples through no more than a chunk of %i in the carry-save loop',
  async (chunk) => {
    const core = design({ preset: 'da-csa', carryBits: chunk });
    const sums = nodesIn(core, /Accumulator/).filter(({ operation }) => operation.op === 'sum');
    expect(sums.length).toBeGreaterThan(4);
    for (const { operation } of sums) {
      for (const { signal, shift } of operation.terms)
        expect(signal.width + shift).toBeLessThanOrEqual(chunk + 1);
    }
    const rippling = design({ preset: 'da-csa', accumulator: 'carry-propagate' });
    expect(core.claims.latency).toBe(rippling.claims.latency + 1);
    expect(await run(core, [-32768, 32767, 5])).toEqual(await run(rippling, [-32768, 32767, 5]));
  },
);

it.each([
  [1, 3, 8, 6],
  [1, 3, 16, 7],
  [1, 9, 16, 8],
  [0, 14, 8, 7],
  [0, 14, 16, 8],
  [0, 1, 8, 4],
])(
  'modified DA with %i pre-adder stages, %i leaves and %i bits has latency %i',
  (preadd, leaves, width, latency) => {
    const half = oddTaps(2 * leaves);
    const coeffs = preadd ? [...half, ...half.toReversed()] : half;
    expect(
      design({ preset: 'mda', coeffs, width, groups: 'uniform', groupSize: 2 }).claims.latency,
    ).toBe(latency);
  },
);

it('gives each systolic cell its address a clock after the one before', async () => {
  const core = design({ preset: 'da-part', tree: 'systolic', pipeline: 'full', groups: 'uniform' });
  const { clocks } = await trace(core, samples(times(16, (n) => 977 * n)), [
    'word3_address_d1',
    'word3_address_d3',
  ]);
  const [early, late] = ['word3_address_d1', 'word3_address_d3'].map((name) =>
    clocks.map((clock) => clock[name]),
  );
  expect(late.slice(4)).toEqual(early.slice(2, -2));
  const cells = nodesIn(core, /Tables/).filter(
    ({ name, anonymous }) => /_cell$/.test(name) && !anonymous,
  );
  expect(cells.map(({ operation }) => operation.op)).toEqual(['register', 'register', 'register']);
});

describe('at another rate', () => {
  const tablesIn = (parameters) =>
    countParts(design({ preset: 'da-decimator', ...parameters }).circuit).tables;

  it('has the tables of a filter that may take as many clocks as an output has', () => {
    expect(tablesIn({})).toBe(tablesIn({ decimate: 1, clocksPerSample: 4 }));
    expect(tablesIn({ clocksPerSample: 4 })).toBe(tablesIn({ decimate: 1, clocksPerSample: 16 }));
  });

  it('halves the tables of an interpolator whose branches mirror each other', () => {
    const half = oddTaps(40);
    const problem = {
      coeffs: [...half, ...half.toReversed()],
      width: 15,
      interpolate: 2,
      decimate: 1,
      groupSize: 4,
    };
    expect([tablesIn(problem), tablesIn({ ...problem, symmetry: 'none' })]).toEqual([
      8 * 2 * 5,
      8 * 2 * 10,
    ]);
  });
});

it('builds the subset sums of new taps on the spare page, and leaves the live one alone', async () => {
  const core = design({
    coeffs: [1, 2, 4, 8, 16],
    coeffWidth: 8,
    width: 4,
    reload: true,
    clocksPerSample: 4,
  });
  const simulator = await Simulator.compile(core.circuit);
  const driver = new StreamDriver(simulator, core.streams, { patience: patienceFor(core.claims) });
  const taps = [-128, 127, -3, 50, -77];
  driver.reset();
  driver.send(
    taps.map((tap, index) => ({ control: 'reload', lanes: [BigInt(tap)], last: index === 4 })),
  );
  driver.drain();
  const sums = times(16, (address) =>
    taps.reduce((all, tap, bit) => all + ((address >> bit) & 1) * tap, 0),
  );
  expect(simulator.contents('table0').map(Number)).toEqual([...sums, ...times(16, (word) => word)]);
  expect(simulator.contents('table1').map(Number)).toEqual([0, -77, 0, 16]);
});

describe('by itself', () => {
  it('finds symmetry, antisymmetry and zeros', () => {
    const symmetry = (coeffs) =>
      design({ coeffs }).facts.find(({ label }) => label === 'Symmetry').value;
    expect(symmetry([3, 5, 0, 5, 3, 0, 0])).toBe('2 pre-adders');
    expect(symmetry([3, 5, 0, -5, -3])).toBe('2 pre-adders');
    expect(symmetry([3, 5, 7])).toBe('not used');
    expect(tablesOf(design({ preset: 'da-basic', coeffs: [0, 12, 0, 20, 0] }))).toEqual([
      [0, 3, 5, 8],
    ]);
  });

  it('never takes more clocks than are spared', () => {
    for (let spared = 1; spared <= 18; spared++) {
      expect(
        design({ coeffs: EIGHT_TAPS, clocksPerSample: spared }).claims.clocksPerSample,
      ).toBeLessThanOrEqual(spared);
    }
  });

  it('searches out groups that are never dearer than uniform ones, and mostly cheaper', () => {
    const random = new Random(5);
    const model = { lutInputs: 4, folded: false };
    const savings = times(40, () => {
      const weights = times(random.integer(6, 24), () =>
        random.within({ min: 1n, max: 1n << BigInt(random.integer(2, 15)) }),
      );
      const members = weights.map((_, index) => index);
      const cost = (groups) =>
        groups.reduce((sum, group) => sum + groupCost(weights, group, model), 0);
      return (
        cost(uniformGroups(members, () => 4)) - cost(searchGroups(weights, members, () => 4, model))
      );
    });
    expect(Math.min(...savings)).toBeGreaterThanOrEqual(0);
    expect(savings.filter((saving) => saving > 0).length).toBeGreaterThan(30);
  });
});

describe('listed groups', () => {
  const listed = (groups) => design({ preset: 'da-basic', coeffs: [3, -21, 7, 18], groups });

  it('take any subsets and slices', async () => {
    const core = listed('0,2/1,3@0:4/1,3@4:');
    expect(tablesOf(core)).toEqual([
      [0, 3, 7, 10],
      [0, 11, 2, 13],
      [0, -2, 1, -1],
    ]);
    expect(await run(core, [1, 0, 0, 0])).toEqual([3, -21, 7, 18]);
  });

  it.each([
    ['0-2', 'leaves out tap 3'],
    ['0-3@0:4', 'leaves out bit 4 of tap 0'],
    ['0-3/1', 'has tap 1 twice'],
    ['0-4', 'the taps to group are 0 to 3'],
    ['best', 'takes search, uniform or a list'],
  ])('refuse %s', (groups, message) => expect(() => listed(groups)).toThrow(message));
});

it.each([
  [
    { coeffs: oddTaps(17), groupSize: 17 },
    'has 2^17 words, but the most is 65536. Use --group-size 16',
  ],
  [{ coeffs: oddTaps(4096), groupSize: 16, groups: 'uniform' }, 'words in all'],
  [{ coeffs: oddTaps(4097) }, 'has 4097 coefficients, but the most is 4096'],
  [{ coeffs: [1], width: 65 }, '--width is 65'],
  [{ coeffs: [1, 2], symmetry: 'mirror' }, 'do not mirror'],
  [{ preset: 'da-part-sym', order: 'msb' }, 'serial pre-adders carry upwards'],
  [{ preset: 'da-csa', clocksPerSample: 4 }, 'Raise it to 4'],
  [{ coeffs: [1, 2], reload: true, coding: 'obc' }, '--coding is obc, but that needs fixed taps'],
  [{ preset: 'nope' }, '--preset is "nope"'],
  [{ coeffs: [1], widht: 3 }, '"widht" (--widht) is no parameter'],
])('refuses case %#', (parameters, message) => expect(() => design(parameters)).toThrow(message));
