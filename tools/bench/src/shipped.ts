import { designCore, groupBy, missingFeature, testVectors } from '@tapwright/core';
import type { Core, Values } from '@tapwright/core';
import { render } from '@tapwright/emit';
import { firDsp, firShiftAdd } from '@tapwright/fir-classic';
import { firDa } from '@tapwright/fir-da';
import { chooseCore, verify } from '@tapwright/flow';
import { table } from './report.js';
import type { Section } from './report.js';
import { readShippedDesigns } from './shipped-designs.js';

const ARCHITECTURES = [firDsp, firShiftAdd, firDa];

interface Outcome {
  readonly project: string;
  /** The architectures that built it and passed. */
  readonly verified: readonly string[];
  readonly chosen: string;
  readonly seconds: number;
}

async function requireVerified(name: string, core: Core): Promise<void> {
  const { failures, accuracy } = await verify(core, 'ir', core.circuit, testVectors(core));
  if (failures.length > 0 || !accuracy?.isVerified)
    throw new Error(`${name} by ${core.architecture.name}: ${failures.join(' ')}`);
}

async function outcomeOf(name: string, parameters: Values): Promise<Outcome> {
  const able = ARCHITECTURES.filter((each) => missingFeature(each, parameters) === undefined);
  const start = performance.now();
  const { core } = chooseCore(able, parameters);
  render(core).files();
  const seconds = (performance.now() - start) / 1000;
  process.stderr.write(`  ${name}: ${core.architecture.name} in ${seconds.toFixed(1)} s\n`);
  for (const architecture of able) {
    const isChosen = architecture === core.architecture;
    await requireVerified(name, isChosen ? core : designCore(architecture, parameters));
  }
  return {
    project: name.replace(/-\d+$/, ''),
    verified: able.map((each) => each.name),
    chosen: core.architecture.name,
    seconds,
  };
}

function rowOf(title: string, outcomes: readonly Outcome[]): (string | number)[] {
  const count = (holds: (outcome: Outcome) => boolean): number => outcomes.filter(holds).length;
  return [
    title,
    outcomes.length,
    ...ARCHITECTURES.map(
      ({ name }) =>
        `${count(({ verified }) => verified.includes(name))} (${count(({ chosen }) => chosen === name)})`,
    ),
    Math.max(...outcomes.map(({ seconds }) => seconds)).toFixed(1),
  ];
}

export const shipped: Section = async ({ firDesigns }) => {
  if (!firDesigns) return [];
  const outcomes: Outcome[] = [];
  for (const [name, parameters] of readShippedDesigns(firDesigns))
    outcomes.push(await outcomeOf(name, parameters));
  const rows = [...groupBy(outcomes, ({ project }) => project)].map(([project, own]) =>
    rowOf(project, own),
  );
  return [
    '## Filters of public projects',
    "These were made with AMD's FIR Compiler. Each is built here at its real rate, with its paths, channels, " +
      'rounding and ports, and its circuit is simulated against the model. The table counts those that each ' +
      'architecture builds and passes, and in brackets those for which it is chosen. `shift-add` takes no ' +
      'sets of taps. The time is the longest to design all three, choose, and write the files.',
    table(
      ['Project', 'Filters', ...ARCHITECTURES.map(({ name }) => `\`${name}\``), 'Seconds'],
      [...rows, rowOf('All', outcomes)],
    ),
    "The designs are other people's, and are not in this repository. `--fir-designs FILE` reads them in " +
      'the form that `tools/bench/src/shipped-designs.ts` describes; without it, this section is left out.',
  ];
};
