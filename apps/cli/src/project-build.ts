import { join } from 'node:path';
import { InputError, listed, parseParameters, plural, quoted } from '@tapwright/core';
import type { Measurements, Values } from '@tapwright/core';
import { buildOptions } from '@tapwright/flow';
import type { ProjectCore, Registry, Services } from '@tapwright/flow';
import { currentBuild } from '@tapwright/flow/node';
import type { ProjectFile } from '@tapwright/flow/node';
import { within } from './coefficient-input.js';
import { withImport } from './config-file.js';
import { buildInto, design, resolveConfig } from './core-build.js';
import { EXIT } from './exit-status.js';
import { reportFailure } from './failure.js';
import { about, complain, factLines, print, printJson } from './terminal.js';
import { withTools } from './tools.js';

/** What the command line may change for all the cores of a project. */
export interface ProjectChoices {
  readonly only?: readonly string[];
  readonly out?: string;
  readonly force?: boolean;
  readonly json?: boolean;
  readonly parameters: Values;
  readonly checks: Values;
}

interface Outcome {
  readonly name: string;
  readonly status: 'built' | 'up to date' | 'failed';
  readonly folder: string;
  readonly measurements?: Measurements;
}

function chosenCores(
  { cores, path }: ProjectFile,
  only?: readonly string[],
): [string, ProjectCore][] {
  const names = Object.keys(cores);
  if (names.length === 0) {
    throw new InputError(`${path} lists no cores. Add some under "cores", or name a kernel.`);
  }
  const unknown = only?.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`--only is ${quoted(unknown)}, but ${path} has ${listed(names, 'and')}.`);
  }
  return Object.entries(cores).filter(([name]) => only?.includes(name) ?? true);
}

/** Brings a project's cores up to date. One that fails sets the exit status, and stops no other. */
export async function buildProject(
  project: ProjectFile,
  registry: Registry,
  choices: ProjectChoices,
): Promise<void> {
  const update = async (
    name: string,
    entry: ProjectCore,
    folder: string,
    services: Services,
  ): Promise<Outcome> => {
    // Without an estimate, only the ceilings that steer the choice of architecture have a use.
    const { maxDsps, maxBlockRams } = entry.checks;
    const own = choices.checks.check === 'none' ? { maxDsps, maxBlockRams } : entry.checks;
    const options = parseParameters(buildOptions, { ...own, ...choices.checks });
    const config = withImport(registry, entry, project.folder, { ...choices.parameters, name });
    const parameters = { ...project.defaults, ...config.parameters };
    const { core } = design(
      resolveConfig(registry, { ...config, parameters }, project.folder),
      options,
    );
    const destination = { folder, name, force: choices.force };
    const current = currentBuild(core, options, destination);
    const { failures, measurements } =
      current ?? (await buildInto(core, options, destination, services));
    failures.forEach(complain);
    if (failures.length === 0)
      return { name, status: current ? 'up to date' : 'built', folder, measurements };
    fail(EXIT.failedCheck);
    return { name, status: 'failed', folder, measurements };
  };

  const cores = chosenCores(project, choices.only);
  const outcomes: Outcome[] = [];
  await withTools({}, async (services) => {
    for (const [name, entry] of cores) {
      const folder =
        choices.out === undefined
          ? within(project.folder, entry.out ?? join(project.out, name))
          : join(choices.out, name);
      const attempt = (): Promise<Outcome> =>
        update(name, entry, folder, services).catch((error: unknown) => {
          fail(reportFailure(error));
          return { name, status: 'failed', folder };
        });
      outcomes.push(await about(name, attempt));
    }
  });
  if (choices.json) printJson(outcomes);
  else
    print(
      factLines(
        outcomes.map((each) => ({ label: each.name, value: describe(each) })),
        '',
      ),
    );
}

function fail(status: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
}

function describe({ status, folder, measurements }: Outcome): string {
  if (status === 'failed') return status;
  const resources = measurements?.resources;
  if (!resources) return `${status} in ${folder}, unchecked`;
  const { luts, flipFlops, dsps, blockRams } = resources;
  const parts = [
    plural(luts, 'LUT'),
    plural(flipFlops, 'flip-flop'),
    plural(dsps, 'DSP'),
    plural(blockRams, 'block RAM'),
  ];
  const remark = measurements.accuracy?.isVerified === false ? ', not verified' : '';
  return `${status} in ${folder}${remark}: ${parts.join(', ')}`;
}
