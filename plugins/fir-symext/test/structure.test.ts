import { countParts, times } from '@tapwright/core';
import { trace } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { beatsOf, design } from './helpers.js';

const P = 12;
const rising = (count) => times(count, (tap) => 2 * tap + 3);
const symmetric = (half) => [...rising(half), 101, ...rising(half).reverse()];
const reflect = (m) => (m < 0 ? -m : m >= P ? 2 * (P - 1) - m : m);
const plain = (arch, parameters) => design(arch, { multiplier: 'dsp', ...parameters });

/** Each delay's depth, by tap. One of a single word is a plain register. */
function depthsOf({ circuit }, taps) {
  return taps.map((tap) => circuit.memories.find(({ name }) => name === `tap${tap}`)?.depth ?? 1);
}

/** The address of a tap on a clock, counted from the arrival of the middle one of three frames. */
async function addressTrace(core, taps) {
  const names = taps.map((tap) => `tap${tap}_address`);
  const { clocks } = await trace(core, beatsOf(times(3, () => times(P, (n) => n))), [
    'present',
    ...names,
  ]);
  const start = clocks.findIndex(({ present }) => present === 1n) + P * core.claims.clocksPerSample;
  return (tap, clock) => Number(clocks[start + clock][`tap${tap}_address`]);
}

describe.each([
  [4, 1],
  [8, 3],
  [9, 4],
  [6, 0],
  [6, 5],
])('with %i taps and %i on the left', (K, alpha) => {
  const [mu, taps] = [K - 1 - alpha, times(K, (tap) => tap)];
  const [xi, pivot] = [Math.max(alpha, mu), 2 * alpha + 1];
  const parameters = { coeffs: rising(K), left: alpha };

  it('the chain has its skews and depths', async () => {
    const core = plain('srl-chain', parameters);
    const depths = taps.map((i) => pivot + 2 * Math.max(0, mu - i));
    expect(depthsOf(core, taps)).toEqual(depths);
    const addressed = taps.filter((i) => depths[i] > 1);
    const addressAt = await addressTrace(core, addressed);
    for (const i of addressed) {
      const skews = times(P, (n) => addressAt(i, n + alpha + K - i) + 1);
      expect(skews).toEqual(times(P, (n) => pivot + (n + mu - i) - reflect(n + mu - i)));
    }
  });

  it('the tree has its skews and depths', async () => {
    const core = plain('srl-tree', parameters);
    expect(depthsOf(core, taps)).toEqual(taps.map((i) => xi + 1 + Math.abs(i - mu)));
    const addressAt = await addressTrace(core, taps);
    for (const i of taps) {
      expect(times(P, (n) => addressAt(i, n + xi + 1) + 1)).toEqual(
        times(P, (n) => n + xi + 1 - reflect(n + mu - i)),
      );
    }
  });

  it('the router has its window and multiplexers', () => {
    const { circuit } = plain('router', parameters);
    // The first register of the window is the input register of the paper's.
    expect(countParts(circuit, ({ title }) => title === 'Window').registers).toBe(2 * xi + 1);
    expect(multiplexerSizes(circuit).sort()).toEqual(
      taps
        .filter((i) => i !== mu)
        .map((i) => Math.abs(i - mu) + 1)
        .sort(),
    );
  });
});

function multiplexerSizes({ nodes }) {
  return nodes
    .filter(({ operation, section }) => operation.op === 'select' && section.role === 'datapath')
    .map(({ operation }) => operation.choices.length);
}

it.each([
  ['srl-chain', (tap) => 5 - tap, ['1333', '3333', '3335', '3357']],
  ['srl-tree', () => 3, ['2321', '4321', '4323', '4345']],
])('%s has the listed skews for 4 taps', async (arch, leadOf, rows) => {
  const addressAt = await addressTrace(plain(arch, { coeffs: rising(4) }), [0, 1, 2, 3]);
  const row = (n) => [3, 2, 1, 0].map((tap) => addressAt(tap, n + leadOf(tap)) + 1).join('');
  expect([0, 5, P - 2, P - 1].map(row)).toEqual(rows);
});

