import { times } from '@tapwright/core';
import type { Random, Values } from '@tapwright/core';
import type { StageChoice } from './parameters.js';

function randomFilter(random: Random): StageChoice {
  const parameters = {
    coeffs: times(random.integer(1, 7), () => random.integer(-20, 20) || 1),
    decimate: random.pick([undefined, undefined, 2, 3]),
    interpolate: random.pick([undefined, undefined, 2, 3]),
    drop: random.integer(0, 2),
  };
  return {
    kernel: 'fir',
    arch: random.pick(['dsp', 'da', 'shift-add']),
    parameters,
    fifo: random.pick([undefined, undefined, 1, 5]),
  };
}

function andBack(kernel: string, arch: string, parameters: Values): StageChoice[] {
  return [parameters, { inverse: true }].map((each) => ({ kernel, arch, parameters: each }));
}

/** Filters at changing rates, or a wavelet and its inverse. */
export function randomStages(random: Random): StageChoice[] {
  const width = random.integer(3, 8);
  if (random.chance(0.3)) {
    const length = random.pick([undefined, random.integer(5, 20)]);
    return andBack('dwt', 'lifting', {
      wavelet: random.pick(['5/3', '9/7']),
      levels: random.integer(1, 2),
      length,
      width,
    });
  }
  const { parameters, ...first } = randomFilter(random);
  const channels = random.pick([undefined, undefined, 2, 3]);
  return [
    { ...first, fifo: undefined, parameters: { ...parameters, width, channels } },
    ...times(random.integer(1, 2), () => randomFilter(random)),
  ];
}
