import { Random, times } from '@tapwright/core';
import { describe, expect, it } from 'vitest';
import { assignBanks } from '../src/allocators/banks.js';
import {
  allocateForwardBackward,
  allocateSemiStatic,
  allocateSingleBlock,
  allocateStatic,
  allocateTwoDimensional,
  analyseLifetimes,
  countIterations,
  countWrites,
  mapToShiftRegisters,
  permutationSchedule,
  staysOf,
} from '../src/index.js';
import {
  DWT,
  FOLDED_IIR,
  randomSchedule,
  scheduleOf,
  shuffled,
  transposer,
  ZIGZAG,
} from './helpers.js';

// The thesis counts registers from 1.
function registersOfWords(allocation, iteration) {
  const stays = staysOf(allocation, iteration);
  const registerOf = (index) => stays.find(({ word }) => word === index)?.register + 1 || '-';
  return allocation.schedule.words.map((_, index) => registerOf(index)).join(' ');
}

function lettersIn(allocation, cycle) {
  const held = staysOf(allocation).filter(
    (stay) => stay.firstCycle <= cycle && cycle <= stay.lastCycle,
  );
  const letter = (wanted) =>
    'abcdefghi'[held.find(({ register }) => register === wanted)?.word] ?? '.';
  return times(allocation.registers, letter).join('');
}

describe('lifetime analysis', () => {
  it.each([
    [transposer(3), 4],
    [transposer(16), 225],
    [transposer(4, 4), 12],
    [DWT, 8],
    [ZIGZAG, 8],
    [{ order: 'wimax:qpsk', lanes: 2 }, 76],
    [{ order: 'wimax:16qam', lanes: 4 }, 168],
    [{ order: 'wimax:64qam', lanes: 6 }, 258],
  ])('%j keeps %i words live in every slot', (parameters, registers) => {
    const lifetimes = analyseLifetimes(scheduleOf(parameters));
    expect(lifetimes.registers).toBe(registers);
    expect(new Set(lifetimes.live)).toEqual(new Set([registers]));
  });

  it('counts the overlapping iterations of the folded IIR', () => {
    expect(analyseLifetimes(FOLDED_IIR)).toEqual({ lifetimes: [5, 1], live: [3, 3], registers: 3 });
  });

  it.each([
    [{ period: 0, words: [] }, 'The period is 0'],
    [
      { period: 2, words: [{ input: 0, written: 3, reads: [{ output: 0, cycle: 2 }] }] },
      'word 0 is read is 2',
    ],
    [{ ...FOLDED_IIR, period: 1 }, 'Words 0 and 1 both use input 0 in slot 0'],
  ])('refuses %j', (schedule, message) =>
    expect(() => analyseLifetimes(schedule)).toThrow(message),
  );
});

it.each([
  [[2, 0, 1], 2, undefined, 'in beats is 1.5'],
  [[1, 0], 0, undefined, 'lanes is 0'],
  [[1, 0], 1, 0, 'The delay is 0'],
  [[1, 1], 1, undefined, '0 is missing'],
])('refuses a schedule of %j on %i lanes', (permutation, lanes, delay, message) => {
  expect(() => permutationSchedule(permutation, lanes, delay)).toThrow(message);
});

