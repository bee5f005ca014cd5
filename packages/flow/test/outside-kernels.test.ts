import { readdirSync, readFileSync } from 'node:fs';
import { streamCore } from '@tapwright/blocks/stream';
import {
  add,
  bits,
  constant,
  designCore,
  InputError,
  NO_INPUT,
  times,
  unsigned,
  zeros,
} from '@tapwright/core';
import { sourceOf } from '@tapwright/formats';
import { cmul } from '@tapwright/kernels/arithmetic';
import { coefficientList, inputLane, resultsWanted } from '@tapwright/kernels/kit';
import { requireTool, simulated, Specimen } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { chooseCore, Registry, resolveSettings, simulate } from '../src/index.js';
import { architectureOf, combinational, verified } from './cores.js';

const pluginOf = (name, ...architectures) => ({ contract: 2, name, architectures });
const passing = (request) => combinational(request, (...lanes) => lanes);

describe('a kernel without input', () => {
  const ramp = {
    ...cmul,
    name: 'ramp',
    parameters: z.object({}),
    specify: () => ({}),
    streams: () => ({ input: NO_INPUT, output: { lanes: [inputLane('y', unsigned(4))] } }),
    model: (_, wanted) => wanted.map((_, n) => ({ lanes: [BigInt(n % 16)] })),
    stimulus: () => resultsWanted(100),
    describe: () => ({
      title: 'Ramp',
      formula: 'y[n] = n mod 16',
      facts: [],
      coefficients: {},
      plots: [],
    }),
  };
  const counting = (step, claims) =>
    architectureOf(ramp, (request) =>
      streamCore(request, (outer, { valid }) => {
        const count = outer.section('Ramp').declareRegister('count', unsigned(4), { reset: 0n });
        count.drive(bits(add(count, constant(step)), 0, 4));
        return { output: { valid, lanes: [count] }, latency: 0, ...claims };
      }),
    );

  it.for(['axis', 'enable'])(
    'passes in every simulator with the %s interface',
    async (kind, context) => {
      const specimen = new Specimen(counting(1), { interface: kind });
      expect(await specimen.checkCircuit()).toEqual([]);
      expect(specimen.files['component.xml']).not.toContain('S_AXIS_DATA');
      for (const tool of ['iverilog', 'verilator', 'ghdl']) requireTool(tool, context);
      expect([
        ...(await specimen.checkBench()),
        ...(await specimen.checkLint()),
        ...(await specimen.checkVhdlBench()),
      ]).toEqual([]);
    },
  );

  it.for([
    ['values', counting(3), /but the model gives/],
    ['latency', counting(1, { latency: 3 }), /on clock 0, but a latency of 3/],
  ])('fails on wrong %s, in both benches too', async ([, architecture, message], context) => {
    const specimen = new Specimen(architecture, {});
    expect((await specimen.checkCircuit()).join()).toMatch(message);
    for (const tool of ['iverilog', 'ghdl']) requireTool(tool, context);
    for (const printed of [await specimen.checkBench(), await specimen.checkVhdlBench()])
      expect(printed.join()).toContain('FAIL');
  });

  it('is held to its rate', async () => {
    expect((await verified(counting(1, { clocksPerSample: 2 }), {})).failures.join()).toContain(
      'results are 1 clocks apart',
    );
  });

  it('runs for as many results as are asked for, and takes no file', async () => {
    const core = designCore(counting(1), {});
    let text = '';
    const output = { name: 'y.json', sink: { append: (piece) => (text += piece) } };
    await simulate(core, { samples: 5000, output, warn() {} });
    expect(JSON.parse(text).values).toEqual(times(5000, (n) => n % 16));
    await expect(
      simulate(core, { input: sourceOf('x.txt', '1'), output, warn() {} }),
    ).rejects.toThrow('this core has no input');
  });
});