describe('with 7 symmetric taps', () => {
  const M = 3;
  const parameters = { coeffs: symmetric(M) };
  const s1 = (i, n) => M + 1 + n - reflect(n - i);
  const s2 = (i, n) => M + 1 + n - reflect(n + i);
  const older = times(M + 1, (i) => M + i);

  it('sym-dual reads both layers in one cycle', async () => {
    const core = plain('sym-dual', parameters);
    const taps = times(2 * M + 1, (tap) => tap);
    expect(depthsOf(core, taps)).toEqual(taps.map((tap) => M + 1 + Math.abs(tap - M)));
    const addressAt = await addressTrace(core, taps);
    // The products reach the delays a cycle after the sample.
    const skews = (tap) => times(P, (n) => addressAt(tap, n + M + 2) + 1);
    for (let i = 0; i <= M; i++) {
      expect([skews(M + i), skews(M - i)]).toEqual([
        times(P, (n) => s1(i, n)),
        times(P, (n) => s2(i, n)),
      ]);
    }
  });

  it('sym-x2 reads the two sums in the two halves of a sample', async () => {
    const core = plain('sym-x2', parameters);
    expect(depthsOf(core, older)).toEqual(times(M + 1, (i) => M + 1 + i));
    const addressAt = await addressTrace(core, older);
    for (let i = 1; i <= M; i++) {
      const halves = times(P, (n) =>
        [0, 1].map((half) => addressAt(M + i, 2 * (n + M + 1) + half)),
      );
      expect(halves).toEqual(times(P, (n) => [s1(i, n) - 1, s2(i, n) - 1]));
    }
  });

  it.each([0, 1])('sym-x2 decimates at phase %i on delays of half the depth', async (phase) => {
    const core = plain('sym-x2', { ...parameters, decimate: 2, phase });
    expect(core.claims.clocksPerSample).toBe(1);
    depthsOf(core, older).forEach((depth, i) =>
      expect(depth).toBeLessThanOrEqual(Math.floor((M + 1 + i) / 2) + 1),
    );
    const addressAt = await addressTrace(core, older);
    const kept = times(P / 2, (index) => 2 * index + phase);
    for (let i = 1; i <= M; i++) {
      expect(kept.map((n) => [addressAt(M + i, n + M + 1), addressAt(M + i, n + M + 2)])).toEqual(
        kept.map((n) => [Math.floor((s1(i, n) - 1) / 2), Math.floor(s2(i, n) / 2)]),
      );
    }
  });
});

it.each([
  // architecture, decimation, multipliers, adders, delays, multiplexers and zero gates
  ['router', 1, 9, 8, 0, 8],
  ['srl-chain', 1, 9, 8, 9, 0],
  ['srl-tree', 1, 9, 8, 9, 0],
  ['sym-router', 1, 5, 8, 0, 8],
  ['sym-dual', 1, 5, 8, 9, 0],
  ['sym-x2', 1, 5, 5, 5, 1],
  ['sym-x2', 2, 5, 5, 5, 1],
])(
  '%s on 9 taps, decimating by %i, has its counts',
  (arch, decimate, multipliers, adders, delays, multiplexers) => {
    const { circuit } = plain(arch, { coeffs: symmetric(4), decimate });
    expect(countParts(circuit)).toMatchObject({ multipliers, adders });
    const shiftRegisters = circuit.memories.filter(
      ({ storage }) => storage.kind === 'shift-register',
    );
    const reads = circuit.nodes.filter(({ operation }) =>
      shiftRegisters.includes(operation.memory),
    );
    const zeroGates = circuit.nodes.filter(({ name }) => /^tap\d+_is_zero$/.test(name));
    expect([
      shiftRegisters.length,
      reads.length,
      multiplexerSizes(circuit).length + zeroGates.length,
    ]).toEqual([delays, delays, multiplexers]);
  },
);

it('joins the taps one by one in a chain, and by halves in a tree', () => {
  const latencyOf = (arch, count) =>
    plain(arch, { coeffs: rising(count), left: count - 1 }).claims.latency;
  expect(latencyOf('srl-chain', 16) - latencyOf('srl-chain', 8)).toBe(2 * 8);
  expect(latencyOf('srl-tree', 16) - latencyOf('srl-tree', 8)).toBe(8 + 1);
});

it('halves the delays and the multiplexers when it decimates', () => {
  const [full, half] = [1, 2].map((decimate) => ({ coeffs: rising(16), decimate }));
  const words = (parameters) => countParts(plain('srl-tree', parameters).circuit).memoryWords;
  const inputs = (parameters) =>
    multiplexerSizes(plain('router', parameters).circuit).reduce((a, b) => a + b);
  expect(words(half)).toBeLessThan(0.55 * words(full));
  expect(inputs(half)).toBeLessThan(0.6 * inputs(full));
});

it("puts a chain's delays after the multipliers only where shared adders repay the wider words", () => {
  const placementOf = (parameters) =>
    design('srl-chain', parameters).facts[0].value.match(/before|after/)[0];
  const coeffs = [683, 1367, 2731, 5461];
  expect(placementOf({ coeffs, width: 16 })).toBe('after');
  expect(placementOf({ coeffs: [1025, 2049, 4097, 8193], width: 4 })).toBe('before');
});
