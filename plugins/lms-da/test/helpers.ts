import { designCore } from '@tapwright/core';
import { lmsDa1, lmsMult, lmsType1, lmsType2 } from '../src/index.js';

const FORMS = {
  type1: [lmsType1, {}],
  'type1 with one table': [lmsType1, { oneTable: true }],
  type2: [lmsType2, {}],
  'da1 tc': [lmsDa1, { coding: 'tc' }],
  'da1 obc': [lmsDa1, { coding: 'obc' }],
  mult: [lmsMult, {}],
  'mult, pipelined': [lmsMult, { clocksPerSample: 7 }],
  'mult, folded': [lmsMult, { clocksPerSample: 12 }],
};

export const forms = Object.keys(FORMS);

export function coreOf(form, parameters) {
  const [architecture, options] = FORMS[form];
  return designCore(architecture, { ...options, ...parameters });
}

export const beats = (pairs) => pairs.map((pair) => ({ lanes: pair.map(BigInt) }));
export const numbers = (outputs) => outputs.map(({ lanes }) => lanes.map(Number));

export const noise = (random, length, width) =>
  Array.from({ length }, () =>
    [0, 1].map(() => random.integer(-(2 ** (width - 1)), 2 ** (width - 1) - 1)),
  );
