import { PORTS, Random, rangeOf, times, wrapValue } from '@tapwright/core';
import { Simulator } from '@tapwright/sim';
import { requireTool, Specimen, trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { firDcm } from '../src/index.js';
import { beatsOf, design, expectVerified, tablesOf } from './helpers.js';

const dcm = (parameters) => design('fir dcm', parameters);
const small = { coeffs: [21, -30, 7, 0, -13], coeffWidth: 6, width: 4, reload: true };

describe('the loader', () => {
  it('fills the RAM with the words that the ROM would have, each written once', async () => {
    const shape = {
      coeffs: [21, -31, 7],
      width: 4,
      unsigned: true,
      digitBits: 2,
      coeffDigitBits: 3,
      groupSize: 3,
      clocksPerSample: 4,
    };
    const core = dcm({ ...shape, reload: true, pingPong: false });
    const names = ['load_writes_d2', 'group0_address', 'load_word'];
    const writes = (await trace(core, beatsOf([1]), names)).clocks.filter(
      (clock) => clock[names[0]],
    );
    expect(writes).toHaveLength(2 * 2 ** (3 * 2));
    const stored = writes.toSorted((a, b) => Number(a.group0_address - b.group0_address));
    expect(stored.map(({ load_word }) => load_word)).toEqual(tablesOf(dcm(shape))[0].storage.words);
  });

  it.each([
    ['bit', 128],
    ['word', 64],
  ])("fills the appendix's 16 x 8 RAM by the %s in %i clocks", async (loader, count) => {
    const core = dcm({
      coeffs: [21, -30, 7, 13],
      coeffWidth: 6,
      width: 1,
      unsigned: true,
      groupSize: 4,
      reload: true,
      pingPong: false,
      loader,
    });
    expect(tablesOf(core)).toMatchObject([{ depth: 16, width: 8, storage: { kind: 'ram' } }]);
    const { clocks } = await trace(core, beatsOf([1]), ['reset', 'load_busy']);
    expect(clocks.filter(({ reset, load_busy }) => load_busy && !reset)).toHaveLength(count);
  });
});

it('warns that reloaded taps are as narrow as the first, unless a width is given', () => {
  expect(dcm({ coeffs: [1, 2, 1], reload: true }).warnings).toEqual([
    expect.stringContaining('must be -4 to 3'),
  ]);
  expect(dcm(small).warnings).toEqual([]);
});

const SHAPES = [
  {},
  { clocksPerSample: 4 },
  { clocksPerSample: 4, pingPong: false },
  { pingPong: false, digitBits: 2, loader: 'bit' },
  { clocksPerSample: 3, digitBits: 2, coeffDigitBits: 2, coeffLanes: 3 },
  { clocksPerSample: 6, digitBits: 2, coeffDigitBits: 3, signs: 'extra-cycles', loader: 'bit' },
  { clocksPerSample: 2, body: 'arith', digitBits: 2 },
  { clocksPerSample: 8, body: 'rom-mult-var' },
  { clocksPerSample: 18, body: 'count' },
];

it.each(SHAPES)('reloads with %o, one channel at a time', (shape) =>
  expectVerified(dcm({ ...small, ...shape })),
);

it('has benches that reload, through a clock enable too', async (context) => {
  requireTool('iverilog', context);
  requireTool('ghdl', context);
  const specimen = new Specimen(firDcm, {
    ...small,
    clocksPerSample: 4,
    pingPong: false,
    interface: 'enable',
  });
  expect([...(await specimen.checkBench()), ...(await specimen.checkVhdlBench())]).toEqual([]);
});

/** Drives all three channels at once. Gives the transfers in the order of their effect, and the clocks of the samples. */
async function runAllAtOnce(core, random, sampleChance) {
  const simulator = await Simulator.compile(core.circuit);
  const { input, reload, output } = core.streams;
  const taps = core.spec.taps.values.length;
  let sent = 0;
  const sources = [
    {
      control: 'reload',
      chance: 0.05,
      draw: () => ({ lanes: [random.within(rangeOf(reload.lanes[0]))], last: ++sent % taps === 0 }),
    },
    { control: 'config', chance: 0.05, draw: () => ({ lanes: [0n] }) },
    { chance: sampleChance, draw: () => ({ lanes: [random.within(input.lanes[0].range)] }) },
  ].map((source) => ({ ...source, ports: PORTS[source.control ?? 'input'] }));

  const [transfers, results, sampleClocks] = [[], [], []];
  for (let clock = 0; clock < 12_000; clock++) {
    simulator.set(PORTS.reset, Number(clock >= 2));
    const takes = sampleChance === 1 || random.chance(0.7);
    simulator.set(PORTS.output.ready, Number(takes));
    for (const source of sources) {
      if (!source.offer && random.chance(source.chance)) source.offer = source.draw();
      simulator.set(source.ports.valid, Number(source.offer !== undefined));
      simulator.set(source.ports.data, source.offer?.lanes[0] ?? 0);
      if (source.control === 'reload')
        simulator.set(source.ports.last, Number(source.offer?.last ?? 0));
    }
    simulator.cycle();
    if (takes && simulator.get(PORTS.output.valid))
      results.push(wrapValue(simulator.get(PORTS.output.data), output.lanes[0]));
    for (const source of sources.filter(
      ({ offer, ports }) => offer && simulator.get(ports.ready),
    )) {
      transfers.push({ ...source.offer, control: source.control });
      if (!source.control) sampleClocks.push(clock);
      source.offer = undefined;
    }
  }
  return { transfers, results, sampleClocks };
}

/** The filter by its definition, with taps that change whole, between two samples. */
function expectedFrom({ spec }, transfers) {
  let [taps, arriving, waiting, changes] = [spec.taps.values, [], undefined, 0];
  const history = times(taps.length, () => 0n);
  const results = transfers.flatMap(({ control, lanes: [value], last }) => {
    if (control === 'reload')
      [waiting, arriving] = last ? [[...arriving, value], []] : [undefined, [...arriving, value]];
    if (control === 'config' && waiting)
      [taps, waiting, changes] = [waiting, undefined, changes + 1];
    if (control) return [];
    history.unshift(value);
    return taps.reduce((sum, tap, age) => sum + tap * history[age], 0n);
  });
  return { results, changes };
}

it.each(SHAPES)('never mixes two filters with %o, whatever meets on one clock', async (shape) => {
  const core = dcm({ ...small, ...shape });
  const { transfers, results } = await runAllAtOnce(core, new Random(7), 0.6);
  const expected = expectedFrom(core, transfers);
  expect(expected.changes).toBeGreaterThan(3);
  expect(results.length).toBeGreaterThan(expected.results.length - 8);
  expect(results).toEqual(expected.results.slice(0, results.length));
});

it.each([1, 4])(
  'keeps its rate of %i clocks through every reload, if it has two halves',
  async (clocksPerSample) => {
    const gapsWith = async (pingPong) => {
      const { sampleClocks } = await runAllAtOnce(
        dcm({ ...small, clocksPerSample, pingPong }),
        new Random(3),
        1,
      );
      return new Set(sampleClocks.slice(1).map((clock, index) => clock - sampleClocks[index]));
    };
    expect(await gapsWith(true)).toEqual(new Set([clocksPerSample]));
    expect((await gapsWith(false)).size).toBeGreaterThan(1);
  },
);
