import { areaOf, countParts, designCore, times } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import { fir2dMult, fir2dMuxDa } from '@tapwright/fir2d-da';
import type { YosysPool } from '@tapwright/synth/node';
import { contender, figuresOf, sizeOf } from './contest.js';
import type { Contender, Figures } from './contest.js';
import { table } from './report.js';
import type { Section } from './report.js';

const BINOMIAL = [1, 4, 6, 4, 1];
const GAUSSIAN = BINOMIAL.map((scale) => BINOMIAL.map((weight) => scale * weight));
const FULL_HD = { width: 8, unsigned: true, size: '1920x1080', coeffs: GAUSSIAN };
const RELOADABLE = { reload: true, coeffWidth: 8 };
const AS_IN_PAPER = { clocksPerSample: 8, groupSize: 4, segment: 8, bankRegisters: false };

const muxDa = (flags: string, options?: Values): Contender =>
  contender(fir2dMuxDa, options, `\`mux-da${flags && ` ${flags}`}\``);
const mult = (flags: string, options?: Values): Contender =>
  contender(fir2dMult, options, `\`mult${flags && ` ${flags}`}\``);
const MULT_IN_LOGIC = { ...mult(''), title: '`mult`, without DSP blocks', withoutDsps: true };

/** The first matrix of a reloadable core hardly bears on its size. */
function blockFilter(side: number, lanes: number, width: number): Values {
  const coeffs = times(side, () => times(side, () => 1));
  return { ...RELOADABLE, coeffs, lanes, width, unsigned: true, size: '512x512', border: 'stream' };
}

async function measured(
  each: Contender,
  problem: Values,
  pool: YosysPool,
): Promise<Figures['resources']> {
  const figures = await figuresOf(each, problem, pool);
  if (!figures) throw new Error(`${each.title} refuses its problem.`);
  return figures.resources;
}

async function compared(
  problem: Values,
  contenders: readonly Contender[],
  pool: YosysPool,
): Promise<string> {
  const rows = contenders.map(async (each) => {
    const resources = await measured(each, problem, pool);
    const { claims, streams } = designCore(each.architecture, { ...problem, ...each.options });
    const { clocksPerSample } = claims;
    const { logicDepth } = resources;
    return [
      each.title,
      sizeOf(resources),
      `${logicDepth.luts} + ${logicDepth.carries}`,
      clocksPerSample,
      Math.round((areaOf(resources) * clocksPerSample) / streams.input.lanes.length),
    ];
  });
  const heading = ['Core', 'Size', 'Depth', 'Clocks a beat', 'Area per pixel per clock'];
  return table(heading, await Promise.all(rows));
}

async function sharingLevels(pool: YosysPool): Promise<string> {
  const problem = { ...blockFilter(8, 8, 4), ...AS_IN_PAPER };
  const rows = ['none', 'banks', 'terms'].map(async (sharing) => {
    const { circuit } = designCore(fir2dMuxDa, { ...problem, sharing });
    const { adders } = countParts(circuit, ({ title }) => title === 'Sum banks');
    const resources = await measured(muxDa('', { sharing }), problem, pool);
    return [`\`${sharing}\``, adders, sizeOf(resources)];
  });
  return table(['`--sharing`', 'Bank adders', 'Size'], await Promise.all(rows));
}

export const imageFilters: Section = async ({ pool }) => {
  const [reloadable, fixed, paper, sharing] = await Promise.all([
    compared(
      { ...FULL_HD, ...RELOADABLE },
      [
        mult(''),
        MULT_IN_LOGIC,
        muxDa(''),
        muxDa('--clocks-per-sample 2', { clocksPerSample: 2 }),
        muxDa('--clocks-per-sample 8', { clocksPerSample: 8 }),
        muxDa('--clocks-per-sample 8 --group-size 4', { clocksPerSample: 8, groupSize: 4 }),
      ],
      pool,
    ),
    compared(
      FULL_HD,
      [
        mult(''),
        mult('--multiplier shift-add', { multiplier: 'shift-add' }),
        mult('--multiplier shift-add --separable', { multiplier: 'shift-add', separable: true }),
        muxDa(''),
      ],
      pool,
    ),
    compared(
      blockFilter(4, 4, 8),
      [
        contender(
          fir2dMuxDa,
          { ...AS_IN_PAPER, adder: 'cla4' },
          "The paper's, with `--adder cla4`",
        ),
        contender(fir2dMuxDa, AS_IN_PAPER, "The paper's, on carry chains"),
        contender(
          fir2dMuxDa,
          { ...AS_IN_PAPER, bankRegisters: true },
          'The same with bank registers',
        ),
        muxDa('--clocks-per-sample 8', { clocksPerSample: 8 }),
        muxDa(''),
        MULT_IN_LOGIC,
        mult(''),
      ],
      pool,
    ),
    sharingLevels(pool),
  ]);
  return [
    '## Filters on images',
    'Whole cores of [fir2d-da](../plugins/fir2d-da) on `xc7`, at full precision. Size is LUTs / flip-flops / block RAMs of 18 kbit. Depth is the LUTs and carry cells on the longest path. Area counts a DSP or a block RAM as 100 LUTs. Any 5 x 5 matrix of 8-bit coefficients, reloadable, on 1920 x 1080 frames of 8-bit pixels:',
    reloadable,
    'A fixed 5 x 5 binomial blur on the same frames:',
    fixed,
    "The paper's 4 x 4 filter on blocks of four pixels, with the same word lengths and lines of 512. Its structure is `--group-size 4 --segment 8 --no-bank-registers`, at one coefficient bit a clock:",
    paper,
    'That structure for 8 x 8 on blocks of eight 4-bit pixels, where the levels of sharing differ. Adders are counted before synthesis:',
    sharing,
  ];
};