describe("the thesis's tables", () => {
  it.each([
    [
      '3 x 3',
      scheduleOf(transposer(3)),
      ['1 2 3 4 1 4 - 2 1', '2 3 4 1 2 1 - 3 2', '3 4 1 2 3 2 - 4 3', '4 1 2 3 4 3 - 1 4'],
    ],
    [
      '4 x 4',
      scheduleOf(transposer(4)),
      ['1 2 3 4 5 6 7 8 9 1 5 9 - 2 6 1', '2 3 7 5 6 4 8 9 1 2 6 1 - 3 4 2'],
    ],
    ['IIR', FOLDED_IIR, ['1 2', '2 3', '3 1']],
    [
      'DWT',
      scheduleOf(DWT),
      ['1 2 3 4 5 6 7 8 - - 1 2 1 2 3 4', '1 2 5 6 3 4 7 8 - - 1 2 1 2 5 6'],
    ],
    ['zigzag', scheduleOf(ZIGZAG), times(2, () => '1 2 3 4 5 6 7 8 - 1 2 5 3 4 6 7')],
    [
      'parallel 4 x 4',
      scheduleOf(transposer(4, 4)),
      ['1 2 3 4 5 6 7 8 9 10 11 12 - 1 5 9', '1 2 6 10 5 3 7 11 9 4 8 12 - 1 5 9'],
    ],
  ])('static allocation of the %s', (_, schedule, iterations) => {
    const allocation = allocateStatic(schedule);
    expect(iterations.map((_, index) => registersOfWords(allocation, index))).toEqual(iterations);
  });

  it.each([
    [4, ['1 2 3 7 8 9', '4 5 6']],
    [5, ['1 2 3 8 9 14 15 16', '4 13 10 11 12 5 6 7']],
  ])('the groups of the %i-square transposer', (size, expected) => {
    const { groups } = allocateStatic(scheduleOf(transposer(size)));
    expect(groups.map((group) => group.map((register) => register + 1).join(' '))).toEqual(
      expected,
    );
  });

  it.each([3, 4, 5, 8, 11, 16, 32])('the group sizes of the %i-square transposers', (size) => {
    const sizes = (lanes) =>
      allocateStatic(scheduleOf(transposer(size, lanes))).groups.map(({ length }) => length);
    expect(sizes(1).sort((a, b) => b - a)).toEqual([
      ...times(Math.floor((size - 1) / 2), () => 2 * (size - 1)),
      ...(size % 2 === 0 ? [size - 1] : []),
    ]);
    expect(sizes(size).sort()).toEqual([
      ...times(2 * (size - 1), () => 1),
      ...times(((size - 1) * (size - 2)) / 2, () => 2),
    ]);
  });

  it.each([
    [scheduleOf(transposer(3)), 36],
    [scheduleOf(transposer(4)), 96],
    [scheduleOf(transposer(16)), 7680],
    [FOLDED_IIR, 6],
    [scheduleOf(DWT), 8],
    [scheduleOf(ZIGZAG), 4],
    [scheduleOf(transposer(4, 4)), 8],
    [scheduleOf(transposer(16, 16)), 32],
    [scheduleOf({ order: 'zigzag:8' }), 50 * 64],
    [scheduleOf({ order: 'bit-reverse:64' }), 78 * 64],
  ])('static period %#', (schedule, clocks) => {
    expect(Number(countIterations(allocateStatic(schedule))) * schedule.period).toBe(clocks);
  });

  it('forward-backward allocation of the 3 x 3', () => {
    const allocation = allocateForwardBackward(scheduleOf(transposer(3)));
    expect(times(9, (step) => lettersIn(allocation, 4 + step)).join(' ')).toBe(
      'dcba edcb febc cfeb hcfe ihcf .ifc ..if ...i',
    );
  });

  it('the walk of the last word of the 3 x 3', () => {
    const allocation = allocateSemiStatic(scheduleOf(transposer(3)), 'walk');
    expect(times(4, (step) => lettersIn(allocation, 9 + step).indexOf('i'))).toEqual([0, 1, 2, 3]);
  });

  it.each([
    ['wimax:qpsk', 2, 81],
    ['wimax:16qam', 4, 84],
  ])('a single block of %s', (order, lanes, period) => {
    expect(allocateSingleBlock(scheduleOf({ order, lanes })).schedule.period).toBe(period);
  });
});

const ALLOCATORS = {
  static: allocateStatic,
  'single-block': allocateSingleBlock,
  'best-fit': allocateSemiStatic,
  walk: (schedule) => allocateSemiStatic(schedule, 'walk'),
  'two-dimensional': allocateTwoDimensional,
  'hold-first': (schedule) => allocateTwoDimensional(schedule, 'hold'),
  'forward-backward': allocateForwardBackward,
};

function expectValid(allocation) {
  const stays = times(12, (iteration) => staysOf(allocation, iteration)).flat();
  const cells = stays.flatMap(({ register, firstCycle, lastCycle }) =>
    times(
      lastCycle - firstCycle + 1,
      (step) => (firstCycle + step) * allocation.registers + register,
    ),
  );
  expect(stays.every(({ register }) => register < allocation.registers)).toBe(true);
  expect(new Set(cells).size).toBe(cells.length);
  const { lifetimes } = analyseLifetimes(allocation.schedule);
  expect(cells.length).toBe(12 * lifetimes.reduce((sum, each) => sum + each, 0));
}

