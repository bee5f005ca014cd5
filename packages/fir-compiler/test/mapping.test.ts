import { times } from '@tapwright/core';
import { parametersOf, readInstances } from '@tapwright/fir-compiler';
import { sourceOf } from '@tapwright/formats';
import { describe, expect, it } from 'vitest';
import { dictTcl, xmlXci } from './layouts.js';

function imported(settings, { derived, part, overrides = {}, script } = {}) {
  const all = { CoefficientVector: '3,-5,17', ...settings };
  const source = derived
    ? sourceOf('fir.xci', xmlXci('fir_0', all, derived, part))
    : sourceOf('fir.tcl', dictTcl('fir_0', all) + (script ?? ''));
  const warnings = [];
  const request = { overrides, findFile: () => undefined, warn: (text) => warnings.push(text) };
  return { ...parametersOf(readInstances(source)[0], request), warnings };
}

const period = (clocks) => ({ RateSpecification: 'Input_Sample_Period', SamplePeriod: clocks });
const decimator = (factor, taps, clocks = 1) => ({
  ...{ Filter_Type: 'Decimation', Decimation_Rate: factor, CoefficientVector: taps.join() },
  ...period(clocks),
});
const symmetric = (length) => times(length, (tap) => 1 + Math.min(tap, length - 1 - tap));

it("has Vivado's defaults: no reset, no back-pressure, and a FIFO", () => {
  expect(imported({})).toMatchObject({
    ...{
      name: 'fir_0',
      width: 16,
      unsigned: false,
      coeffWidth: 16,
      outWidth: 21,
      overflow: 'wrap',
    },
    ...{ reset: false, interface: 'free', inputFifo: 16, rate: 1000, clock: 300e6, warnings: [] },
  });
});

describe('taps', () => {
  const reals = { CoefficientVector: '0.3125, -0.3125 0.4375,0.1', Coefficient_Width: 6 };
  const doubles = Buffer.from(Float64Array.from([0.25, -0.125]).buffer).toString('hex');

  it.each([
    [{ ...reals, Quantization: 'Quantize_Only', Coefficient_Fractional_Bits: 3 }, [2, -2, 3, 1], 3],
    [{ ...reals, Quantization: 'Quantize_Only', BestPrecision: true }, [20, -20, 28, 6], 6],
    [{ ...reals, Quantization: 'Maximize_Dynamic_Range' }, [22, -22, 31, 7], 6],
    [{ CoefficientVector: `binary:${doubles}`, Coefficient_Fractional_Bits: 4 }, [4, -2], 4],
    [{ Filter_Type: 'Interpolated', Zero_Pack_Factor: 3 }, [3, 0, 0, -5, 0, 0, 17], 0],
    [{ Zero_Pack_Factor: 3 }, [3, -5, 17], 0],
  ])('follow %j', (settings, taps, coeffFrac) => {
    expect(imported(settings)).toMatchObject({ coeffs: taps.map(BigInt), coeffFrac });
  });

  it('warn of ties, and of a binary point that is left open', () => {
    expect(imported({ ...reals, Coefficient_Fractional_Bits: 3 }).warnings).toEqual([
      expect.stringContaining('3 taps lie exactly halfway'),
    ]);
    expect(imported(reals).warnings).toEqual([expect.stringContaining('as fit: 6')]);
  });
});

it.each([
  [{ CoefficientVector: '4,4,4,4' }, 20],
  [{ CoefficientVector: '4,4,4,5' }, 21],
  [{ CoefficientVector: '1,7,2,1', Filter_Type: 'Interpolation', Interpolation_Rate: 2 }, 19],
  [{ CoefficientVector: '1,1,9,9', Coefficient_Sets: 2 }, 21],
  [{ Data_Sign: 'Unsigned' }, 22],
  [{ Coefficient_Reload: true }, 34],
])('the full width of %j is %i', (settings, outWidth) => {
  expect(imported(settings).outWidth).toBe(outWidth);
});

it('keeps the top bits of the full width, whatever flags make that', () => {
  const rounding = { Output_Rounding_Mode: 'convergent_rounding_to_odd', Output_Width: 16 };
  expect(imported(rounding)).toMatchObject({ drop: 5, round: 'half-odd', outWidth: 16 });
  expect(imported(rounding, { overrides: { width: 18 } })).toMatchObject({ drop: 7, width: 18 });
});

it.each([
  [{ ...period(0.25), Sample_Frequency: 7 }, { lanes: 4 }],
  [{ ...period(12.5), Decimation_Rate: 3 }, { clocksPerSample: 12 }],
  [{ ...decimator(8, [1, 2]), RateSpecification: 'Output_Sample_Period' }, { lanes: 8 }],
  [
    { Sample_Frequency: 61.44, Clock_Frequency: 245.76, SamplePeriod: 9 },
    { rate: 61.44e6, clock: 245.76e6 },
  ],
])('takes the rate of %j from the fields that count', (settings, expected) => {
  const { lanes, clocksPerSample, rate, clock } = imported(settings);
  expect({ lanes, clocksPerSample, rate, clock }).toEqual(expected);
});

