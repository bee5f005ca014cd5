import {
  combinationalInputs,
  designCore,
  PORTS,
  Random,
  signed,
  TARGETS,
  times,
  unsigned,
} from '@tapwright/core';
import { firDsp } from '@tapwright/fir-classic';
import { inputLane } from '@tapwright/kernels/kit';
import { FULL_RATE, randomPacing, Simulator, StreamDriver } from '@tapwright/sim';
import { describe, expect, it } from 'vitest';
import {
  composedCircuit,
  connect,
  fifo,
  registerSlice,
  requireMatch,
} from '../src/stream/index.js';

const SETTING = { name: 'test', interface: 'axis', target: TARGETS.xc7 };
const STREAM = {
  lanes: [inputLane('i', signed(5)), inputLane('q', unsigned(9))],
  framed: true,
  userWidth: 3,
};

async function driverOf(circuit, streams) {
  const driver = new StreamDriver(await Simulator.compile(circuit), streams, { patience: 50 });
  driver.reset();
  return driver;
}

describe.each([
  ['a register slice', registerSlice, { holds: 2, latency: 1 }],
  ['a FIFO of 2', (scope, source) => fifo(scope, source, 2), { holds: 3, latency: 2 }],
  ['a FIFO of 7', (scope, source) => fifo(scope, source, 7), { holds: 8, latency: 2 }],
])('%s', (_, buffer, { holds, latency }) => {
  const streams = { input: STREAM, output: STREAM };
  const circuit = composedCircuit({ ...SETTING, streams }, ({ scope, input }) => ({
    output: buffer(scope, input),
  }));
  const random = new Random(5);
  const beats = times(2000, () => ({
    lanes: STREAM.lanes.map(({ range }) => random.within(range)),
    last: random.chance(0.2),
    user: BigInt(random.integer(0, 7)),
  }));

  it('loses and changes nothing under stalls', async () => {
    const driver = await driverOf(circuit, streams);
    driver.pacing = randomPacing(random);
    expect([...driver.send(beats), ...driver.drain()]).toEqual(beats);
  });

  it('takes a beat on every clock', async () => {
    const driver = await driverOf(circuit, streams);
    driver.pacing = FULL_RATE;
    driver.send(beats);
    const { inputs, outputs } = driver;
    expect([inputs.lastClock - inputs.firstClock, outputs.firstClock - inputs.firstClock]).toEqual([
      beats.length - 1,
      latency,
    ]);
  });

  it('fills up, and then pushes back', async () => {
    const driver = await driverOf(circuit, streams);
    let [clocks, taken] = [0, 0];
    driver.pacing = {
      offers: () => true,
      accepts: () => (++clocks === 40 && (taken = driver.inputs.count), clocks >= 40),
    };
    driver.send(beats.slice(0, 20));
    expect(taken).toBe(holds);
  });

  it('has no path from ready to ready', () => {
    const ready = circuit.outputs.find(({ name }) => name === PORTS.input.ready);
    expect(combinationalInputs(ready).map(({ name }) => name)).not.toContain(PORTS.output.ready);
  });
});

it('places one core twice, with all its state apart', async () => {
  const sum = designCore(firDsp, { name: 'sum', coeffs: [1, 1], width: 8, outWidth: 8 });
  const circuit = composedCircuit({ ...SETTING, streams: sum.streams }, ({ input, place }) => {
    const [first, second] = [place(sum), place(sum)];
    connect(input, first.input);
    connect(first.output, second.input);
    return second;
  });
  const driver = await driverOf(circuit, sum.streams);
  const results = [
    ...driver.send([5n, 0n, 0n, 0n].map((x) => ({ lanes: [x] }))),
    ...driver.drain(),
  ];
  expect(results.map(({ lanes }) => lanes[0])).toEqual([5n, 10n, 5n, 0n]);
});

const samples = (more, format = signed(8)) => ({ lanes: [inputLane('x', format)], ...more });
it.each([
  [
    samples({}, signed(9)),
    samples(),
    '9-bit signed words (-256 to 255), but the sink takes 8-bit signed words (-128 to 127)',
  ],
  [STREAM, samples(), '2 lanes, but the sink takes 1 lane'],
  [
    samples({ channels: 2 }),
    samples(),
    'samples of 2 channels, but the sink takes samples of 1 channel',
  ],
  [
    samples(),
    samples({ framed: true }),
    'an endless stream without tlast, but the sink takes frames of any length',
  ],
  [
    samples({ framed: true, size: { width: 4, height: 2 } }),
    samples({ framed: true, size: { width: 2, height: 4 } }),
    'images of 4 x 2, but the sink takes images of 2 x 4',
  ],
  [samples(), samples({ userWidth: 2 }), '0 bits of tuser, but the sink takes 2'],
  [
    samples(),
    { lanes: [{ ...inputLane('x', signed(8)), fraction: 2 }] },
    '0 fraction bits, but the sink takes 2',
  ],
])('names both ends of mismatch %#', (source, sink, message) => {
  expect(() =>
    requireMatch({ name: 'the source', stream: source }, { name: 'the sink', stream: sink }),
  ).toThrow(`The source gives ${message}.`);
});
