import { areaOf, listed, plural } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import dfc, {
  reorderFbra,
  reorderRa2d,
  reorderRam,
  reorderSra,
  reorderSrl,
  reorderSsra,
} from '@tapwright/dfc';
import { chooseCore } from '@tapwright/flow';
import type { YosysPool } from '@tapwright/synth/node';
import { figuresOf, sizeOf } from './contest.js';
import type { Contender, Figures } from './contest.js';
import { table, verifiedFigures } from './report.js';
import type { Section } from './report.js';

const SRA: Contender = {
  title: '`sra`',
  architecture: reorderSra,
  options: { storage: 'registers' },
};
const SSRA: Contender = { title: '`ssra`', architecture: reorderSsra };
const SRL: Contender = { title: '`srl`', architecture: reorderSrl };
const RAM: Contender = { title: '`ram`', architecture: reorderRam, options: { inPlace: false } };
const SRA_RAM: Contender = {
  title: '`sra` in RAM',
  architecture: reorderSra,
  options: { storage: 'ram' },
};
const IN_PLACE: Contender = {
  title: '`ram` in place',
  architecture: reorderRam,
  options: { inPlace: true },
};

function contendersFor({ lanes = 1 }: Values): Contender[] {
  const moving = { title: 'Moving', architecture: lanes === 1 ? reorderFbra : reorderRa2d };
  return [moving, SSRA, SRA, SRL, RAM, SRA_RAM, IN_PLACE];
}

const SMALL: readonly Values[] = [
  { order: 'transpose:4x4' },
  { order: 'zigzag:8' },
  { order: 'transpose:8x8' },
  { order: 'transpose:4x4', lanes: 4 },
  { order: 'zigzag:8', lanes: 4 },
];
const LARGE: readonly Values[] = [
  { order: 'zigzag:48' },
  { order: 'transpose:64x64' },
  { order: 'bit-reverse:4096' },
];

function nameOf({ order, lanes }: Values): string {
  return `\`${String(order)}\`${typeof lanes === 'number' ? `, ${lanes} lanes` : ''}`;
}

function measureAll(order: Values, pool: YosysPool): Promise<(Figures | undefined)[]> {
  return Promise.all(contendersFor(order).map((contender) => figuresOf(contender, order, pool)));
}

export const reordering: Section = async ({ pool }) => {
  const cases = await Promise.all(
    [...SMALL, ...LARGE].map(async (order) => {
      const { architecture, parameters } = chooseCore(dfc.architectures, order).core;
      const chosen = await verifiedFigures(architecture, parameters, { yosys: pool.run });
      const figures = await measureAll(order, pool);
      const least = Math.min(...figures.map((each) => (each ? areaOf(each.resources) : Infinity)));
      return { order, figures, excess: areaOf(chosen.resources) / least - 1 };
    }),
  );
  const tableOf = (rows: typeof cases, cell: (figures: Figures) => string): string =>
    table(
      ['Order', ...contendersFor({}).map(({ title }) => title)],
      rows.map(({ order, figures }) => [
        nameOf(order),
        ...figures.map((each) => (each ? cell(each) : '')),
      ]),
    );
  const misses = cases
    .filter(({ excess }) => excess > 0)
    .map(({ order, excess }) => `${Math.round(100 * excess)}% larger for ${nameOf(order)}`);
  return [
    '## Reordering',
    'The architectures of [dfc](../plugins/dfc) on 16-bit words: LUTs / flip-flops / block RAMs on `xc7`, handshake ' +
      'included. "Moving" is `fbra` on one lane and `ra-2d` on several. A gap means that the order is refused.',
    tableOf(cases, ({ resources }) => sizeOf(resources)),
    `The automatic choice is the smallest in ${cases.length - misses.length} of ${plural(cases.length, 'case')}` +
      `${misses.length > 0 ? `, and ${listed(misses, 'and')}` : ''}.`,
    'Words written / bits toggled in the storage, for each block of random words:',
    tableOf(
      cases.slice(0, SMALL.length),
      ({ activity }) => `${activity?.writes} / ${activity?.toggles}`,
    ),
  ];
};
