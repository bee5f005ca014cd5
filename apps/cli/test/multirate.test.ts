import { readFileSync } from 'node:fs';
import {
  countParts,
  designCore,
  patienceFor,
  PORTS,
  Random,
  times,
  vectorsFor,
} from '@tapwright/core';
import { firDsp, firShiftAdd } from '@tapwright/fir-classic';
import { firDa } from '@tapwright/fir-da';
import { randomPacing, Simulator, StreamDriver } from '@tapwright/sim';
import { describe, expect, it } from 'vitest';
import { workspace } from './cli.js';

const stored = (path) =>
  JSON.parse(readFileSync(new URL(`../../../packages/${path}`, import.meta.url), 'utf8'));
const ARCHITECTURES = { da: firDa, 'shift-add': firShiftAdd, dsp: firDsp };
const LOWPASS = firDsp.presets[0].parameters.coeffs;

async function driverOf(core, onClock) {
  const simulator = await Simulator.compile(core.circuit);
  const driver = new StreamDriver(simulator, core.streams, {
    patience: patienceFor(core.claims),
    onClock,
  });
  driver.reset();
  return { simulator, driver };
}

describe.each(Object.entries(ARCHITECTURES))('%s', (_, architecture) => {
  it.each(stored('kernels/test/upfirdn-vectors.json'))(
    "equals SciPy's upfirdn under stalls, at $problem.interpolate/$problem.decimate on $problem.channels channels",
    async ({ problem, input, output }) => {
      const core = designCore(architecture, problem);
      const { driver } = await driverOf(core);
      driver.pacing = randomPacing(new Random(input.length), core.claims.clocksPerSample);
      const results = [
        ...driver.send(input.map((x) => ({ lanes: [BigInt(x)] }))),
        ...driver.drain(),
      ];
      expect(results.map(({ lanes }) => Number(lanes[0]))).toEqual(output);
      expect(results.map(({ user = 0 }) => Number(user))).toEqual(
        output.map((_, n) => n % problem.channels),
      );
    },
  );

  it.each([{}, { clocksPerSample: 4 }, { decimate: 4 }, { interpolate: 4, clocksPerSample: 8 }])(
    'with %j takes no more multipliers or tables for eight channels than for one',
    (rate) => {
      const [one, eight] = [1, 8].map((channels) =>
        countParts(designCore(architecture, { coeffs: LOWPASS, ...rate, channels }).circuit),
      );
      for (const kind of ['multipliers', 'tables', 'tableWords', 'adders'])
        expect(eight[kind]).toBe(one[kind]);
    },
  );

  it.each([1, 2])(
    'spaces the outputs of an interpolator on %i channels evenly',
    async (channels) => {
      const core = designCore(architecture, {
        coeffs: LOWPASS,
        width: 8,
        interpolate: 4,
        clocksPerSample: 8,
        channels,
      });
      const valid = [];
      const { simulator, driver } = await driverOf(
        core,
        () => valid.length > 0 && valid.push(simulator.get(PORTS.output.valid)),
      );
      valid.push(0n);
      driver.send(times(20, () => ({ lanes: [1n] })));
      const steady = valid.join('').slice(-40);
      const spacing = core.claims.clocksPerSample / 4;
      expect(steady.replace(/^0+|0+$/g, '')).toMatch(new RegExp(`^(10{${spacing - 1}})+1$`));
    },
  );
});

