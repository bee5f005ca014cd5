import { times } from '@tapwright/core';
import { trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import {
  beatsOf,
  countsOf,
  design,
  expectVerified,
  nodesIn,
  resultsOf,
  shapesOf,
  tablesOf,
} from './helpers.js';

const dcm = (parameters) => design('fir dcm', parameters);
const bytes = {
  coeffs: [255, 94, 35],
  width: 8,
  unsigned: true,
  digitBits: 2,
  coeffDigitBits: 2,
  groupSize: 3,
};
const MODULE = /^group\d+(_digit\d+)?(_slice\d+)?$/;

describe('the forms', () => {
  it.each([
    [1, 16],
    [2, 8],
    [4, 4],
    [8, 2],
    [16, 1],
  ])(
    '8 x 8 bits in 2-bit digits take %i clocks on %i modules',
    async (clocksPerSample, modules) => {
      const core = dcm({ ...bytes, clocksPerSample });
      expect([core.claims.clocksPerSample, nodesIn(core, MODULE).length]).toEqual([
        clocksPerSample,
        modules,
      ]);
      expect(countsOf(core)).toMatchObject({
        tables: modules,
        multipliers: 0,
        adders: modules - 1 + Number(clocksPerSample > 1),
      });
      await expectVerified(core);
    },
  );

  it('two modules take a pair of coefficient digits, or the halves of the input', async () => {
    const paired = dcm({ ...bytes, clocksPerSample: 8, coeffLanes: 2 });
    expect(nodesIn(paired, MODULE).map(({ name }) => name)).toEqual([
      'group0_slice0',
      'group0_slice1',
    ]);

    const halves = dcm({ ...bytes, clocksPerSample: 8, coeffLanes: 1, dataLanes: 'blocked' });
    const { clocks } = await trace(halves, beatsOf([0x0f]), [
      'busy',
      'group0_digit0',
      'group0_digit1',
    ]);
    const start = clocks.findIndex(({ busy }) => busy) + 1;
    const words = (name) => clocks.slice(start, start + 8).map((clock) => Number(clock[name]));
    expect([words('group0_digit0'), words('group0_digit1')]).toEqual([
      times(8, () => 9),
      times(8, () => 0),
    ]);
  });

  /** The four modules' words for the newest sample, and the result. */
  async function moduleWords(parameters, newestFirst) {
    const names = ['digit0_slice0', 'digit0_slice1', 'digit1_slice0', 'digit1_slice1'].map(
      (each) => `group0_${each}`,
    );
    const core = dcm({ ...bytes, width: 4, pipeline: 'none', ...parameters });
    const { clocks, outputs } = await trace(core, beatsOf(newestFirst.toReversed()), [
      'busy',
      ...names,
    ]);
    const last = clocks.findLast(({ busy }) => busy);
    return [...names.map((name) => Number(last[name])), Number(outputs.at(-1).lanes[0])];
  }

  it('the modules give the worked examples', async () => {
    expect(await moduleWords({ coeffs: [6, 13, 9] }, [12, 5, 7])).toEqual([4, 9, 8, 8, 200]);
    const signed = { coeffs: [5, 3, 7], unsigned: false, signs: 'distributed' };
    expect(await moduleWords(signed, [-6, 2, -5])).toEqual([17, 5, -8, -4, -59]);
  });
});

describe('the bodies', () => {
  const one = { ...bytes, clocksPerSample: 16 };

  it('have the parts that their names say', () => {
    const inModule = (parameters) => countsOf(dcm({ ...one, ...parameters }), /^Convolution/);
    expect(inModule({ body: 'rom' })).toMatchObject({
      tables: 1,
      tableWords: 4 * 2 ** 6,
      adders: 0,
    });
    expect(inModule({ body: 'rom-mult' })).toMatchObject({
      tables: 3,
      tableWords: 3 * 2 ** (2 + 2),
      adders: 2,
    });
    expect(inModule({ body: 'rom-mult', clocksPerSample: 4, coeffDigitBits: 8 })).toMatchObject({
      tableWords: 3 * 2 ** 2,
    });
    expect(inModule({ body: 'arith' })).toMatchObject({ tables: 0, multipliers: 3, adders: 2 });
    expect(shapesOf(dcm({ ...one, body: 'rom-mult-var' }))).toEqual(times(3, () => '16 x 4'));
  });

  it('bit is three AND gates and a full adder, and count takes three clocks on a 2-bit counter', () => {
    const bitwise = { ...bytes, digitBits: 1, coeffDigitBits: 1, clocksPerSample: 1000 };
    const [bit, count] = ['bit', 'count'].map((body) => dcm({ ...bitwise, body }));
    expect([bit, count].map(({ claims }) => claims.clocksPerSample)).toEqual([64, 192]);
    expect(
      nodesIn(bit, /^group0_tap\d$/).map(({ operation }) => operation.source.operation.op),
    ).toEqual(['and', 'and', 'and']);
    expect(countsOf(bit, /^Convolution/)).toMatchObject({ tables: 0, adders: 0, registerBits: 2 });
    expect(
      nodesIn(count, /^group0/)
        .map(({ width }) => width)
        .sort(),
    ).toEqual([2, 3, 3]);
  });

  const everyWay = ['rom', 'rom-mult', 'rom-mult-var', 'arith', 'bit', 'count'].flatMap((body) =>
    ['distributed', 'direct', 'extra-cycles', 'subtract']
      .filter((signs) => !(signs === 'distributed' && ['bit', 'count'].includes(body)))
      .map((signs) => [body, signs]),
  );
  it.each(everyWay)('%s is exact with --signs %s, at three rates', async (body, signs) => {
    const isBitwise = ['bit', 'count'].includes(body);
    const digits = {
      digitBits: isBitwise || signs === 'subtract' ? 1 : 2,
      coeffDigitBits: isBitwise ? 1 : 3,
    };
    for (const clocksPerSample of [undefined, 9, 200]) {
      await expectVerified(
        dcm({ coeffs: [-32, 31, 0, 17, -5], width: 5, body, signs, clocksPerSample, ...digits }),
      );
    }
  });
});

describe('signed data', () => {
  const wordsOf = (core) => tablesOf(core).map(({ storage }) => storage.words.join());
  const signed = (signs, more) => dcm({ ...bytes, unsigned: false, signs, ...more });

  it('distributed alters only the modules of the top digit, or doubles a shared table', () => {
    const [plain, altered] = [wordsOf(dcm(bytes)), wordsOf(signed('distributed'))];
    expect(altered.filter((words) => !plain.includes(words))).toHaveLength(4);
    const shared = { clocksPerSample: 16 };
    expect(countsOf(signed('distributed', shared)).tableWords).toBe(
      2 * countsOf(dcm({ ...bytes, ...shared })).tableWords,
    );
  });

  it('direct keeps the tables, and has one more adder', () => {
    expect(wordsOf(signed('direct'))).toEqual(wordsOf(dcm(bytes)));
    expect(countsOf(signed('direct')).adders).toBe(16);
  });

  it('extra-cycles keeps the table, and takes a digit longer', () => {
    const core = signed('extra-cycles', { clocksPerSample: 100 });
    expect(wordsOf(core)).toEqual(wordsOf(dcm({ ...bytes, clocksPerSample: 100 })));
    expect(core.claims.clocksPerSample).toBe((4 + 1) * 4);
  });
});

describe('the prototype of 1977', () => {
  const prototype = dcm({ preset: 'dcm-1977' });

  it('is one 256 x 8 table, one 12-bit accumulator and 24 data flip-flops, in 8 steps', () => {
    expect(shapesOf(prototype)).toEqual(['256 x 8']);
    expect(Math.max(...tablesOf(prototype)[0].storage.words.map(Number))).toBe(135);
    expect(countsOf(prototype)).toMatchObject({ adders: 1, multipliers: 0 });
    expect(nodesIn(prototype, /^acc$/)).toMatchObject([{ width: 12, range: { max: 3552n } }]);
    expect(countsOf(prototype, /^Delay line/).registerBits).toBe(24);
    expect(prototype.claims.clocksPerSample).toBe(8);
  });

  it('runs through the published words and sums', async () => {
    const { clocks } = await trace(prototype, beatsOf([255, 0]), ['done_d2', 'group0', 'acc']);
    const end = clocks.findLastIndex(({ done_d2 }) => done_d2) + 1;
    const run = (name, early) =>
      clocks.slice(end - 8 - early, end - early).map((clock) => Number(clock[name]));
    expect(run('group0', 1)).toEqual([42, 15, 42, 15, 42, 15, 42, 15]);
    expect(run('acc', 0)).toEqual([168, 70, 448, 88, 520, 92, 536, 93]);
  });

  it('has the impulse and step responses of both its filters', async () => {
    const input = beatsOf([255, 0, 0, 255, 255, 255, 0, 0]);
    const second = { control: 'config', lanes: [1n] };
    expect(await resultsOf(prototype, input.slice(0, 6))).toEqual([254, 93, 34, 254, 347, 382]);
    expect(await resultsOf(prototype, [second, ...input.slice(0, 6)])).toEqual([
      62, 126, 62, 62, 189, 252,
    ]);
  });
});

it.each([
  [{ body: 'bit', digitBits: 2 }, '--body bit works on single bits'],
  [{ body: 'count', clocksPerSample: 2 }, 'take at least 3 clocks'],
  [{ signs: 'subtract', digitBits: 2 }, 'Use distributed.'],
  [{ signs: 'direct', reload: true }, 'these taps can change'],
  [{ digitBits: 16, groupSize: 3 }, 'A table would have 2^48 words'],
  [{ reload: true, digitBits: 5, groupSize: 3, width: 64 }, '13 tables of 2^16 words'],
  [{ coeffSets: 2 }, '3 taps make no 2 filters of equal length'],
  [{ coeffSets: 3, reload: true }, 'dcm reloads only a single filter'],
])('dcm refuses %o', (parameters, message) => {
  expect(() => dcm({ coeffs: [5, -9, 3], ...parameters })).toThrow(message);
});

it('a first set of zeros has no response to plot', () => {
  const plotsOf = (coeffs) => {
    const { architecture, spec } = dcm({ coeffs, coeffSets: 2 });
    return architecture.kernel.describe(spec).plots.map(({ title }) => title);
  };
  expect([plotsOf([0, 0, 1, 2]), plotsOf([1, 2, 0, 0])]).toEqual([
    [],
    ['Frequency response after reset'],
  ]);
});

it('an architecture that cannot change its taps says so', () => {
  expect(() => design('fir rns', { coeffs: [5, 3], reload: true })).toThrow(
    '--reload is given, but fir by rns cannot do that.',
  );
});
