import { countParts, designCore, InputError, patienceFor, PORTS, times } from '@tapwright/core';
import dfc from '@tapwright/dfc';
import { firDsp } from '@tapwright/fir-classic';
import symext from '@tapwright/fir-symext';
import fir2d from '@tapwright/fir2d-da';
import lifting from '@tapwright/lifting';
import lms from '@tapwright/lms-da';
import { Simulator, StreamDriver } from '@tapwright/sim';
import storedLogic from '@tapwright/stored-logic';
import { randomParameters, Specimen } from '@tapwright/testkit';
import { describe, expect, it } from 'vitest';
import { workspace } from './cli.js';

const LOWPASS = firDsp.presets[0].parameters.coeffs;
const portsOf = ({ circuit }) => [...circuit.inputs, ...circuit.outputs].map(({ name }) => name);
const csv = (text) => text.trim().split('\n');

/** A Hamming-windowed low-pass filter with a gain of 1, as text. */
function realTaps(length) {
  const taps = times(length, (tap) => {
    const angle = (Math.PI * (tap - (length - 1) / 2)) / 8;
    return (0.54 - 0.46 * Math.cos((2 * Math.PI * tap) / (length - 1))) * (Math.sin(angle) / angle);
  });
  const gain = taps.reduce((sum, tap) => sum + tap);
  return taps.map((tap) => tap / gain).join('\n');
}

describe.each(
  [dfc, symext, fir2d, lifting, lms, storedLogic].map(({ architectures: [first] }) => ({
    title: `${first.kernel.name} by ${first.name}`,
    architecture: first,
  })),
)('$title', ({ architecture }) => {
  it.each([
    { paths: 2, inputFifo: 3, interface: 'axis' },
    { interface: 'free', reset: false },
    { interface: 'axis', clockEnable: true, wantedLatency: 200 },
  ])('is verified with %j', async (shape) => {
    const specimen = new Specimen(architecture, { ...randomParameters(architecture, 1), ...shape });
    expect(await specimen.checkCircuit()).toEqual([]);
  });
});

describe('bare ports', () => {
  it('leaves only the clock and the two streams', () => {
    const core = designCore(firDsp, { coeffs: LOWPASS, interface: 'free', reset: false });
    const { input, output } = PORTS;
    expect(portsOf(core).sort()).toEqual(
      [input.valid, input.ready, input.data, output.valid, output.data].sort(),
    );
  });

  it.each([{ clocksPerSample: 16 }, { reload: true, coeffWidth: 16, clocksPerSample: 8 }])(
    'is ready on the first clock without a reset, with %j',
    async (problem) => {
      const [usual, bare] = [true, false].map((reset) =>
        designCore(firDsp, { coeffs: LOWPASS, ...problem, reset }),
      );
      expect(usual.claims.startupClocks).toBeGreaterThan(8);
      const simulator = await Simulator.compile(bare.circuit);
      simulator.settle();
      expect(simulator.get(PORTS.input.ready)).toBe(1n);
      expect(bare.circuit.nodes.filter(({ name }) => name.includes('flush'))).toEqual([]);
    },
  );

  it('takes a burst on every clock into its FIFO', async () => {
    const core = designCore(firDsp, { coeffs: LOWPASS, clocksPerSample: 16, inputFifo: 12 });
    const simulator = await Simulator.compile(core.circuit);
    const driver = new StreamDriver(simulator, core.streams, {
      patience: patienceFor(core.claims),
    });
    driver.reset();
    const results = driver.send(times(13, () => ({ lanes: [1n] })));
    expect(driver.inputs.lastClock - driver.inputs.firstClock).toBe(12);
    expect(results.length + driver.drain().length).toBe(13);
  });
});

describe('--latency', () => {
  it.each([
    { interface: 'free', latency: 7 },
    { interface: 'enable', latency: 30, decimate: 3, phase: 2, framing: 'packet' },
    { interface: 'axis', latency: 5, userWidth: 3 },
    { interface: 'axis', latency: 40, channels: 3, channelId: 'both', dataValid: true },
    { interface: 'axis', latency: 20, clockEnable: true, paths: 2, reset: false },
    { interface: 'free', latency: 900, interpolate: 2, clocksPerSample: 1000 },
  ])('is kept with %j', async (shape) => {
    const specimen = new Specimen(firDsp, { coeffs: [3, 5, 3], width: 6, ...shape });
    expect(specimen.core.claims.latency).toBe(shape.latency);
    expect(await specimen.checkCircuit()).toEqual([]);
    expect(countParts(specimen.core.circuit, () => true).memoryWords).toBeLessThan(300);
  });
});

