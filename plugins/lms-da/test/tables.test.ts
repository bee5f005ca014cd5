import { countParts, patienceFor, Random, times } from '@tapwright/core';
import { Simulator, StreamDriver } from '@tapwright/sim';
import { trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { beats, coreOf, noise } from './helpers.js';

const bitOf = (value, index) => (value >> index) & 1;
const fromBits = (flags) => flags.reduce((value, flag, index) => value + (flag << index), 0);
const parity = (value) => [...value.toString(2)].filter((digit) => digit === '1').length % 2;
const sum = (values) => values.reduce((all, value) => all + value, 0);

/** Two's complement: word `a` is the sum of the samples whose bits are set, the newest lowest. */
function subsetWords(samples, rotation, banks, read) {
  const count = samples.length;
  return times(2 ** count - 1, (index) => {
    const a = index + 1;
    const address = fromBits(times(count, (bit) => bitOf(a, (rotation - 1 - bit + count) % count)));
    const row = Math.floor(address / banks);
    const bank = (address % banks) ^ (parity(row) * (banks - 1));
    const stored = read(bank, bank === 0 ? 2 ** count / banks - 1 - row : row);
    return [stored, sum(samples.map((x, age) => bitOf(a, age) * x))];
  });
}

/** Offset binary: word `a` is the newest sample, less those whose bits are set, plus the others. */
function offsetWords(samples, rotation, read) {
  const count = samples.length - 1;
  return times(2 ** count, (a) => {
    const signs = [0, ...times(count, (age) => bitOf(a, count - 1 - age))];
    const isOdd = signs[count];
    const ring = times(
      count,
      (place) => signs[(place + rotation) % count] ^ (place + rotation >= count ? isOdd : 0),
    );
    const stored = read(isOdd, fromBits(ring.slice(1).map((sign) => sign ^ ring[0])));
    return [stored, sum(samples.map((x, age) => (signs[age] ? -x : x)))];
  });
}

/** Each word of a unit's tables, as it is stored and as it is defined. */
function wordsOf(simulator, form, unit, samples, banks) {
  const rotation = Number(simulator.get('rotation'));
  const read = (table, bank, row) => {
    const name = `unit${unit}_${table}_bank${bank}`;
    return Number(simulator.has(name) ? simulator.get(name) : simulator.contents(name)[row]);
  };
  const subsets = (table, held) =>
    subsetWords(held, rotation, banks, (bank, row) => read(table, bank, row));
  if (form === 'type1') return ['even', 'odd'].flatMap((table) => subsets(table, samples.slice(1)));
  if (form === 'da1 tc') return subsets('table', samples);
  return offsetWords(samples, rotation, (isOdd, address) =>
    form === 'type2'
      ? read(isOdd ? 'odd' : 'even', address % banks, Math.floor(address / banks))
      : read('table', 0, address + isOdd * 2 ** (samples.length - 2)),
  );
}

/** Calls `look` on the first clock after each refresh. */
async function watching(core, look) {
  const simulator = await Simulator.compile(core.circuit);
  const onClock = () => {
    const flags = ['aresetn', 'is_last_plane', 'filtering', 'advance', 'reset'].map((name) =>
      simulator.get(name),
    );
    if (flags.join('') === '10110' && simulator.get('plane') === 0n) look(simulator);
  };
  const driver = new StreamDriver(simulator, core.streams, {
    patience: patienceFor(core.claims),
    onClock,
  });
  driver.reset();
  return driver;
}

describe('after every refresh, each table word equals its definition', () => {
  const split = [
    [3, 1],
    [3, 2],
    [4, 1],
    [4, 2],
    [4, 4],
    [5, 4],
    [6, 2],
    [8, 8],
  ];
  it.each([
    ...['type1', 'type2'].flatMap((form) => split.map((sizes) => [form, ...sizes])),
    ...['da1 tc', 'da1 obc'].flatMap((form) =>
      [3, 4, 6].map((unitTaps) => [form, unitTaps, undefined]),
    ),
  ])(
    '%s in units of %i, refreshing %s, also after resets in mid-stream',
    async (form, unitTaps, refreshWords) => {
      const core = coreOf(form, { taps: 2 * unitTaps, width: 8, unitTaps, refreshWords });
      const random = new Random(unitTaps);
      let [pairs, seen] = [[], 0];
      const driver = await watching(core, (simulator) => {
        const line = times(2 * unitTaps, (age) => pairs[seen - age]?.[0] ?? 0);
        const words = [0, 1].flatMap((unit) =>
          wordsOf(
            simulator,
            form,
            unit,
            line.slice(unit * unitTaps, (unit + 1) * unitTaps),
            refreshWords ?? 1,
          ),
        );
        expect(words.map(([stored]) => stored)).toEqual(words.map(([, defined]) => defined + 0));
        seen++;
      });
      for (const clocksIntoCycle of [0, 1, 3, 6]) {
        [pairs, seen] = [noise(random, 3 * unitTaps, 8), 0];
        driver.send(beats(pairs));
        driver.idle(clocksIntoCycle);
        expect(seen).toBeGreaterThanOrEqual(pairs.length - 1);
        driver.reset();
      }
    },
  );
});

it.each([
  ['type1', [-3, 7, 4, 2, -1, 9, 6], [5, -3, 2, 7, 12, 4, 9]],
  ['type2', [11, 7, -3, -7, 17, 13, 3, -1], [3, -11, 9, -5, -7, -21, -1, -15]],
])('%s holds the worked tables, before and after a sample of -6', async (form, before, after) => {
  const tables = [];
  const driver = await watching(coreOf(form, { taps: 4, width: 4 }), (simulator) =>
    tables.push(
      wordsOf(simulator, form, 0, [0, 0, 0, 0], 2)
        .map(([stored]) => stored)
        .slice(0, before.length),
    ),
  );
  driver.send(beats([2, 7, -3, 5, -6].map((x) => [x, 0])));
  driver.drain();
  expect(tables.slice(-2)).toEqual([before, after]);
});

describe('the cost table, for 8-bit words', () => {
  it.each([
    ['type1', 16, 4, 13, 56],
    ['type2', 16, 4, 13, 32],
    ['da1 tc', 16, 4, 19, 60],
    ['da1 obc', 16, 4, 19, 32],
    ['type1', 32, 4, 14, 112],
    ['type2', 32, 4, 14, 64],
    ['type1', 32, 8, 19, 1016],
    ['type2', 32, 8, 19, 512],
    ['da1 tc', 32, 8, 139, 1020],
    ['da1 obc', 32, 8, 139, 512],
    ['type1 with one table', 16, 4, 13, 28],
  ])(
    '%s with %i taps in units of %i takes %i clocks and %i words',
    async (form, taps, unitTaps, clocks, words) => {
      const core = coreOf(form, { taps, unitTaps, width: 8 });
      const run = await trace(core, beats(noise(new Random(1), 4, 8)), ['taken']);
      const taken = [...run.clocks.keys()].filter((clock) => run.clocks[clock].taken === 1n);
      expect(taken.slice(1).map((clock, index) => clock - taken[index])).toEqual([
        clocks,
        clocks,
        clocks,
      ]);
      expect(countParts(core.circuit)).toMatchObject({
        memoryWords: words,
        multipliers: 0,
        tables: 0,
      });
    },
  );

  it.each(['type1', 'type2'])(
    '%s has the adders, shifters and accumulators of its diagram',
    (form) => {
      const { circuit } = coreOf(form, { taps: 20, unitTaps: 5, refreshWords: 4, width: 8 });
      const within = (pattern) => countParts(circuit, ({ title }) => pattern.test(title));
      const named = (pattern) =>
        circuit.nodes.filter(({ name }) => pattern.test(name ?? '')).length;
      expect(within(/^(Even|Odd) table/).adders).toBe(4 * 2 * 4);
      expect(within(/^Shift-accumulator/).adders).toBe(4);
      expect(within(/^Adder tree/).adders).toBe(3);
      expect(named(/^w\d+_shifted_up_to3$/)).toBe(20);
      expect(named(/^unit0_sign\d$/)).toBe(form === 'type2' ? 4 : 0);
    },
  );

  it('refreshes the fewest words a clock that keep to the rate', () => {
    const clocksFor = (clocksPerSample) =>
      coreOf('type2', { taps: 16, width: 8, clocksPerSample }).claims.clocksPerSample;
    expect([12, 13, 14, 15, 99].map(clocksFor)).toEqual([12, 13, 13, 15, 15]);
  });
});

it('folds mult onto the fewest multipliers that keep to the rate', () => {
  const multipliersFor = (clocksPerSample) =>
    countParts(coreOf('mult', { taps: 16, clocksPerSample }).circuit).multipliers;
  expect([1, 9, 11, 13, 15, 22].map(multipliersFor)).toEqual([16, 16, 8, 4, 2, 1]);
});
