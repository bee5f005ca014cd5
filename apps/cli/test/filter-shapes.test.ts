import { readFileSync } from 'node:fs';
import {
  chunks,
  countParts,
  designCore,
  missingFeature,
  patienceFor,
  PORTS,
  Random,
  times,
} from '@tapwright/core';
import { firDsp, firShiftAdd } from '@tapwright/fir-classic';
import { firDa } from '@tapwright/fir-da';
import { randomPacing, Simulator, StreamDriver } from '@tapwright/sim';
import { requireTool, Specimen } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';

const CASES = JSON.parse(
  readFileSync(
    new URL('../../../packages/kernels/test/shape-vectors.json', import.meta.url),
    'utf8',
  ),
).map((each, index) => ({ ...each, index }));
const ARCHITECTURES = { dsp: firDsp, 'shift-add': firShiftAdd, da: firDa };

async function driverOf(core) {
  const simulator = await Simulator.compile(core.circuit);
  const driver = new StreamDriver(simulator, core.streams, { patience: patienceFor(core.claims) });
  driver.reset();
  return driver;
}

async function resultsOf(core, beats) {
  const driver = await driverOf(core);
  driver.pacing = randomPacing(new Random(beats.length), core.claims.clocksPerSample);
  return { results: [...driver.send(beats), ...driver.drain()], events: driver.events };
}

const beat = (value, tags = {}) => ({ lanes: [BigInt(value)], ...tags });
const valuesOf = (beats) => beats.flatMap(({ lanes }) => lanes.map(Number));
const packet = (control, words) =>
  words.map((word, index) => beat(word, { control, last: index === words.length - 1 }));

/** Symmetric, and without a zero or a power of two. */
function symmetricTaps(length) {
  return times(length, (tap) => 301 + 514 * Math.min(tap, length - 1 - tap));
}

function halfBandTaps(length) {
  const centre = (length - 1) / 2;
  return symmetricTaps(length).map((value, tap) =>
    tap === centre ? 131071 : (centre - tap) % 2 === 0 ? 0 : value,
  );
}

describe.each(Object.entries(ARCHITECTURES))('%s', (name, architecture) => {
  const cases = CASES.filter(({ problem }) => !missingFeature(architecture, problem));

  it.each(cases)(
    "equals SciPy's upfirdn under gaps, stalls and a reset, in shape $index",
    async ({ problem, outputLanes, input, output, index }) => {
      const core = designCore(architecture, problem);
      expect(core.streams.output.lanes).toHaveLength(outputLanes * problem.paths);
      const beats = chunks(input.map(BigInt), problem.lanes * problem.paths).map((lanes) => ({
        lanes,
      }));
      const driver = await driverOf(core);
      driver.pacing = randomPacing(new Random(index), core.claims.clocksPerSample);
      driver.send(beats.slice(1).reverse());
      driver.reset();
      expect(valuesOf([...driver.send(beats), ...driver.drain()])).toEqual(output);
    },
  );

  const share = Object.keys(ARCHITECTURES).indexOf(name);
  it.each(cases.filter(({ index }) => index % 3 === share))(
    'keeps its model, the stream contract and its claims in shape $index',
    async ({ problem }) => {
      expect(await new Specimen(architecture, problem).checkCircuit()).toEqual([]);
    },
  );

  it.for(cases.filter(({ problem }) => problem.paths > 1).filter((_, n) => n % 9 === 2 * share))(
    'passes its benches in Icarus and GHDL in shape $index',
    async ({ problem }, context) => {
      requireTool('iverilog', context);
      requireTool('ghdl', context);
      const specimen = new Specimen(architecture, problem);
      expect([...(await specimen.checkBench()), ...(await specimen.checkVhdlBench())]).toEqual([]);
    },
  );

  describe('tags', () => {
    const tagged = { coeffs: [1, 2, 1], framing: 'packet', userWidth: 4 };
    const inputs = (count, ends) =>
      times(count, (n) => beat(n, { user: BigInt(n), last: ends.includes(n) }));
    const tagsOf = ({ results }) =>
      results.map(({ user, last }) => `${user}${last ? '!' : ''}`).join(' ');

    it.each([
      [{}, 4, [2], '0 1 2! 3'],
      [{ interpolate: 3 }, 3, [1], '0 0 0 1 1 1! 2 2 2'],
      [{ decimate: 3 }, 10, [3, 7], '0 3! 6 9!'],
      // As PG149 has it: tuser from the first input of a block, and tlast from any.
      [{ decimate: 3, phase: 2 }, 12, [5, 6], '0 3! 6! 9'],
      [{ interpolate: 3, decimate: 2 }, 4, [0, 1], '0 0! 1! 2 2 3'],
      [{ interpolate: 2, clocksPerSample: 1 }, 3, [1], '0 1! 2'],
    ])('follow their samples with %j', async (rate, count, ends, expected) => {
      const core = designCore(architecture, { ...tagged, ...rate });
      expect(tagsOf(await resultsOf(core, inputs(count, ends)))).toBe(expected);
    });

    it('raise an event for a tlast that a decimator has to move', async () => {
      const core = designCore(architecture, { ...tagged, decimate: 3 });
      const { events } = await resultsOf(core, inputs(10, [3, 7]));
      expect(events).toEqual({ [PORTS.unexpectedLast]: 1 });
    });

    it('mark the last channel whatever the input does, and put tuser above its number', async () => {
      const core = designCore(architecture, { ...tagged, framing: 'vector', channels: 3 });
      const run = await resultsOf(core, inputs(6, [2, 3, 4]));
      expect(tagsOf(run)).toBe('0 5 10! 12 17 22!');
      expect(run.events).toEqual({ [PORTS.unexpectedLast]: 2, [PORTS.missingLast]: 1 });
    });
  });
});

