import { designCore } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import { dwtEic, dwtLattice, dwtPeRpa, dwtPipe2, dwtRpa } from '@tapwright/dwt-schedulers';
import { dwtLifting } from '@tapwright/lifting';
import { contender, figuresOf, sizeOf } from './contest.js';
import type { Contender } from './contest.js';
import { table } from './report.js';
import type { Section } from './report.js';

const LENGTH = 1024;
const DEPTHS = [1, 3, 6];

export const dwtSchedulers: Section = async ({ pool }) => {
  /** A row for each contender, and a column for each depth. */
  const byDepth = async (problem: Values, contenders: readonly Contender[]): Promise<string> => {
    const rows = contenders.map(async (each) => {
      const problems = DEPTHS.map((levels) => ({ ...problem, width: 12, levels }));
      const figures = await Promise.all(problems.map((own) => figuresOf(each, own, pool)));
      const claims = problems.map(
        (own) => designCore(each.architecture, { ...own, ...each.options }).claims,
      );
      const distinct = (values: readonly number[]): string => [...new Set(values)].join(', ');
      return [
        each.title,
        distinct(claims.map(({ clocksPerSample }) => clocksPerSample)),
        ...(problem.length
          ? [distinct(claims.map(({ frameGapClocks = 0 }) => frameGapClocks))]
          : []),
        ...figures.map((own) => (own ? sizeOf(own.resources) : '')),
      ];
    });
    const depths = DEPTHS.map((levels) => `J = ${levels}`);
    return table(
      ['Core', 'Clocks', ...(problem.length ? ['Gap'] : []), ...depths],
      await Promise.all(rows),
    );
  };

  const [endless, periodic, mirrored] = await Promise.all([
    byDepth({ wavelet: 'db4' }, [
      contender(dwtLifting),
      contender(dwtLattice),
      contender(dwtLattice, { stages: 0 }, '`lattice --stages 0`'),
      contender(dwtLattice, { storage: 'shift' }, '`lattice --storage shift`'),
      contender(dwtLattice, { storage: 'lifetime' }, '`lattice --storage lifetime`'),
      contender(dwtLattice, { inverse: true }, '`lattice --inverse`'),
      contender(dwtRpa),
      contender(dwtRpa, { form: 'parallel' }, '`rpa --form parallel`'),
      contender(dwtRpa, { form: 'systolic' }, '`rpa --form systolic`'),
    ]),
    byDepth({ wavelet: 'db4', length: LENGTH }, [
      contender(dwtPipe2),
      contender(dwtPipe2, { mapping: 'per-level' }, '`pipe2 --mapping per-level`'),
      contender(dwtPeRpa),
    ]),
    byDepth({ wavelet: '9/7', length: LENGTH }, [
      contender(dwtLifting),
      contender(dwtEic),
      contender(dwtEic, { lanes: 1 }, '`eic --lanes 1`'),
    ]),
  ]);
  const units = await Promise.all(
    [
      contender(dwtPipe2, { multiplier: 'dsp' }, 'Inferred, in DSP blocks'),
      { ...contender(dwtPipe2, { multiplier: 'dsp' }, 'Inferred, in LUTs'), withoutDsps: true },
      contender(dwtPipe2, { multiplier: 'network' }, 'Compressor networks'),
    ].map(async (each) => {
      const figures = await figuresOf(each, { preset: 'pipe2-network' }, pool);
      return [each.title, figures ? sizeOf(figures.resources) : ''];
    }),
  );
  return [
    '## Wavelet schedulers',
    'LUTs / flip-flops / block RAMs for [dwt-schedulers](../plugins/dwt-schedulers) on `xc7`, on 12-bit samples at the default precision, for J levels. Clocks are for each sample, and the gap is the clocks between frames. db4 on an endless stream:',
    endless,
    `db4 on periodic frames of ${LENGTH}:`,
    periodic,
    `The 9/7 on mirrored frames of ${LENGTH}:`,
    mirrored,
    'The products of the preset `pipe2-network`:',
    table(['Multipliers', 'Size'], units),
  ];
};
