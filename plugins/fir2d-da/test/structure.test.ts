import { countParts, operandsOf, times } from '@tapwright/core';
import { trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { filled, frame, IMAGE, mult, muxDa } from './helpers.js';

const LINE = 32;
const AS_IN_PAPER = { clocksPerSample: 4, groupSize: 4, bankRegisters: false, lines: 'registers' };

const square = (side, lanes) => ({
  coeffs: filled(side, side, 1),
  size: `${LINE}x4`,
  lanes,
  width: 8,
  reload: true,
  coeffWidth: 4,
});
const partsOf = ({ circuit }, section) => countParts(circuit, ({ title }) => title === section);
const named = ({ circuit }, pattern) => circuit.nodes.filter(({ name }) => pattern.test(name));

/** The words that a tree of choices picks among. */
function inputsOf(node) {
  const { operation, section } = node;
  if (section.title !== 'Multiplexers' || operation.op === 'constant') return [node];
  return (operation.op === 'select' ? operation.choices : [operation.source]).flatMap(inputsOf);
}

describe.each([
  // Side, lanes, segment; multiplexers; banks a row; bank adders; the other adders.
  [4, 4, 4, 16, [4, 4], [176, 176, 128], [0, 16, 0, 12]],
  [8, 4, 8, 64, [8, 8], [704, 704, 480], [32, 32, 0, 28]],
  [8, 8, 8, 128, [16, 12], [1408, 1056, 704], [64, 64, 0, 56]],
  [16, 8, 8, 512, [32, 20], [5632, 3520, 2304], [256, 256, 128, 120]],
])('a side of %i on %i lanes', (side, lanes, segment, multiplexers, banks, bankAdders, adders) => {
  const cores = ['none', 'banks', 'terms'].map((sharing) =>
    muxDa({ ...square(side, lanes), ...AS_IN_PAPER, segment, sharing }),
  );

  it('has its banks at each level of sharing', () => {
    const sumsOfFour = /^bank0_\w*sum(_(x|left)\d+){4}$/;
    expect(cores.slice(0, 2).map((core) => named(core, sumsOfFour).length)).toEqual(banks);
    expect(cores.map((core) => partsOf(core, 'Sum banks').adders)).toEqual(bankAdders);
  });

  it('shares no multiplexer, and each picks among 16 words', () => {
    for (const core of cores) {
      const picks = named(core, /^lane\d+_pick\d+_\d+$/);
      expect(picks.map((pick) => new Set(inputsOf(pick)).size)).toEqual(
        times(multiplexers, () => 16),
      );
    }
  });

  it('has its joining adders, accumulators and trees', () => {
    const sections = ['Joining adders', 'Accumulators', 'Segment trees', 'Row combiner'];
    for (const core of cores)
      expect(sections.map((each) => partsOf(core, each).adders)).toEqual(adders);
  });

  it('stores the lines and one block, and no table', () => {
    const [core] = cores;
    expect(partsOf(core, 'Patch').registers).toBe((side - 1) * (LINE + 1) + lanes);
    expect(partsOf(core, 'Sum banks').registers).toBe(0);
    expect(countParts(core.circuit)).toMatchObject({ multipliers: 0, tables: 0, memoryWords: 0 });
  });

  it('takes a clock for each coefficient bit, and one for each level of adders', () => {
    const { clocksPerSample, latency } = cores[0].claims;
    const [toPatch, toPort] = [2, 1];
    const datapath = 4 + 1 + Math.log2(side / segment) + Math.log2(side);
    expect([clocksPerSample, latency]).toEqual([4, toPatch + datapath + toPort]);
  });
});

it('addresses sums of pixels by coefficient bits, and subtracts the sign plane', async () => {
  const core = muxDa({ preset: 'mux-lut-4x4', adder: 'native' });
  const words = named(core, /^lane3_pick0_0$/).flatMap(inputsOf);
  const bank = words.slice(1).map(({ name }) => name);
  const products = times(4, (row) => `lane3_row${row}_product`);
  const watched = ['block_last_d1', 'address0_0', 'lane3_pick0_0', ...bank, ...products];
  const { clocks } = await trace(core, frame(IMAGE, 4), watched);

  const end = clocks.findLastIndex((clock) => clock.block_last_d1 === 1n);
  const steps = clocks.slice(end - 3, end + 1);
  const values = (clock, names) => names.map((name) => Number(clock[name]));
  for (const step of steps) {
    expect(values(step, bank)).toEqual([12, 5, 17, 14, 26, 19, 31, 7, 19, 12, 24, 21, 33, 26, 38]);
  }
  expect(steps.map((step) => values(step, ['address0_0', 'lane3_pick0_0']))).toEqual([
    [5, 26],
    [6, 19],
    [10, 12],
    [10, 12],
  ]);
  expect(values(clocks[end + 2], products)).toEqual([16, 52, -30, 38]);
});

it('multiplies only the multiplexers for more bits a clock', () => {
  const counts = [4, 2, 1].map((clocksPerSample) => {
    const core = muxDa({ ...square(4, 4), groupSize: 4, clocksPerSample });
    const picks = named(core, /^lane\d+_pick\d+_\d+(_bit\d+)?$/);
    return [core.claims.clocksPerSample, picks.length, partsOf(core, 'Sum banks').adders];
  });
  expect(counts).toEqual([
    [4, 16, 128],
    [2, 32, 128],
    [1, 64, 128],
  ]);
});

it('builds look-ahead adders from gates alone, with a chain only from group to group', () => {
  const core = muxDa({ preset: 'mux-lut-4x4' });
  expect(countParts(core.circuit).adders).toBe(0);
  const sourcesOf = ({ operation }) =>
    operandsOf(operation).flatMap((each) => (each.anonymous ? sourcesOf(each) : each.name));
  const chain = named(core, /^lane0_sum_carry\d+$/).map((carry) => [
    carry.name,
    ...sourcesOf(carry),
  ]);
  expect(chain.map((names) => names.join(' ').replaceAll('lane0_sum_', ''))).toEqual([
    'carry4 made',
    'carry8 made reached carry4',
    'carry12 made reached carry8',
  ]);
});

it.each([1, 4])('keeps the earlier lines in one RAM on %i lanes', (lanes) => {
  const { circuit } = mult({ ...square(5, lanes), size: '1920x1080' });
  expect(circuit.memories.map(({ depth, width }) => [depth, width])).toEqual([
    [1920 / lanes, 4 * 8 * lanes],
  ]);
});

it('gives mult a multiplier for each tap and lane, or for each tap of the two factors', () => {
  expect(countParts(mult(square(4, 4)).circuit)).toMatchObject({ multipliers: 64, adders: 60 });
  const coeffs = [3, 5, 7, 11].map((scale) => [13, 17, 19, 23].map((weight) => scale * weight));
  const multipliers = (separable) =>
    countParts(mult({ coeffs, size: '16x4', lanes: 4, separable }).circuit).multipliers;
  expect([multipliers(false), multipliers(true)]).toEqual([64, 32]);
});