describe('parameters', () => {
  const list = coefficientList.meta({ file: 'coefficients' });
  const parameters = z.object({
    gain: z.number().positive().max(8).default(1),
    first: list,
    second: list,
  });
  const registry = new Registry([
    pluginOf('own', architectureOf({ ...cmul, name: 'own', parameters }, passing)),
  ]);
  const resolved = (settings) =>
    resolveSettings(
      registry,
      { kernel: 'own', first: '1,2', second: '3,4', ...settings },
      () => {},
    );

  it('may be real, and several may be lists', () => {
    expect(resolved({ gain: '2.5e-1' }).parameters).toMatchObject({
      gain: 0.25,
      first: [1, 2],
      second: [3, 4],
    });
  });

  it.each([
    ['0', '--gain is 0, but it must be above 0.'],
    ['8.5', '--gain is 8.5, but it must be at most 8.'],
    ['1,5', '--gain is "1,5", but it must be a number'],
  ])('refuse the real %s', (gain, message) => {
    const { architectures, parameters: values } = resolved({ gain });
    expect(() => chooseCore(architectures, values)).toThrow(message);
  });

  it('name the list that is at fault', () => {
    expect(() => resolved({ second: 'taps.coe' })).toThrow('--second is "taps.coe"');
  });
});

it("reads and writes a stream's own layout", async () => {
  const layout = () => ({
    noun: 'part',
    advice: 'Give as many of each.',
    frame(beats) {
      const parts = [zeros([Math.ceil(beats / 2)]), zeros([Math.floor(beats / 2)])];
      return {
        arrays: { re: parts[0], im: parts[1] },
        places: () => times(beats, (beat) => ({ array: parts[beat % 2], indices: [beat >> 1] })),
      };
    },
  });
  const streams = ({ input }) => {
    const lanes = (fraction) => [{ ...inputLane('x', input), fraction }];
    return { input: { lanes: lanes(1), layout }, output: { lanes: lanes(2), layout } };
  };
  const core = designCore(architectureOf({ ...cmul, streams }, passing), { constant: 1 });
  expect(await simulated(core, { re: [1, 2.5], im: [-3, 4] })).toEqual({
    re: [0.5, 1.25],
    im: [-1.5, 2],
  });
  await expect(simulated(core, { re: [1], im: [2, 3, 4] })).rejects.toThrow(
    're has 1 value along axis 0, but the core takes the shape 2. Give as many of each.',
  );
});

it('takes a copy of a kernel under its name, but no other kernel', () => {
  const beside = (kernel) => () =>
    new Registry([
      pluginOf('first', architectureOf(cmul, passing)),
      pluginOf('second', architectureOf(kernel, passing, { name: 'other' })),
    ]);
  expect(beside({ ...cmul, summary: 'From another release' })).not.toThrow();
  const others = [
    { model: (_, beats) => beats },
    { parameters: z.object({}) },
    { reference: () => undefined },
  ];
  for (const change of others)
    expect(beside({ ...cmul, ...change })).toThrow(
      'first has a kernel cmul already, and that of second',
    );
});

it('ranks refusals by their field, whatever they say', () => {
  const refusing = (name, error) =>
    architectureOf(
      cmul,
      () => {
        throw error;
      },
      { name },
    );
  const [referral, reason] = [
    InputError.referral('Try another.'),
    new InputError('Too wide. Lower it, or leave out --arch.'),
  ];
  const messageOf = (...errors) => {
    try {
      chooseCore(
        errors.map((error, index) => refusing(`a${index}`, error)),
        { constant: 3 },
      );
    } catch (error) {
      return error.message;
    }
  };
  expect(messageOf(referral, reason)).toBe(reason.message);
  expect(messageOf(referral, referral)).toBe(referral.message);
});

it('is served by a flow that names no flag of a kernel or an architecture', () => {
  const root = new URL('../src/', import.meta.url);
  const sources = readdirSync(root, { recursive: true }).filter((name) => name.endsWith('.ts'));
  const named = sources.flatMap(
    (name) =>
      readFileSync(new URL(name, root), 'utf8').match(
        /--(width|unsigned|size|length|levels|channels|memory|coeff-sets)\b|wavelet|subbands|pyramid/gi,
      ) ?? [],
  );
  expect([sources.length > 30, named]).toEqual([true, []]);
});
