import { at } from '@tapwright/core';
import { firShiftAdd } from '@tapwright/fir-classic';
import { firDa } from '@tapwright/fir-da';
import { firOms, firTable } from '@tapwright/mult-memory';
import { biquadDa, biquadDcm, biquadTable, firDcm, firRns } from '@tapwright/stored-logic';
import { contender, contest } from './contest.js';
import { LOWPASS_32, parametersOf } from './filters.js';
import { inferredBiquad } from './inferred.js';
import type { Section } from './report.js';

const lowpass = parametersOf(LOWPASS_32);
const fourTaps = { coeffs: [23, -87, 113, -5], width: 8, unsigned: true };

const FULL_RATE = {
  '4 taps, 8 bits': fourTaps,
  '4 taps, 8 bits, `ice40`': { ...fourTaps, target: 'ice40' },
  'lowpass-32, 4 bits': { ...lowpass, width: 4 },
  'lowpass-32': lowpass,
};

const FOLDED = Object.fromEntries(
  [4, 8, 16].map((clocksPerSample) => [clocksPerSample, { ...lowpass, clocksPerSample }]),
);

const { coeffs: butterworth } = at(biquadDa.presets, 0).parameters;

const RECURSIVE = {
  'First order, 2 bits': at(biquadTable.presets, 0).parameters,
  ...Object.fromEntries(
    [1, 6, 24, 80].map((clocksPerSample) => [
      `Sixth order, at ${clocksPerSample}`,
      { coeffs: butterworth, clocksPerSample },
    ]),
  ),
};

export const storedLogic: Section = async ({ pool }) => [
  '## Filters from tables',
  'LUTs / flip-flops / block RAMs, with default options, on `xc7` unless stated. At one sample a clock:',
  await contest(
    'Filter',
    FULL_RATE,
    [firShiftAdd, firDa, firTable, firOms, firDcm, firRns].map((each) => contender(each)),
    pool,
  ),
  'lowpass-32 with clocks to spare. A filter that can be reloaded makes no use of symmetry.',
  await contest(
    'Clocks a sample',
    FOLDED,
    [
      contender(firDa),
      contender(firDcm),
      contender(firDcm, { reload: true }, '`dcm --reload`'),
      contender(firDcm, { reload: true, pingPong: false }, 'With `--no-ping-pong`'),
    ],
    pool,
  ),
  'IIR filters: the preset `table-first-order`, and a Butterworth low-pass on 16 bits. The operators are five ' +
    'multipliers in each section, on the same words, and never share them.',
  await contest(
    'Filter, at clocks a sample',
    RECURSIVE,
    [
      {
        title: '`*` in LUTs',
        architecture: inferredBiquad,
        options: { clocksPerSample: 1 },
        withoutDsps: true,
      },
      ...[biquadDa, biquadDcm, biquadTable].map((each) => contender(each)),
    ],
    pool,
  ),
];
