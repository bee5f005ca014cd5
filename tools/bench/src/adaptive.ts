import { areaOf, at, designCore } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import { build } from '@tapwright/flow';
import { lmsDa1, lmsMult, lmsType1, lmsType2 } from '@tapwright/lms-da';
import { contender, figuresOf, sizeOf } from './contest.js';
import { table } from './report.js';
import type { Section } from './report.js';

const PAPER_WORDS = { width: 8, weightWidth: 8, guardBits: 0, muShift: 1, overflow: 'wrap' };

const PROBLEMS: readonly (readonly [title: string, problem: Values])[] = [
  ['16 taps, 8 bits', { ...PAPER_WORDS, taps: 16 }],
  ['32 taps, 8 bits', { ...PAPER_WORDS, taps: 32 }],
  ['16 taps, 12 bits', { taps: 16, width: 12 }],
];

const ARITHMETIC: readonly (readonly [title: string, problem: Values])[] = [
  ["The paper's: 8 bits, step 1/16, truncated", { ...PAPER_WORDS, muShift: 4, round: 'floor' }],
  ['The same, rounded', { ...PAPER_WORDS, muShift: 4 }],
  ['The presets: rounded, step 1/2', PAPER_WORDS],
  ['The defaults for 8 bits', { width: 8 }],
  ['The defaults for 12 bits', { width: 12 }],
  ['The defaults for 16 bits', { width: 16 }],
];

export const adaptive: Section = async ({ pool }) => {
  const areas = PROBLEMS.flatMap(([problemTitle, problem]) => {
    const { clocksPerSample } = designCore(lmsType2, problem).claims;
    return [
      contender(lmsType1),
      contender(lmsType1, { oneTable: true }, '`type1 --one-table`'),
      contender(lmsType2),
      contender(lmsDa1, { coding: 'tc' }, '`da1 --coding tc`'),
      contender(lmsDa1, { coding: 'obc' }, '`da1 --coding obc`'),
      contender(lmsMult, { clocksPerSample }, '`mult` at that rate'),
    ].map(async (each, index) => {
      const resources = (await figuresOf(each, problem, pool))?.resources;
      if (!resources) throw new Error(`${each.title} refuses its problem.`);
      const { claims } = designCore(each.architecture, { ...problem, ...each.options });
      return [
        index === 0 ? problemTitle : '',
        each.title,
        sizeOf(resources),
        areaOf(resources),
        claims.clocksPerSample,
        resources.logicDepth.luts,
      ];
    });
  });
  const learning = ARITHMETIC.map(async ([title, problem]) => {
    const { measurements } = await build(designCore(lmsType2, problem), { check: 'hdl' }, {});
    const facts = measurements.trial?.facts ?? [];
    return [title, at(facts, 1).value, facts[2]?.value ?? ''];
  });
  return [
    '## Adaptive filters',
    "Whole cores of [lms-da](../plugins/lms-da) on `xc7`, in units of 4 taps. The 8-bit ones have the paper's words, and the 12-bit ones the defaults. `mult` may take the clocks of `type2`. Size is LUTs / flip-flops, area counts a DSP as 100 LUTs, and depth is the LUTs on the longest path.",
    table(
      ['Filter', 'Architecture', 'Size', 'Area', 'Clocks a sample', 'Depth'],
      await Promise.all(areas),
    ),
    "How 16 taps learn the paper's band-pass, in the trial of the datasheet. All architectures give the same.",
    table(['Arithmetic', 'Final error', 'Within 3 dB of that'], await Promise.all(learning)),
  ];
};
