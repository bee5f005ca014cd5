import { areaOf, designCore } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import {
  dtcwt2dReduced,
  dtcwt2dSplitLift,
  dtcwt2dSystolic,
  dtcwtMuxDa,
  dtcwtReduced,
  dtcwtSplitLift,
  dtcwtSystolic,
  dtcwtZeroPad,
} from '@tapwright/dtcwt';
import { contender, figuresOf, sizeOf } from './contest.js';
import type { Contender } from './contest.js';
import { table } from './report.js';
import type { Section } from './report.js';

const PIXELS = { width: 8, unsigned: true };
/** Each sample gives a low and a high word at level 1. */
const OUTPUTS_PER_SAMPLE = 2;

export const dualTrees: Section = async ({ pool }) => {
  const compared = async (problem: Values, contenders: readonly Contender[]): Promise<string> => {
    const rows = contenders.map(async (each) => {
      const resources = (await figuresOf(each, problem, pool))?.resources;
      if (!resources) throw new Error(`${each.title} refuses its problem.`);
      const { clocksPerSample } = designCore(each.architecture, {
        ...problem,
        ...each.options,
      }).claims;
      const area = areaOf(resources);
      return [
        each.title,
        sizeOf(resources),
        area,
        clocksPerSample,
        Math.round((area * clocksPerSample) / OUTPUTS_PER_SAMPLE),
      ];
    });
    return table(
      ['Stage', 'Size', 'Area', 'Clocks a sample', 'Area per output per clock'],
      await Promise.all(rows),
    );
  };
  const stages = [
    contender(dtcwtSplitLift),
    contender(dtcwtZeroPad),
    contender(dtcwtReduced),
    contender(dtcwtReduced, { form: 'direct' }, '`reduced --form direct`'),
    contender(dtcwtSystolic),
    contender(dtcwtMuxDa),
    contender(dtcwtSystolic, { element: 'mux-da' }, '`systolic --element mux-da`'),
  ];
  const [first, deep, images] = await Promise.all([
    compared({ ...PIXELS, biort: 'farras', length: 256 }, stages),
    compared({ ...PIXELS, levels: 3, length: 256 }, [
      ...stages.slice(0, -1).toSpliced(3, 1),
      contender(dtcwtSplitLift, { factorisation: 'paper' }, '`split-lift --factorisation paper`'),
    ]),
    compared({ ...PIXELS, levels: 2, size: '256x256' }, [
      contender(dtcwt2dSplitLift),
      contender(dtcwt2dReduced),
      contender(dtcwt2dSystolic),
    ]),
  ]);
  return [
    '## Dual-tree transforms',
    'Whole cores of [dtcwt](../plugins/dtcwt) on `xc7`, on 8-bit samples at the default precision. Size is LUTs / flip-flops / block RAMs, and area counts a DSP or a block RAM as 100 LUTs. The last column divides it by two outputs a sample, at the rate in the one before. One level of the Farras set, on frames of 256:',
    first,
    "Three levels of the package's default filters:",
    deep,
    'Two levels of those on images of 256 x 256:',
    images,
  ];
};
