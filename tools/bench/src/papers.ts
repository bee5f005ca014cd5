import { countParts, designCore, groupBy, listed, plural } from '@tapwright/core';
import type {
  Architecture,
  Claims,
  Core,
  Fact,
  Paper,
  Plugin,
  Preset,
  Resources,
} from '@tapwright/core';
import { table } from './report.js';

/** A plugin, with the Yosys figures of its presets as its tests hold them. */
export interface MeasuredPlugin {
  readonly folder: string;
  readonly plugin: Plugin;
  readonly budgets: Readonly<Record<string, Resources>>;
}

interface Entry extends MeasuredPlugin {
  readonly architecture: Architecture;
  readonly preset: Preset;
  readonly paper: Paper;
}

/** The figures that papers count and that a circuit has too, by the labels that the presets give them. */
const COUNTS: Readonly<Record<string, (core: Core) => number | undefined>> = {
  Multipliers: ({ circuit }) => countParts(circuit).multipliers,
  Adders: ({ circuit }) => countParts(circuit).adders,
  Registers: ({ circuit }) => countParts(circuit).registers,
  Tables: ({ circuit }) => countParts(circuit).tables,
  'Table bits': ({ circuit }) => countParts(circuit).tableBits,
  'Table words': ({ circuit }) => countParts(circuit).tableWords + countParts(circuit).memoryWords,
  Writes: ({ claims }) => claims.writesPerBlock,
};

const INTRODUCTION = [
  '# Papers',
  'Each paper has presets that build its designs: `tapwright build KERNEL --preset NAME`. This page sets the figures ' +
    'that they quote beside ours. `npm run update:papers` writes it from the presets and their Yosys budgets.',
  'Ours are of the whole core, handshake included, for AMD 7 series, [counted as `build` does]' +
    '(verification.md#how-resources-are-counted). They take an input on every clock, unless a rate is given. Most papers measured other devices, and often other word ' +
    'lengths, so only their counts of parts compare directly. We count those in the datapath before synthesis, with ' +
    'its pipeline registers, and with the adders that constants are made of. The README of each plugin says which designs lose on ' +
    "today's FPGAs, and where a paper needed correcting.",
];

/** Figures from one source name it once, after the last of them. */
function published(facts: readonly Fact[]): string {
  const parts = facts.map(({ label, value }) => {
    const [, figure = value, source = ''] = /^(.*?) \((.*)\)$/.exec(value) ?? [];
    return { text: `${label}: ${figure}`, source: source.startsWith('counted') ? '' : source };
  });
  return [...groupBy(parts, ({ source }) => source)]
    .map(([source, alike]) => alike.map(({ text }) => text).join('; ') + (source && ` (${source})`))
    .join('; ');
}

/** Nothing, for a core that takes an input on every clock. */
function rateOf({ clocksPerSample, frameGapClocks = 0 }: Claims): string[] {
  return [
    ...(clocksPerSample > 1 ? [`${clocksPerSample} clocks an input`] : []),
    ...(frameGapClocks > 0 ? [`${plural(frameGapClocks, 'clock')} between frames`] : []),
  ];
}

function ours({ architecture, preset, budgets }: Entry): string {
  const core = designCore(architecture, { preset: preset.name });
  const resources = budgets[`${architecture.kernel.name}/${architecture.name}/${preset.name}`];
  if (!resources) throw new Error(`${preset.name} has no budget. Run npm run update:budgets.`);
  const { luts, flipFlops, dsps, blockRams } = resources;
  const counted = (preset.published ?? []).flatMap(({ label }) => {
    const count = COUNTS[label]?.(core);
    return count === undefined ? [] : `${label}: ${count}`;
  });
  const size = [
    plural(luts, 'LUT'),
    plural(flipFlops, 'flip-flop'),
    ...(dsps > 0 ? [plural(dsps, 'DSP')] : []),
    ...(blockRams > 0 ? [plural(blockRams, 'block RAM')] : []),
    ...rateOf(core.claims),
  ];
  return [...counted, size.join(', ')].join('; ');
}

function section(entries: readonly Entry[]): string[] {
  const [{ paper, folder }] = entries as [Entry];
  const kernels = [...groupBy(entries, ({ architecture }) => architecture.kernel.name)].map(
    ([kernel, alike]) => {
      const names = [...new Set(alike.map(({ architecture }) => `\`${architecture.name}\``))];
      return `\`${kernel}\` by ${listed(names, 'and')}`;
    },
  );
  const rows = entries.flatMap((entry) => {
    const { architecture, preset } = entry;
    return preset.published
      ? [
          [
            `\`${preset.name}\``,
            `\`${architecture.name}\``,
            published(preset.published),
            ours(entry),
          ],
        ]
      : [];
  });
  return [
    `## ${paper.title}`,
    `By ${paper.authors}${paper.year ? ` (${paper.year})` : ''}, in [${folder}](../plugins/${folder}): ${kernels.join('; ')}.`,
    table(['Preset', 'Architecture', 'Published', 'Ours'], rows, 'left'),
  ];
}

/** The Markdown of docs/papers.md. */
export function papersPage(plugins: readonly MeasuredPlugin[]): string {
  const entries = plugins.flatMap((measured) =>
    measured.plugin.architectures.flatMap((architecture) =>
      architecture.presets.flatMap((preset) =>
        preset.paper ? { ...measured, architecture, preset, paper: preset.paper } : [],
      ),
    ),
  );
  const papers = [...groupBy(entries, ({ paper }) => paper.title).values()];
  return [...INTRODUCTION, ...papers.flatMap(section)].join('\n\n');
}