describe('--rate and --clock', () => {
  const design = (values) => designCore(firDsp, { coeffs: LOWPASS, ...values });

  it.each([
    [{ rate: '61.44M', clock: '245.76M' }, 4, 1],
    [{ rate: '48k', clock: 100e6, channels: 2 }, 1041, 1],
    [{ rate: '1e9', clock: '250MHz' }, 1, 4],
    [{ rate: '1.2G', clock: '500M' }, 1, 3],
    [{ rate: '100M', clock: '100M', lanes: 2 }, 2, 2],
  ])('give the clocks and the lanes for %j', (values, clocks, lanes) => {
    const core = design(values);
    expect([core.sparedClocks, core.streams.input.lanes.length]).toEqual([clocks, lanes]);
    expect(designCore(firDsp, core.parameters).claims).toEqual(core.claims);
  });

  it.each([
    [{ rate: 'fast' }, '--rate is "fast", but it must be a frequency above zero'],
    [{ rate: '1G', clock: '250M', lanes: 2 }, 'Use --lanes 4, or leave it out.'],
    [{ rate: '200M', clock: '250M', channels: 2 }, 'side by side with --paths'],
    [{ rate: '1M', clock: '4M', clocksPerSample: 5 }, 'which leaves 4 clocks'],
    [{ lanes: 2, channels: 2 }, '--lanes is 2, but channels that take turns have one lane'],
    [{ lanes: 2, interpolate: 3, decimate: 2 }, 'a rate change by 3/2 has one lane'],
    [{ decimate: 4, phase: 4 }, '--phase is 4, but it must be below --decimate 4'],
    [{ channels: 2, coeffSets: 2, channelSets: [0] }, 'Give one for each channel'],
    [{ coeffs: [1, 2, 3], reloadSymmetric: true }, 'tap 0 is 1 and tap 2 is 3. Use --reload.'],
    [{ unity: true, outWidth: 8 }, '--out-width is 8, but --unity makes it 16'],
  ])('and the shapes refuse %j', (values, message) => {
    expect(() => design(values)).toThrow(InputError);
    expect(() => design(values)).toThrow(message);
  });

  it('put the datasheet and its plot in Hz', async () => {
    const { run, read } = workspace();
    await run('build fir --coeffs 1,2,1 --rate 48k --interpolate 2 --no-check');
    expect(read('ip/fir/fir.md')).toContain('48 kHz in, 96 kHz out');
    expect(read('ip/fir/fir_response.svg')).toContain('Frequency (kHz)');
  });
});

describe('the scale of the output', () => {
  const coeffs = realTaps(64).split('\n').map(Number);

  it('is that of the input with --unity', async () => {
    const core = designCore(firDsp, { coeffs, coeffWidth: 18, unity: true });
    expect(core.warnings).toEqual([]);
    expect(core.streams.output.lanes[0]).toMatchObject({ width: 16, signed: true, fraction: 0 });
    const steady = times(64, () => ({ lanes: [-20000n] }));
    const [settled] = core.architecture.kernel.model(core.spec, steady).at(-1).lanes;
    expect(Math.abs(Number(settled) + 20000)).toBeLessThanOrEqual(1);
  });

  it('comes with the level at which it saturates, and names --unity', () => {
    const { warnings } = designCore(firDsp, { coeffs, coeffWidth: 16, outWidth: 16 });
    expect(warnings).toEqual([
      expect.stringMatching(/amplitude of 0\.\d+ \(-10\d\.\d dBFS\).*--unity/),
    ]);
  });

  it('warns of lost rejection, and names a width that keeps it', () => {
    const [warning] = designCore(firDsp, { coeffs, coeffWidth: 7 }).warnings;
    const [, width] = /costs \d+\.\d dB of rejection.*--coeff-width (\d+)/.exec(warning);
    const warningsAt = (coeffWidth) => designCore(firDsp, { coeffs, coeffWidth }).warnings;
    expect(warningsAt(Number(width))).toEqual([]);
    expect(warningsAt(width - 1)).toHaveLength(1);
  });
});

describe('sim', () => {
  it('takes I and Q on two paths, and fills beats with consecutive samples', async () => {
    const iq = Int16Array.from([1, 10, 2, 20, 3, 30, 4, 40, 5, 50]);
    const { run, read } = workspace({ 'in.cs16': new Uint8Array(iq.buffer) });
    const { stderr } = await run(
      'sim fir --coeffs 1,1 --paths 2 --lanes 2 --framing packet --input in.cs16 --output y.csv',
    );
    expect(csv(read('y.csv'))).toEqual(['1,10', '3,30', '5,50', '7,70', '9,90', '5,50']);
    expect(stderr).toContain('the last was filled with 1 zero');
  });

  it('changes the set and reloads where it is told to', async () => {
    const { run, read } = workspace({ 'x.txt': '1\n'.repeat(8), 'new.txt': '50\n60\n' });
    const { status } = await run(
      'sim fir --coeffs 1,2,10,20 --coeff-sets 2 --reload --coeff-width 8 --input x.txt --output y.csv',
      ...['--change-taps', '4:new.txt', '--change-set', '2:1', '--change-set', '6:0'],
    );
    expect(status).toBe(0);
    expect(csv(read('y.csv')).map(Number)).toEqual([1, 3, 30, 30, 110, 110, 3, 3]);
  });

  it.each([
    ['--change-set 2:1', '--change-set 2:1: The core has one set of taps. Add --coeff-sets.'],
    ['--change-set 2', 'it must be like 100:1'],
    ['--reload --change-taps 2:1,2,3', 'It has 3 taps, but the filter has 2.'],
    ['--paths 3', 'The file has 2 columns, but --paths is 3'],
    ['--arch dcm --phase=-1', 'Use --arch'],
  ])('refuses %s', async (flags, message) => {
    const { run, list } = workspace({ 'x.csv': '1,2\n3,4\n5,6\n' });
    const column = flags.includes('paths') ? '' : '--column 0';
    const { stderr } = await run(
      `sim fir --coeffs 1,2 ${flags} ${column} --input x.csv --output y.csv`,
    );
    expect(stderr).toContain(message);
    expect(list()).toEqual(['x.csv']);
  });
});
