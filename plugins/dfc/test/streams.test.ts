import { patienceFor, PORTS, Random, times } from '@tapwright/core';
import { Simulator, StreamDriver } from '@tapwright/sim';
import { randomParameters, Specimen, trace } from '@tapwright/testkit';
import { expect, it } from 'vitest';
import plugin from '../src/index.js';
import { architectureNamed, countingBlocks, design, shuffled, transposer } from './helpers.js';

const NAMES = plugin.architectures.map(({ name }) => name);

it.each(NAMES)(
  '%s is exact on seeded random permutations, through stalls and draining',
  async (name) => {
    const architecture = architectureNamed(name);
    for (let seed = 100; seed < 125; seed++) {
      const parameters = randomParameters(architecture, seed);
      expect(await new Specimen(architecture, parameters).checkCircuit(), `seed ${seed}`).toEqual(
        [],
      );
    }
    const longer = { permutation: shuffled(120, new Random(1)), lanes: name === 'fbra' ? 1 : 3 };
    expect(await new Specimen(architecture, longer).checkCircuit()).toEqual([]);
  },
);

/** The clocks on which a source that offers a word every few clocks has to wait. */
async function waitsOf(core, clocksPerWord) {
  const simulator = await Simulator.compile(core.circuit);
  let [clock, waits] = [0, 0];
  const onClock = () => {
    clock++;
    waits += Number(simulator.get(PORTS.input.valid) > simulator.get(PORTS.input.ready));
  };
  const driver = new StreamDriver(simulator, core.streams, {
    patience: patienceFor(core.claims),
    onClock,
  });
  driver.reset();
  driver.idle(2);
  waits = 0;
  driver.pacing = { offers: () => clock % clocksPerWord === 0, accepts: () => true };
  expect([...driver.send(countingBlocks(core, 4)), ...driver.drain()]).toHaveLength(64);
  return waits;
}

it('a slow source sets off a drain after each block, unless the core knows its rate', async () => {
  expect(await waitsOf(design('srl', transposer(4)), 3)).toBeGreaterThan(0);
  expect(await waitsOf(design('srl', { ...transposer(4), clocksPerSample: 3 }), 3)).toBe(0);
  expect(await waitsOf(design('sra', { ...transposer(4), drainAfter: 2 }), 3)).toBe(0);
  expect(await waitsOf(design('ram', transposer(4)), 3)).toBe(0);
});

it.each(['reverse:10', 'digit-reverse:27:3', 'reverse:1'])(
  'ram does %s in place',
  async (order) => {
    expect(
      await new Specimen(architectureNamed('ram'), { order, inPlace: true }).checkCircuit(),
    ).toEqual([]);
  },
);

it.each(NAMES)('%s works with tlast tied low', async (name) => {
  const core = design(name, { permutation: [2, 0, 1] });
  const { outputs } = await trace(
    core,
    times(6, (word) => ({ lanes: [BigInt(word)] })),
  );
  expect(outputs.map(({ lanes, last }) => `${lanes}${last ? '.' : ''}`).join(' ')).toBe(
    '2 0 1. 5 3 4.',
  );
});
