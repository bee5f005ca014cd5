import { firDsp, firShiftAdd } from '@tapwright/fir-classic';
import { firDa } from '@tapwright/fir-da';
import { firDcm } from '@tapwright/stored-logic';
import { contender, contest } from './contest.js';
import { FILTERS, LOWPASS_32, parametersOf } from './filters.js';
import type { Filter } from './filters.js';
import type { Section } from './report.js';

export const multirate: Section = async ({ pool }) => {
  const lowpass = parametersOf(LOWPASS_32);
  const halfBand = parametersOf(FILTERS.find(({ name }) => name === 'halfband-47') as Filter);
  const reloadable = { ...lowpass, reload: true, coeffWidth: 16 };
  const twoSets = {
    ...lowpass,
    coeffs: [...LOWPASS_32.taps, ...LOWPASS_32.taps.map((tap) => Math.round(tap * 0.7))],
    coeffSets: 2,
  };
  const rates = {
    'lowpass-32': lowpass,
    'Decimating by 4': { ...lowpass, decimate: 4 },
    'Interpolating by 4': { ...lowpass, interpolate: 4 },
    'By 3/2, at 4 clocks an input': { ...lowpass, interpolate: 3, decimate: 2, clocksPerSample: 4 },
    '8 channels': { ...lowpass, channels: 8 },
    '8 channels, decimating by 4': { ...lowpass, channels: 8, decimate: 4 },
    'halfband-47, decimating by 2': { ...halfBand, decimate: 2 },
    'halfband-47, interpolating by 2': { ...halfBand, interpolate: 2 },
  };
  const changes = {
    'Two symmetric sets, 4 clocks': { ...twoSets, clocksPerSample: 4 },
    'Reload, 1 clock': reloadable,
    'Reload, 16 clocks': { ...reloadable, clocksPerSample: 16 },
  };
  const [byRate, byChange] = await Promise.all([
    contest(
      'Filter',
      rates,
      [firShiftAdd, firDa, firDsp].map((each) => contender(each)),
      pool,
    ),
    contest(
      'Taps',
      changes,
      [firDa, firDsp, firDcm].map((each) => contender(each)),
      pool,
    ),
  ]);
  return [
    '## Rates, channels and changing taps',
    'Whole cores on `xc7`, in LUTs / flip-flops / block RAMs. Unless it says otherwise, each takes an input or gives an output on every clock.',
    byRate,
    'The same 32 taps of 16 bits, if they can change:',
    byChange,
  ];
};
