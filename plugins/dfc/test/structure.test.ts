import { countParts, operandsOf, Random, times } from '@tapwright/core';
import { trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { allocateStatic, countIterations } from '../src/index.js';
import {
  countingBlocks,
  design,
  DWT,
  scheduleOf,
  shuffled,
  transposer,
  ZIGZAG,
} from './helpers.js';

const dataRegisters = ({ circuit }) =>
  circuit.nodes.filter(
    ({ operation, section }) => operation.op === 'register' && section.role === 'datapath',
  );

/** The registers whose words can reach a node, through multiplexers only. */
function sourcesOf(node) {
  const { operation } = node;
  if (operation.op === 'register') return [node.name];
  return (operation.op === 'select' ? operation.choices : operandsOf(operation)).flatMap(sourcesOf);
}

const nodeNamed = ({ circuit }, wanted) => circuit.nodes.find(({ name }) => name === wanted);

/** For each clock of some blocks in the steady state, the data registers whose enable is high. */
async function enablesOf(core, blocks) {
  const registers = dataRegisters(core);
  const enables = [...new Set(registers.map(({ operation }) => operation.enable.name))];
  const { clocks } = await trace(core, countingBlocks(core, blocks + 2), enables);
  const period = core.spec.beats + core.claims.frameGapClocks;
  return clocks
    .slice(period + 2, (blocks + 1) * period + 2)
    .map((clock) =>
      registers
        .filter(({ operation }) => clock[operation.enable.name] === 1n)
        .map(({ name }) => name),
    );
}

describe('register writes, counted on the simulated enables', () => {
  const WALK = { eviction: 'walk' };
  const HOLD = { prefer: 'hold' };
  it.each([
    [
      transposer(3),
      4,
      [
        ['fbra', 36],
        ['ssra', 11, WALK],
        ['sra', 8],
        ['ssra', 11],
      ],
    ],
    [
      transposer(4),
      9,
      [
        ['fbra', 144],
        ['ssra', 24, WALK],
        ['sra', 15],
        ['ssra', 22],
      ],
    ],
    [
      transposer(16),
      225,
      [
        ['fbra', 57600],
        ['ssra', 570, WALK],
        ['sra', 255],
        ['ssra', 472],
      ],
    ],
    [
      DWT,
      8,
      [
        ['ra-2d', 28],
        ['ssra', 16],
        ['sra', 14],
        ['ra-2d', 24, HOLD],
      ],
    ],
    [
      ZIGZAG,
      8,
      [
        ['ra-2d', 31],
        ['ssra', 15],
        ['sra', 15],
        ['ra-2d', 27, HOLD],
      ],
    ],
    [
      transposer(4, 4),
      12,
      [
        ['ra-2d', 47],
        ['ssra', 18],
        ['sra', 15],
        ['ra-2d', 29, HOLD],
      ],
    ],
    [
      transposer(16, 16),
      240,
      [
        ['ra-2d', 3823],
        ['ssra', 360],
        ['sra', 255],
        ['ra-2d', 599, HOLD],
      ],
    ],
    [
      { order: 'wimax:qpsk', lanes: 2 },
      76,
      [
        ['sra', 95],
        ['sra', 95, { singleBlock: true }],
      ],
    ],
    [
      { order: 'wimax:16qam', lanes: 4 },
      168,
      [
        ['sra', 191],
        ['sra', 191, { singleBlock: true }],
      ],
    ],
  ])('%j in %i registers', async (order, registers, rows) => {
    for (const [arch, writes, options] of rows) {
      const core = design(arch, { ...order, ...options });
      expect(dataRegisters(core).map(({ width }) => width)).toEqual(times(registers, () => 12));
      expect((await enablesOf(core, 1)).flat().length, arch).toBe(writes);
      // The input and output registers come on top of the least delay.
      expect(core.claims.latency).toBe(registers / core.spec.lanes + 2);
    }
  });
});

describe('sra', () => {
  it('on one lane, feeds every register from the input alone, and writes one at a time', async () => {
    const core = design('sra', transposer(4));
    for (const { operation } of dataRegisters(core))
      expect(sourcesOf(operation.next)).toEqual(['x']);
    const enables = (await enablesOf(core, 12)).map((names) => names.join());
    expect(enables.every((names) => !names.includes(','))).toBe(true);
    const repeatsAfter = (clocks) =>
      enables.slice(clocks).every((names, clock) => names === enables[clock]);
    expect(times(96, (index) => index + 1).filter(repeatsAfter)).toEqual([96]);
  });

  it('on several lanes, has no path from one register to another', () => {
    const sources = dataRegisters(design('sra', transposer(4, 4))).map(({ operation }) =>
      sourcesOf(operation.next),
    );
    // Each has the lanes that feed it in the two iterations of the thesis's table.
    expect(sources.map((names) => names.join('')).join(' ')).toBe(
      'x0x1 x1 x1x2 x1x3 x0x2 x1x2 x2 x2x3 x0x3 x1x3 x2x3 x3',
    );
  });

  it.each([
    [{ order: 'wimax:64qam', lanes: 6 }, {}],
    [{ permutation: shuffled(200, new Random(5)) }, { storage: 'registers' }],
    [{ permutation: shuffled(200, new Random(6)) }, { storage: 'ram' }],
  ])('has control for one block, not for a period of thousands (%#)', async (order, options) => {
    const core = design('sra', { ...order, ...options, width: 17 });
    const { permutation, beats } = core.spec;
    const allocation = allocateStatic(scheduleOf(order));
    expect(countIterations(allocation)).toBeGreaterThan(1000n);
    expect(Math.max(...core.circuit.memories.map(({ depth }) => depth))).toBe(beats);

    const blocks = allocation.registers + 2;
    const { outputs } = await trace(core, countingBlocks(core, blocks));
    const expected = times(blocks, (block) =>
      permutation.map((word) => block * permutation.length + word),
    );
    expect(outputs.flatMap(({ lanes }) => lanes).join()).toBe(expected.join());
  });

  it('as a single block, has no rotation, banks with one enable, and gaps', () => {
    const core = design('sra', { preset: 'wimax-16qam-sra' });
    expect(core.circuit.sections.map(({ title }) => title)).not.toContain('Register rotation');
    expect(new Set(dataRegisters(core).map(({ operation }) => operation.enable)).size).toBeLessThan(
      168 / 2,
    );
    expect(core.claims.frameGapClocks).toBe(84 - 48);
  });

  it('in RAM, reaches the longest block', () => {
    expect(countParts(design('sra', transposer(256)).circuit).memoryWords).toBe(255 ** 2 + 1);
  });

  it('in RAM, has one address for reading and writing', () => {
    const { circuit } = design('sra', { order: 'zigzag:8', storage: 'ram' });
    const [ram] = circuit.memories.filter(({ storage }) => storage.kind === 'ram');
    const reads = circuit.nodes.filter(({ operation }) => operation.memory === ram);
    expect(ram.depth).toBe(28);
    expect(reads.map(({ operation }) => operation.address)).toEqual([
      ram.storage.writes[0].address,
    ]);
  });
});

it.each([3, 4, 6])('fbra on a %i-square is one chain, without enables of its own', (size) => {
  const core = design('fbra', transposer(size));
  const registers = dataRegisters(core);
  const last = `r${registers.length - 1}`;
  registers.forEach(({ operation }, index) => {
    const feedback = index % (size - 1) === 0 ? [last] : [];
    expect(sourcesOf(operation.next).sort()).toEqual(
      [index === 0 ? 'x' : `r${index - 1}`, ...feedback].sort(),
    );
    expect(operation.enable.name).toBe('store');
  });
  const taps = times(size - 1, (index) => `r${(index + 1) * (size - 1) - 1}`);
  expect(sourcesOf(nodeNamed(core, 'out_y').operation.next)).toEqual([...taps, 'x']);
});

describe('srl', () => {
  it.each([
    [{ order: 'zigzag:4' }, '5 5 3 0 4 8 8 6 4 2 2 6 10 7 5 5'],
    [{ order: 'zigzag:4', inverse: true }, '5 5 2 2 7 6 4 0 10 6 4 3 8 8 5 5'],
    [transposer(3), '4 2 0 6 4 2 8 6 4'],
    [transposer(4), '9 6 3 0 12 9 6 3 15 12 9 6 18 15 12 9'],
    [{ order: 'bit-reverse:8' }, '3 0 3 0 6 3 6 3'],
    [
      { permutation: times(15, (j) => (5 * Math.floor(j / 5) + 3 * (j % 5)) % 15) },
      '8 6 4 2 0 8 6 4 2 15 8 6 19 17 15',
    ],
  ])('%j reads the taps %s', async (order, taps) => {
    const core = design('srl', order);
    const { clocks } = await trace(core, countingBlocks(core, 2), ['delay_tap', 'emit_d1']);
    const read = clocks.filter((clock) => clock.emit_d1).map((clock) => clock.delay_tap);
    expect(read.join(' ')).toBe(`${taps} ${taps}`);
  });

  it.each([
    ['zigzag:4', 5, 11],
    ['zigzag:8', 27, 55],
    ['transpose:8x8', 49, 99],
    ['bit-reverse:64', 49, 99],
    ['reverse:16', 15, 31],
  ])('%s is one shift register with one port, and nothing else', (order, delay, depth) => {
    const { circuit, claims } = design('srl', { order });
    const stores = circuit.memories.filter(({ storage }) => storage.kind !== 'table');
    expect(stores.map((each) => [each.storage.kind, each.storage.data.name, each.depth])).toEqual([
      ['shift-register', 'x', depth],
    ]);
    expect(circuit.nodes.filter(({ operation }) => operation.memory === stores[0])).toHaveLength(1);
    expect(countParts(circuit)).toMatchObject({ registers: 0, adders: 0 });
    expect(claims.latency).toBe(delay + 1 + 2);
  });

  it('on several lanes, is smaller gated than free', () => {
    const words = (shifting) => {
      const { registers, memoryWords } = countParts(
        design('srl', { order: 'zigzag:8', lanes: 4, shifting }).circuit,
      );
      return registers + memoryWords;
    };
    expect(words('gated')).toBeLessThan(words('free') / 2);
  });
});

describe('ram', () => {
  it.each([
    [{ order: 'bit-reverse:256' }, 512],
    [{ order: 'reverse:256' }, 512],
    [{ order: 'transpose:15x20' }, 600],
    [{ order: 'transpose:8x32', lanes: 1, inPlace: true }, 256],
    [{ order: 'transpose:15x20', inPlace: true }, 300],
    [{ order: 'transpose:17x17', inPlace: true }, 289],
    [{ order: 'digit-reverse:256:4', inPlace: true }, 256],
  ])('%j needs no table, and %i words', async (parameters, words) => {
    const core = design('ram', parameters);
    expect(core.circuit.memories.map(({ storage, depth }) => [storage.kind, depth])).toEqual([
      ['ram', words],
    ]);
    const { permutation } = core.spec;
    const { outputs } = await trace(core, countingBlocks(core, 10));
    const expected = times(10, (block) =>
      permutation.map((word) => block * permutation.length + word),
    );
    expect(outputs.flatMap(({ lanes }) => lanes).join()).toBe(expected.join());
  });
});

it.each([
  ['fbra', { order: 'zigzag:4', lanes: 2 }, 'Use --arch ra-2d'],
  ['ssra', { order: 'reverse:1025' }, 'the most is 1024'],
  ['sra', { order: 'reverse:1026', lanes: 2 }, 'the most is 1024'],
  ['srl', { order: 'reverse:4097' }, 'the most is 4096'],
  ['sra', { ...ZIGZAG, storage: 'ram' }, 'has one port'],
  ['sra', { ...transposer(4), singleBlock: true, clocksPerSample: 8 }, 'must wait 8 clocks'],
  ['ram', { order: 'zigzag:4', inPlace: true }, 'use --arch sra --storage ram'],
])('%s refuses %j', (arch, parameters, message) => {
  expect(() => design(arch, parameters)).toThrow(message);
});