/** Offers on all three channels at once, and lists the transfers in their order. */
async function runAtOnce(core, random, clocks) {
  const { simulator } = await driverOf(core);
  const { reload, config, input } = core.streams;
  const taps = core.spec.taps.values.length;
  const [transfers, outputs] = [[], []];
  const sources = [
    { control: 'reload', stream: reload, ports: PORTS.reload, chance: 0.6, sent: 0 },
    { control: 'config', stream: config, ports: PORTS.config, chance: 0.1, sent: 0 },
    { control: undefined, stream: input, ports: PORTS.input, chance: 0.9, sent: 0 },
  ].filter(({ stream }) => stream);
  for (let clock = 0; clock < clocks + patienceFor(core.claims); clock++) {
    for (const source of sources) {
      if (!source.beat && clock < clocks && random.chance(source.chance)) {
        const last = source.control === 'reload' && ++source.sent % taps === 0;
        source.beat = {
          control: source.control,
          lanes: [random.within(source.stream.lanes[0].range)],
          last,
        };
      }
      simulator.set(source.ports.valid, source.beat ? 1 : 0);
      simulator.set(source.ports.data, source.beat?.lanes[0] ?? 0n);
      if (source.control === 'reload') simulator.set(source.ports.last, source.beat?.last ? 1 : 0);
    }
    const accepts = clock >= clocks || random.chance(0.9);
    simulator.set(PORTS.output.ready, accepts ? 1 : 0);
    simulator.settle();
    if (accepts && simulator.get(PORTS.output.valid))
      outputs.push(simulator.get(PORTS.output.data));
    for (const source of sources.filter(({ beat, ports }) => beat && simulator.get(ports.ready))) {
      transfers.push(source.beat);
      source.beat = undefined;
    }
    simulator.tick();
  }
  const width = simulator.locate(PORTS.output.data).width;
  return { transfers, outputs: outputs.map((word) => BigInt.asIntN(width, word)) };
}

describe.each(['da', 'dsp'])(
  '%s, while samples, commands and new taps all come at once,',
  (name) => {
    it.each([
      { reload: true },
      { coeffSets: 3 },
      { reload: true, clocksPerSample: 3, channels: 2 },
      { reload: true, coeffSets: 3, decimate: 3, channels: 3 },
      { reload: true, interpolate: 3, decimate: 2, channels: 2 },
      { coeffSets: 2, interpolate: 2, clocksPerSample: 4 },
    ])('never mixes two sets in an output, with %j', async (changes) => {
      const random = new Random(7);
      const coeffs = times(6 * (changes.coeffSets ?? 1), () => random.integer(-60, 60));
      const core = designCore(ARCHITECTURES[name], { coeffs, width: 8, coeffWidth: 7, ...changes });
      const { transfers, outputs } = await runAtOnce(core, random, 2500);
      expect(transfers.filter(({ control }) => control === 'config').length).toBeGreaterThan(15);
      expect(outputs).toEqual(vectorsFor(core, transfers).expected.map(({ lanes }) => lanes[0]));
    });
  },
);

it('resamples the channels of a sound on one core, and writes its new rate', async () => {
  const { run, read, folder } = workspace({
    'x.wav': Buffer.from(stored('formats/test/sample-files.json')['stereo.wav'].base64, 'base64'),
  });
  const flags = 'sim fir --coeffs 1,2,1 --interpolate 2 --channels 2 --input x.wav';
  await Promise.all(
    ['y.wav', 'y.csv', 'y.json'].map((output) => run(`${flags} --output ${output}`)),
  );
  expect(read('y.csv').split('\n').slice(0, 3)).toEqual(['1,-2', '2,-4', '301,-402']);
  expect(JSON.parse(read('y.json')).values.slice(0, 6)).toEqual([1, -2, 2, -4, 301, -402]);
  const [before, after] = ['x.wav', 'y.wav'].map((file) =>
    readFileSync(`${folder}/${file}`).readUInt32LE(24),
  );
  expect(after).toBe(2 * before);
});

it.each([
  [
    '--arch table --decimate 2',
    '--decimate is given, but fir by table cannot do that. Use --arch shift-add, dsp or da.',
  ],
  [
    '--arch shift-add --reload',
    '--reload is given, but fir by shift-add cannot do that. Use --arch dsp, da or dcm.',
  ],
  ['--arch dcm --reload --channels 2', 'fir by dcm cannot do that. Use --arch dsp or da.'],
  [
    '--interpolate 3 --channels 2 --clocks-per-sample 2',
    'channels that take turns have one lane. Spare 3 clocks or more',
  ],
])('refuses %s, and says what can', async (flags, message) => {
  const { status, stderr } = await workspace().run(`build fir --coeffs 1,2,1 --no-check ${flags}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
