import { delayChain, sampleHistory } from '@tapwright/blocks/storage';
import { streamCore } from '@tapwright/blocks/stream';
import {
  add,
  and,
  bits,
  CircuitBuilder,
  constant,
  defineArchitecture,
  equal,
  mux,
  narrow,
  not,
  or,
  PORTS,
  signed,
  unsigned,
  wrap,
} from '@tapwright/core';
import { fir } from '@tapwright/kernels/fir';
import { YosysPool } from '@tapwright/synth/node';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { z } from 'zod';
import { checkBudget } from '../src/checks.js';
import { lint, requireTool, Specimen } from '../src/index.js';

const pool = new YosysPool();
afterAll(() => pool.close());

function specimenOf(build, parameters = {}) {
  const architecture = defineArchitecture({
    kernel: fir,
    name: 'toy',
    summary: 'a test subject',
    options: z.object({}),
    presets: [],
    build: (request) => ({ facts: [], ...build(request) }),
  });
  return new Specimen(architecture, { coeffs: [1, 1], width: 8, target: 'ice40', ...parameters });
}

/** y[n] = x[n] + x[n-1] behind the shared handshake, with whatever faults are asked for. */
function datapath({ history, result = (y) => y, valid, claims, facts = () => [] } = {}) {
  return (request) => {
    const core = streamCore(request, (outer, input) => {
      const scope = outer.section('Filter');
      const shifting = scope.when('shift', input.valid);
      const [x0, x1] =
        history?.(shifting, input.lanes[0], scope) ??
        sampleHistory(shifting, 'x', input.lanes[0], 2);
      const done = delayChain(scope, 'valid', input.valid, { reset: 0n })(1);
      const output = { valid: valid?.(done, input, scope) ?? done, lanes: [result(add(x0, x1))] };
      return { output, latency: 1, counts: { adders: 1, multipliers: 0 } };
    });
    return { ...core, claims: { ...core.claims, ...claims }, facts: facts() };
  };
}

/** y[n] = x[n] behind a handshake of its own, which takes a sample every other clock. */
function handshake({ ready, valid, stays, data, padding }) {
  return ({ name, streams }) => {
    const circuit = new CircuitBuilder(name);
    const scope = circuit.section('Buffer').resetBy(not(circuit.input(PORTS.reset)));
    const [offered, taken] = [PORTS.input.valid, PORTS.output.ready].map((port) =>
      circuit.input(port),
    );
    const word = circuit.input(PORTS.input.data, unsigned(8));
    const full = scope.declareRegister('full', unsigned(1), { reset: 0n });
    full.drive(mux(full, stays?.(taken) ?? not(taken), offered));
    const sample = wrap(word, signed(padding === 'read' ? 8 : 6));
    const held = scope.when('load', data?.(full) ?? not(full)).register('held', sample);
    circuit.output(PORTS.input.ready, ready?.(full, taken) ?? not(full));
    circuit.output(PORTS.output.valid, valid?.(full, taken, scope) ?? full);
    circuit.output(PORTS.output.data, bits(padding === 'zeros' ? bits(held, 0, 6) : held, 0, 8));
    const claims = { latency: 1, clocksPerSample: 2, startupClocks: 0, counts: {} };
    return { circuit: circuit.finish(), streams, claims };
  };
}
const buffer = (faults, more) => specimenOf(handshake(faults), { coeffs: [1], width: 6, ...more });

const BROKEN = {
  'a result that is wrong only at full scale': [
    () => specimenOf(datapath({ result: (y) => mux(equal(y, constant(-256)), constant(0), y) })),
    /output \d+ is 0, but the model gives -256/,
  ],
  'a false promise about a range': [
    () => specimenOf(datapath({ result: (y) => narrow(y, { min: -128n, max: 127n }) })),
    /but the model gives/,
  ],
  'history that starts as junk': [
    () => specimenOf(datapath({ history: (scope, x) => [1, 2].map(delayChain(scope, 'x', x)) })),
    /From power-up.*output 0/,
  ],
  'history that survives reset': [
    () =>
      specimenOf(
        datapath({ history: (scope, x) => [1, 2].map(delayChain(scope, 'x', x, { initial: 0n })) }),
      ),
    /output 0/,
  ],
  'history that shifts in gaps': [
    () => specimenOf(datapath({ history: (_, x, scope) => sampleHistory(scope, 'x', x, 2) })),
    /but the model gives/,
  ],
  'a last result that waits for more input': [
    () => specimenOf(datapath({ valid: (done, input) => and(done, input.valid) })),
    /is missing/,
  ],
  'a result too many': [
    () =>
      specimenOf(
        datapath({
          valid: (done, _, scope) => or(done, scope.register('again', done, { reset: 0n })),
        }),
      ),
    /outputs came/,
  ],
  'a wrong latency': [
    () => specimenOf(datapath({ claims: { latency: 3 } })),
    /latency is 2 clocks, but 3/,
  ],
  'a wrong rate': [
    () => specimenOf(datapath({ claims: { clocksPerSample: 2 } })),
    /1 clocks apart, but 2/,
  ],
  'a wrong count': [
    () => specimenOf(datapath({ claims: { counts: { adders: 0 } } })),
    /1 adders, but 0/,
  ],
  'more clocks than the user can spare': [
    () => buffer({}, { clocksPerSample: 1 }),
    /but 1 are spared/,
  ],
  'a path from ready to ready': [
    () => buffer({ ready: (full, taken) => and(not(full), or(taken, not(taken))) }),
    /s_axis_data_tready depends on m_axis_data_tready/,
  ],
  'valid that waits for ready': [
    () =>
      buffer({
        valid: (full, taken, scope) => and(full, scope.register('seen', taken, { reset: 0n })),
      }),
    /gaps and stalls/,
  ],
  'valid that does not hold': [() => buffer({ stays: () => constant(0) }), /was withdrawn/],
  'data that does not hold': [
    () => buffer({ data: () => constant(1) }),
    /changed before it was taken/,
  ],
  'an input that is never taken': [
    () => buffer({ ready: () => constant(0), valid: () => constant(0) }),
    /hangs/,
  ],
  'input padding that is read': [() => buffer({ padding: 'read' }), /but the model gives/],
  'an output without sign extension': [() => buffer({ padding: 'zeros' }), /but the model gives -/],
};

