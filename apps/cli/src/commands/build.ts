import { dirname, join } from 'node:path';
import { flagOf, InputError, parseParameters } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import { buildOptions } from '@tapwright/flow';
import type { Registry } from '@tapwright/flow';
import type { ProjectFile } from '@tapwright/flow/node';
import type { Command } from 'commander';
import { buildReport } from '../build-report.js';
import { buildInto, design } from '../core-build.js';
import { CoreRequest } from '../core-request.js';
import { EXIT } from '../exit-status.js';
import { addFlags, commaSeparated, typedFlags } from '../flags.js';
import { buildProject } from '../project-build.js';
import type { Surroundings } from '../surroundings.js';
import { complain, note, print, printJson } from '../terminal.js';
import { FMAX_HELP, withTools } from '../tools.js';

interface Flags {
  readonly out?: string;
  readonly only?: readonly string[];
  readonly fmax?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

/** Of the flags that describe a core, those that make sense for all the cores of a project. */
const PROJECT_WIDE = ['target', 'hdl', 'interface', 'vivadoAttributes'];
const PROJECT_FLAGS = [
  ...PROJECT_WIDE,
  ...Object.keys(buildOptions.shape),
  'out',
  'only',
  'force',
  'json',
];

export function defineBuild(
  command: Command,
  { registry, requireProject }: Surroundings,
  args: readonly string[],
): void {
  addFlags(command, 'Checks', buildOptions);
  command
    .option('--out <DIR>', "The folder to write to. By default ip/NAME, or the manifest's own.")
    .option(
      '--only <NAME,...>',
      "Without a kernel, builds only these of the project's cores.",
      commaSeparated,
    )
    .option('--no-check', 'Only generates: no verification and no estimate.')
    .option('--fmax', FMAX_HELP)
    .option('--force', 'Replaces files that Tapwright did not write.')
    .option('--json', 'Prints the manifest instead of a report.');
  const request = new CoreRequest(registry, command, args);

  command.action(async (kernel: string | undefined, flags: Flags) => {
    const typed = typedFlags(command);
    const values = typed.check === false ? { ...typed, check: 'none' } : typed;
    if (kernel !== undefined || request.config) await buildOne(request, kernel, flags, values);
    else await buildAll(requireProject(), registry, flags, values);
  });
}

async function buildAll(
  project: ProjectFile,
  registry: Registry,
  flags: Flags,
  typed: Values,
): Promise<void> {
  const misplaced = Object.keys(typed).find((key) => !PROJECT_FLAGS.includes(key));
  if (misplaced !== undefined) {
    throw new InputError(
      `${flagOf(misplaced)} is for one core. Name a kernel, or set it in ${project.path}.`,
    );
  }
  const parameters = Object.fromEntries(
    Object.entries(typed).filter(([key]) => PROJECT_WIDE.includes(key)),
  );
  await buildProject(project, registry, { ...flags, parameters, checks: typed });
}

async function buildOne(
  request: CoreRequest,
  kernel: string | undefined,
  flags: Flags,
  typed: Values,
): Promise<void> {
  const { out, only, fmax, force, json } = flags;
  const options = parseParameters(buildOptions, typed);
  if (only)
    throw new InputError("--only picks among a project's cores. Leave it out, or the kernel.");
  if (fmax && options.check === 'none')
    throw new InputError('--fmax needs an estimate. Leave out --no-check.');
  const { core, reason } = design(request.resolve(kernel), options);
  if (reason) note(reason);
  const { name } = core;
  const manifestFolder = request.config?.files && dirname(request.config.path);
  const destination = { folder: out ?? manifestFolder ?? join('ip', name), name, force };

  const result = await withTools({ fmax, target: core.target.name }, (services) =>
    buildInto(core, options, destination, services),
  );
  const { failures, files, measurements, paths } = result;
  if (failures.length > 0) {
    if (json) printJson({ failures, measurements });
    else print(buildReport(core, result));
    failures.forEach(complain);
    complain('The build failed, so nothing was written.');
    process.exitCode = EXIT.failedCheck;
  } else if (json) {
    print((files[`${name}.json`] ?? '').trimEnd());
  } else {
    print(
      `${buildReport(core, result)}\n\nWritten\n${paths.map((path) => `  ${path}`).join('\n')}`,
    );
  }
}