describe.each(Object.entries(ALLOCATORS))('%s allocation', (name, allocate) => {
  const oneLane = name === 'forward-backward' ? 1 : undefined;

  it('fits random permutations into the fewest registers', () => {
    const random = new Random(1);
    for (let round = 0; round < 60; round++) {
      const lanes = oneLane ?? random.integer(1, 4);
      const schedule = permutationSchedule(shuffled(lanes * random.integer(1, 12), random), lanes);
      const allocation = allocate(schedule);
      const { lifetimes, registers } = analyseLifetimes(schedule);
      expectValid(allocation);
      expect(allocation.registers).toBe(registers);
      expect(countWrites(allocation)).toBeGreaterThanOrEqual(lifetimes.filter(Boolean).length);
      expect(countWrites(allocation)).toBeLessThanOrEqual(
        lifetimes.reduce((sum, each) => sum + each),
      );
    }
  });

  it('holds any lifetimes', () => {
    const random = new Random(2);
    for (let round = 0; round < 100; round++) {
      const schedule = randomSchedule(random, oneLane);
      const allocation = allocate(schedule);
      expectValid(allocation);
      if (oneLane || name === 'single-block') continue;
      expect(allocation.registers).toBe(analyseLifetimes(schedule).registers);
    }
  });
});

describe('shift registers', () => {
  const twoOperands = (firstReadOfY) => ({
    period: 8,
    words: [
      { input: 0, written: 0, reads: [3, 20].map((cycle) => ({ output: 0, cycle })) },
      { input: 0, written: 1, reads: [firstReadOfY, 22].map((cycle) => ({ output: 1, cycle })) },
    ],
  });

  it.each([
    ['free', [2, 19, 5, 20], 21],
    ['gated', [1, 5, 0, 4], 6],
  ])('%s, two operands share one', (shifting, addresses, depth) => {
    const { shiftRegisters } = mapToShiftRegisters(twoOperands(7), shifting);
    expect(shiftRegisters.map((each) => each.depth)).toEqual([depth]);
    expect([3, 20, 7, 22].map((cycle) => shiftRegisters[0].addresses[cycle % 8])).toEqual(
      addresses,
    );
  });

  it('reads that collide take two', () => {
    expect(mapToShiftRegisters(twoOperands(3)).shiftRegisters).toHaveLength(2);
  });

  it('gating never deepens one, and each lane has as many as its busiest slot needs', () => {
    const random = new Random(3);
    for (let round = 0; round < 100; round++) {
      const schedule = randomSchedule(random, 1);
      const [gated, free] = ['gated', 'free'].map(
        (each) => mapToShiftRegisters(schedule, each).shiftRegisters,
      );
      gated.forEach(({ depth }, index) => expect(depth).toBeLessThanOrEqual(free[index].depth));
      const wordsIn = (slot) =>
        schedule.words.flatMap(({ written, reads }) => [
          ...new Set(
            reads
              .map(({ cycle }) => cycle)
              .filter((cycle) => cycle > written && cycle % schedule.period === slot),
          ),
        ]).length;
      expect(gated).toHaveLength(Math.max(...times(schedule.period, wordsIn)));
    }
  });
});

it('banks take and give one word in every beat', () => {
  const random = new Random(4);
  for (let round = 0; round < 50; round++) {
    const [lanes, beats] = [random.integer(1, 7), random.integer(1, 30)];
    const permutation = shuffled(lanes * beats, random);
    const banks = assignBanks(permutation, lanes);
    const sorted = (words) => words.toSorted((a, b) => a - b);
    for (let beat = 0; beat < beats; beat++) {
      expect(sorted(banks.map(({ written }) => written[beat]))).toEqual(
        times(lanes, (lane) => beat * lanes + lane),
      );
      expect(sorted(banks.map(({ read }) => read[beat]))).toEqual(
        sorted(permutation.slice(beat * lanes, (beat + 1) * lanes)),
      );
    }
    for (const { written, read } of banks) expect(sorted(read)).toEqual(written);
  }
});
