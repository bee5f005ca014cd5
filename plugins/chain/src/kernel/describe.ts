import { describeFormat, hasInput, plural } from '@tapwright/core';
import type { Core, Description, Fact } from '@tapwright/core';
import type { ChainSpec } from './stages.js';
import { chainStreams } from './streams.js';

/** A stage's rows, so that they can stand beside the others'. */
export function labelled({ name }: Core, facts: readonly Fact[]): Fact[] {
  return facts.map(({ label, value }) => ({ label: `${name}: ${label}`, value }));
}

function describeRate(spec: ChainSpec): Fact[] {
  const { up, down } = chainStreams(spec).output.rate ?? { up: 1, down: 1 };
  return up === down
    ? []
    : [
        {
          label: 'Rate change',
          value: `${plural(up, 'output')} for every ${plural(down, 'input')}`,
        },
      ];
}

export function describeChain(spec: ChainSpec): Description {
  const { stages } = spec;
  const parts = stages.map(({ core }) => ({
    core,
    name: core.name,
    ...core.architecture.kernel.describe(core.spec),
  }));
  const innermost = stages[0] && hasInput(stages[0].core.streams) ? 'x' : '';
  return {
    title: `Chain of ${plural(parts.length, 'stage')}: ${parts.map(({ title }) => title).join('; ')}`,
    formula: `y = ${parts.reduce((inner, { name }) => `${name}(${inner})`, innermost)}`,
    facts: [
      ...describeRate(spec),
      ...parts.flatMap(({ core, name, title, formula, facts }) => [
        { label: name, value: `${title}. ${formula}` },
        ...labelled(core, [
          ...facts.filter(({ label }) => !core.facts.some((own) => own.label === label)),
          {
            label: 'Output',
            value: [...new Set(core.streams.output.lanes.map(describeFormat))].join(', '),
          },
        ]),
      ]),
    ],
    coefficients: Object.fromEntries(
      parts.flatMap(({ name, coefficients }) =>
        Object.entries(coefficients).map(([symbol, values]) => [`${name} ${symbol}`, values]),
      ),
    ),
    listings: parts.flatMap(({ name, listings = [] }) =>
      listings.map((each) => ({ ...each, title: `${each.title}, ${name}` })),
    ),
    plots: parts.flatMap(({ name, plots }) =>
      plots.map((plot) => ({
        ...plot,
        name: `${name}_${plot.name}`,
        title: `${plot.title}, ${name}`,
      })),
    ),
  };
}
