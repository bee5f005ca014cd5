import { times } from '@tapwright/core';
import { firDsp, firShiftAdd } from '@tapwright/fir-classic';
import { firDa } from '@tapwright/fir-da';
import { contender, contest } from './contest.js';
import { FILTERS, LOWPASS_32, parametersOf } from './filters.js';
import type { Filter } from './filters.js';
import type { Section } from './report.js';

/** A Hamming-windowed low-pass filter of even length, for decimating by `factor`, in 16 bits. */
function decimatingTaps(length: number, factor: number): number[] {
  return times(length, (tap) => {
    const offset = Math.abs(tap - (length - 1) / 2);
    const angle = (Math.PI * offset) / factor;
    const window = 0.54 + 0.46 * Math.cos((2 * Math.PI * offset) / (length - 1));
    return Math.round((32767 * window * Math.sin(angle)) / angle);
  });
}

export const shapes: Section = async ({ pool }) => {
  const lowpass = parametersOf(LOWPASS_32);
  const folded = { ...lowpass, decimate: 4, clocksPerSample: 4 };
  const halfBand = parametersOf(FILTERS.find(({ name }) => name === 'halfband-47') as Filter);
  const problems = {
    'lowpass-32': lowpass,
    'On 2 paths': { ...lowpass, paths: 2 },
    'On 4 lanes': { ...lowpass, lanes: 4 },
    'With `--interface free --no-reset`': { ...lowpass, interface: 'free', reset: false },
    'Decimating by 4, at 4 clocks an input': folded,
    'The same on 2 paths': { ...folded, paths: 2 },
    'halfband-47, interpolating by 2 on 2 paths, an input a clock': {
      ...halfBand,
      ...{ interpolate: 2, paths: 2, clocksPerSample: 1 },
    },
    '120 taps, decimating by 8 on 8 lanes and 2 paths': {
      coeffs: decimatingTaps(120, 8),
      ...{ decimate: 8, lanes: 8, paths: 2 },
    },
  };
  const contenders = [firShiftAdd, firDa, firDsp].map((each) => contender(each));
  return [
    '## Paths, lanes and bare ports',
    'Whole cores on `xc7`, at full precision, in LUTs / flip-flops / block RAMs.',
    await contest('Filter', problems, contenders, pool),
    'Without a reset, Yosys packs balancing registers into shift-register LUTs, so `shift-add` and `da` trade flip-flops for LUTs.',
  ];
};