it('passes the sound cores that the broken ones are made from', async (context) => {
  for (const specimen of [specimenOf(datapath()), buffer({})]) {
    expect(await specimen.checkCircuit()).toEqual([]);
    expect(await specimen.checkVerilog(pool.run)).toEqual([]);
    expect(specimen.checkRepeatable()).toEqual([]);
    requireTool('iverilog', context);
    expect(await specimen.checkBench()).toEqual([]);
  }
});

it.each(Object.entries(BROKEN))('catches %s', async (_, [make, message]) => {
  expect((await make().checkCircuit()).join('\n')).toMatch(message);
});

it.for([
  'a result that is wrong only at full scale',
  'history that starts as junk',
  'history that survives reset',
  'history that shifts in gaps',
  'a last result that waits for more input',
  'a result too many',
  'a wrong latency',
  'valid that does not hold',
  'data that does not hold',
  'an input that is never taken',
  'an output without sign extension',
])('the shipped bench prints FAIL for %s', async (fault, context) => {
  requireTool('iverilog', context);
  const [printed] = await BROKEN[fault][0]().checkBench();
  expect(printed).toMatch(/FAIL$/);
  expect(printed).not.toContain('PASS');
});

describe('the checks on text', () => {
  it('catch Verilog that differs from its circuit', async () => {
    const specimen = specimenOf(datapath());
    specimen.files['fir.v'] = specimen.files['fir.v'].replace('x0 + x1', 'x0 - x1');
    expect(await specimen.checkVerilog(pool.run)).toEqual([
      expect.stringContaining('but the model gives'),
    ]);
  });

  it('catch output that changes from run to run', () => {
    let runs = 0;
    const specimen = specimenOf(datapath({ facts: () => [{ label: 'Run', value: `${runs++}` }] }));
    expect(specimen.checkRepeatable()).toContain('fir.v differs the second time.');
  });

  it("keep a plugin's text inside comments", async () => {
    const facts = () => [{ label: 'Note', value: 'a | b\nendmodule <script>' }];
    const specimen = specimenOf(datapath({ facts }));
    expect(await specimen.checkVerilog(pool.run)).toEqual([]);
    expect(specimen.files['fir.md']).toContain('a \\| b endmodule \\<script\\>');
  });

  it('catch what lint objects to', async (context) => {
    requireTool('verilator', context);
    const verilog = specimenOf(datapath()).files['fir.v'].replace(
      'endmodule',
      'wire idle;\nendmodule',
    );
    expect(await lint('fir', { 'fir.v': verilog })).toContain('idle');
  });
});

it('fails a budget on growth, and only then', async () => {
  const small = await specimenOf(datapath(), { width: 8 }).measure(pool.run);
  const large = await specimenOf(datapath(), { width: 9 }).measure(pool.run);
  expect(checkBudget(small, small)).toEqual([]);
  expect(checkBudget(small, large)).toEqual([]);
  expect(checkBudget(large, small)).toContain(`LUTs grew from ${small.luts} to ${large.luts}.`);
  expect(checkBudget(small, undefined)).toHaveLength(1);
});

it('skips for a missing tool, unless tools are required', () => {
  const skip = vi.fn();
  const write = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  vi.stubEnv('TAPWRIGHT_REQUIRE_TOOLS', '');
  requireTool('no-such-simulator', { skip });
  expect(skip).toHaveBeenCalledWith('no-such-simulator is not installed');
  expect(write).toHaveBeenCalledWith(expect.stringContaining('Skipped'));
  vi.stubEnv('TAPWRIGHT_REQUIRE_TOOLS', '1');
  expect(() => requireTool('no-such-simulator', { skip })).toThrow('skipping is not allowed');
  vi.unstubAllEnvs();
  write.mockRestore();
});
