import { countParts, designCore } from '@tapwright/core';
import plugin from '../src/index.js';

export const PIXELS = { width: 8, unsigned: true };
export const STAGES = ['split-lift', 'reduced', 'mux-da', 'zero-pad', 'systolic'];

export function design(name, parameters, kernel = 'dtcwt') {
  const architecture = plugin.architectures.find(
    (each) => each.name === name && each.kernel.name === kernel,
  );
  return designCore(architecture, parameters);
}

export const countsOf = (core, titled = /^Filters/) =>
  countParts(core.circuit, ({ role, title }) => role === 'datapath' && titled.test(title));

export const factOf = (core, wanted) => core.facts.find(({ label }) => label === wanted).value;