describe.each([
  ['dsp', firDsp],
  ['da', firDa],
])('changing taps by %s', (_, architecture) => {
  it('gives each channel its own set, and takes a packet of new ones', async () => {
    const problem = { coeffs: [1, 10, 100], coeffSets: 3, channels: 2, channelSets: [2, 0] };
    const ones = [beat(1), beat(1)];
    const beats = [...ones, ...packet('config', [1, 2]), ...ones];
    const { results } = await resultsOf(designCore(architecture, problem), beats);
    expect(valuesOf(results)).toEqual([100, 1, 10, 100]);
  });

  it.each([{}, { clocksPerSample: 3 }, { interpolate: 2 }, { lanes: 2 }])(
    'reloads half of the taps into the set that comes first, with %j',
    async (rate) => {
      const core = designCore(architecture, {
        coeffs: [1, 2, 3, 2, 1, 4, 5, 6, 5, 4],
        ...{ coeffSets: 2, coeffWidth: 8, reloadSymmetric: true, reloadSetFirst: true, ...rate },
      });
      const impulse = chunks([1n, 0n, 0n, 0n, 0n, 0n], rate.lanes ?? 1).map((lanes) => ({ lanes }));
      const { results } = await resultsOf(core, [
        ...packet('reload', [1, 7, -8, 9]),
        ...packet('config', [0]),
        ...impulse,
        ...packet('config', [1]),
        ...impulse,
      ]);
      expect(valuesOf(results).filter(Boolean)).toEqual([1, 2, 3, 2, 1, 7, -8, 9, -8, 7]);
    },
  );
});

describe('dsp', () => {
  const multipliersOf = (problem) => countParts(designCore(firDsp, problem).circuit).multipliers;

  it('decimates 120 symmetric taps by 8 on 8 lanes and 2 paths with 120 multipliers', () => {
    expect(multipliersOf({ coeffs: symmetricTaps(120), decimate: 8, lanes: 8, paths: 2 })).toBe(
      120,
    );
  });

  it('interpolates by a 47-tap half-band on 2 paths at an input a clock with 24', () => {
    const problem = { coeffs: halfBandTaps(47), interpolate: 2, paths: 2, clocksPerSample: 1 };
    expect(multipliersOf(problem)).toBe(24);
  });

  it('shares multipliers among the beats of a block', () => {
    expect(multipliersOf({ coeffs: symmetricTaps(120), decimate: 8, lanes: 2 })).toBe(15);
  });

  it('keeps its pre-adders for symmetric reloads', () => {
    const problem = { coeffs: symmetricTaps(32), coeffWidth: 16 };
    expect(multipliersOf({ ...problem, reload: true })).toBe(32);
    expect(multipliersOf({ ...problem, reloadSymmetric: true })).toBe(16);
  });

  it('has one copy of the control and the taps for all the paths', () => {
    const problem = { coeffs: symmetricTaps(64), decimate: 2, clocksPerSample: 8 };
    const [one, four] = [1, 4].map((paths) => designCore(firDsp, { ...problem, paths }).circuit);
    const control = ({ role }) => role === 'control';
    expect(countParts(four, control)).toEqual(countParts(one, control));
    expect(countParts(four).tableBits).toBe(countParts(one).tableBits);
    expect(countParts(four).multipliers).toBe(4 * countParts(one).multipliers);
  });
});
