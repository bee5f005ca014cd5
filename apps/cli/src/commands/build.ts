import { dirname, join } from 'node:path';
import {
  CHECK_LABELS,
  describeActivity,
  describeMeasurements,
  InputError,
  parseParameters,
} from '@tapwright/core';
import type { Core, Fact, Measurements } from '@tapwright/core';
import { build, buildOptions } from '@tapwright/flow';
import type { Build, Registry } from '@tapwright/flow';
import { checkCoreFolder, writeCoreFiles } from '@tapwright/flow/node';
import type { Command } from 'commander';
import { cleanUpOnExit } from '../clean-exit.js';
import { CoreRequest } from '../core-request.js';
import { EXIT } from '../exit-status.js';
import { addFlags, typedFlags } from '../flags.js';
import { complain, factLines, note, print, printJson } from '../terminal.js';
import { FMAX_HELP, withTools } from '../tools.js';

interface Flags {
  readonly out?: string;
  readonly fmax?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

export function defineBuild(command: Command, registry: Registry, args: readonly string[]): void {
  addFlags(command, 'Checks', buildOptions);
  command
    .option('--out <DIR>', "The folder to write to. By default ip/NAME, or the manifest's own.")
    .option('--no-check', 'Only generates: no verification and no estimate.')
    .option('--fmax', FMAX_HELP)
    .option('--force', 'Replaces files that Tapwright did not write.')
    .option('--json', 'Prints the manifest instead of a report.');
  const request = new CoreRequest(registry, command, args);

  command.action(async (kernel: string | undefined, { out, fmax, force, json }: Flags) => {
    const flags = typedFlags(command);
    const options = parseParameters(
      buildOptions,
      flags.check === false ? { ...flags, check: 'none' } : flags,
    );
    if (fmax && options.check === 'none')
      throw new InputError('--fmax needs an estimate. Leave out --no-check.');
    const { core, reason } = request.design(kernel, options);
    if (reason) note(reason);
    const { name } = core;
    const manifestFolder = request.config?.files && dirname(request.config.path);
    const destination = { folder: out ?? manifestFolder ?? join('ip', name), name, force };
    // Synthesis can take minutes, so a folder that will be refused is refused now.
    if (options.check !== 'none') {
      checkCoreFolder(destination, { [`${name}.json`]: undefined, [`${name}.v`]: undefined });
    }

    const result = await withTools({ fmax, target: core.target.name }, (services) =>
      build(core, options, services),
    );
    const { failures, files, measurements } = result;
    if (failures.length > 0) {
      if (json) printJson({ failures, measurements });
      else print(report(core, result));
      failures.forEach(complain);
      complain('The build failed, so nothing was written.');
      process.exitCode = EXIT.failedCheck;
      return;
    }
    cleanUpOnExit();
    const paths = writeCoreFiles(destination, files);
    if (json) print((files[`${name}.json`] ?? '').trimEnd());
    else
      print(`${report(core, result)}\n\nWritten\n${paths.map((path) => `  ${path}`).join('\n')}`);
  });
}

function report({ name, target }: Core, { summary, measurements }: Build): string {
  const { title, facts, interfaceFacts, architectureFacts } = summary;
  const { checks, activity, resources } = measurements;
  const parts = [
    `${name}: ${title}\n${factLines([...facts, ...interfaceFacts, ...architectureFacts])}`,
  ];
  if (checks.length > 0) parts.push(`Verification\n${factLines(checkFacts(measurements))}`);
  if (activity)
    parts.push(`Switching activity, simulated\n${factLines(describeActivity(activity))}`);
  if (resources) {
    parts.push(
      `Resources on ${target.title}, by Yosys ${resources.yosysVersion}\n${factLines(describeMeasurements(measurements))}`,
    );
  }
  return parts.join('\n\n');
}

function checkFacts({ checks }: Measurements): Fact[] {
  return checks.map(({ subject, outputs, failures }) => ({
    label: CHECK_LABELS[subject],
    value:
      failures.length > 0
        ? 'failed'
        : `passed: ${outputs} outputs exact, through gaps, stalls and resets`,
  }));
}
