import {
  constant,
  multiply,
  OVERFLOWS,
  patienceFor,
  ROUNDINGS,
  TARGETS,
  times,
} from '@tapwright/core';
import { fir } from '@tapwright/kernels/fir';
import { Simulator, StreamDriver } from '@tapwright/sim';
import { expect, it } from 'vitest';
import { outputStage, streamCore } from '../src/stream/index.js';

/** Every 7-bit input, times a gain, through the output stage and through the model. */
async function compare(parameters) {
  const spec = fir.specify(fir.parameters.parse({ width: 7, ...parameters }), () => {});
  const streams = fir.streams(spec);
  const request = { name: 'stage', streams, interface: 'axis', target: TARGETS.ice40 };
  const { circuit, claims } = streamCore(request, (scope, { valid, lanes }) => {
    const output = { valid, lanes: [multiply(lanes[0], constant(spec.taps.values[0]))] };
    return outputStage(scope, { output, latency: 0 }, spec.output, streams.output);
  });
  const driver = new StreamDriver(await Simulator.compile(circuit), streams, {
    patience: patienceFor(claims),
  });
  const input = times(128, (step) => ({
    lanes: [streams.input.lanes[0].range.min + BigInt(step)],
  }));
  expect([...driver.send(input), ...driver.drain()]).toEqual(fir.model(spec, input));
  expect(driver.outputs.firstClock - driver.inputs.firstClock).toBe(claims.latency);
}

const FORMATS = [
  { coeffs: [1] },
  { coeffs: [1], unsigned: true },
  { coeffs: [-3], unsigned: true },
];

it.each(ROUNDINGS)('rounds %s for every input', async (round) => {
  for (const format of FORMATS) {
    for (const drop of [1, 2, 5, 6]) await compare({ ...format, drop, round });
  }
});

it.each(OVERFLOWS)('can %s, also when only rounding overflows', async (overflow) => {
  for (const format of FORMATS) {
    for (const outWidth of [1, 4, 5, 12]) {
      await compare({ ...format, outWidth, overflow });
      await compare({ ...format, outWidth, overflow, drop: 2, round: 'half-up' });
    }
  }
});