describe('the decimation phase', () => {
  const halfBand = [2, 0, -9, 0, 39, 64, 39, 0, -9, 0, 2];

  it.each([
    ['unsymmetric taps', decimator(4, [1, 2, 3]), undefined, 3, false],
    [
      'a structure that is forced',
      { ...decimator(4, symmetric(9)), Coefficient_Structure: 'Non_Symmetric' },
      undefined,
      3,
      false,
    ],
    [
      'the lines of an .xci',
      decimator(4, symmetric(9)),
      { C_SYMMETRY: 1, C_COEF_FILE_LINES: 8 },
      0,
      false,
    ],
    ['estimated lines', decimator(20, symmetric(11)), undefined, 5, true],
    ['the half-band on record', decimator(2, halfBand), undefined, -1, false],
    ['another half-band', decimator(2, halfBand, 8), undefined, 1, true],
  ])('of %s', (_, settings, derived, phase, isDoubtful) => {
    const { warnings, notes, ...parameters } = imported(settings, { derived });
    expect(parameters.phase).toBe(phase);
    expect([warnings.length > 0, notes.includes('correct it with --phase')]).toEqual([
      isDoubtful,
      isDoubtful,
    ]);
  });
});

it.each([
  [{ Has_ACLKEN: true }, { interface: 'enable' }],
  [
    { Has_ACLKEN: true, M_DATA_Has_TREADY: true },
    { interface: 'axis', clockEnable: true },
  ],
  [
    { Has_ARESETn: true, Reset_Data_Vector: false },
    { reset: true, dataValid: true },
  ],
  [{ Number_Channels: 40 }, { channelId: 'none', inputFifo: 40 }],
  [
    {
      Number_Channels: 2,
      S_DATA_Has_TUSER: 'User_and_Chan_ID_Field',
      M_DATA_Has_TUSER: 'User_Field',
      DATA_TUSER_Width: 3,
    },
    { channelId: 'input', userWidth: 3 },
  ],
  [
    {
      Number_Channels: 2,
      Coefficient_Sets: 3,
      S_CONFIG_Method: 'By_Channel',
      DATA_Has_TLAST: 'Vector_Framing',
    },
    { coeffSets: 3, channelSets: [0, 0], framing: 'vector' },
  ],
  [
    { CoefficientVector: '1,2,1,3,4,3', Coefficient_Sets: 2, Coefficient_Reload: true },
    { reloadSymmetric: true, reloadSetFirst: true },
  ],
])('has the ports of %j', (settings, expected) => {
  expect(imported(settings)).toMatchObject(expected);
});

it('follows a 7 series part, and leaves the target open for any other', () => {
  const targetFor = (DEVICE) => imported({}, { derived: {}, part: { DEVICE } }).target;
  expect([targetFor('xc7z020'), targetFor('xczu9eg')]).toEqual(['xc7', undefined]);
});

it.each([
  [{ Filter_Type: 'Hilbert' }, 'Filter_Type is "Hilbert", but only'],
  [{ Channel_Sequence: 'Advanced' }, 'Channel_Sequence is "Advanced"'],
  [{ Quantization: 'Normalize_to_Centre_Coefficient' }, 'Quantization is'],
  [{ Coefficient_Reload: true, Num_Reload_Slots: 2 }, 'Num_Reload_Slots is "2"'],
  [{ Coefficient_Sets: 3, S_CONFIG_Sync_Mode: 'On_Packet' }, 'S_CONFIG_Sync_Mode is'],
  [{ Has_ARESETn: true, Reset_Data_Vector: false, Blank_Output: true }, 'Blank_Output is'],
  [{ Warp_Factor: 9 }, '"warp_factor" is no setting that this release knows'],
  [{ CoefficientVector: '1,,2' }, 'CoefficientVector has an empty place'],
  [{ CoefficientVector: '1,x2' }, 'has "x2", which is no number'],
  [{ Coefficient_Width: 5 }, 'Tap 2 is 17, which does not fit 5 signed bits'],
  [{ Coefficient_Sets: 2 }, '3 taps make no 2 sets'],
  [{ Data_Width: 'wide' }, 'Data_Width is "wide", but it must be a whole number'],
  [{ Output_Rounding_Mode: 'Truncate_LSBs' }, 'Output_Width is not set. Give it with --out-width.'],
  [{ Filter_Type: 'Interpolation', Interpolation_Rate: 5, ...period(2.5) }, 'but ours needs 3'],
])('refuses %j', (settings, message) => {
  expect(() => imported(settings)).toThrow(message);
});

it('refuses a computed setting by name, until its flag supplies it', () => {
  const script = '\nset_property CONFIG.Data_Width [expr 8 * $bytes] [get_ips fir_0]\n';
  expect(() => imported({}, { script })).toThrow(/Line \d+: Data_Width is computed by .*--width/);
  expect(imported({}, { script, overrides: { width: 8 } }).width).toBe(8);
});

it('gives real taps a binary point, where they replace integer ones', () => {
  const settings = { Quantization: 'Integer_Coefficients', Coefficient_Fractional_Bits: 0 };
  expect(imported(settings, { overrides: { coeffs: [0.25, 0.75] } })).toMatchObject({
    coeffs: [8192n, 24576n],
    warnings: [expect.stringContaining('as fit: 15')],
  });
});

it('keeps the meaning of each flag for reloads, and widens the output for both', () => {
  const after = (overrides) => imported({ CoefficientVector: '1,2,1' }, { overrides });
  expect(after({ reload: true })).not.toHaveProperty('reloadSymmetric');
  expect([after({ reload: true }).outWidth, after({ reloadSymmetric: true }).outWidth]).toEqual([
    34, 34,
  ]);
});

it("warns if a script's width at full precision is not that of its taps", () => {
  expect(imported({ Output_Width: 21 }).warnings).toEqual([]);
  expect(imported({ Output_Width: 32 })).toMatchObject({
    outWidth: 21,
    warnings: [expect.stringContaining('Output_Width is 32, but full precision takes 21')],
  });
});
