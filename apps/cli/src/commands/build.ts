import { dirname, join } from 'node:path';
import { CHECK_LABELS, parseParameters, RESOURCE_LABELS } from '@tapwright/core';
import type { Core, Fact, Measurements, Resources } from '@tapwright/core';
import { build, buildOptions } from '@tapwright/flow';
import type { Build, Registry } from '@tapwright/flow';
import { checkCoreFolder, writeCoreFiles, YosysPool } from '@tapwright/flow/node';
import type { Command } from 'commander';
import { CoreRequest } from '../core-request.js';
import { EXIT } from '../exit-status.js';
import { addFlags, typedFlags } from '../flags.js';
import { complain, factLines, print, printJson, progress } from '../terminal.js';

interface Flags {
  readonly out?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export function defineBuild(command: Command, registry: Registry, args: readonly string[]): void {
  addFlags(command, 'Checks', buildOptions);
  command
    .option('--out <DIR>', "The folder to write to. By default ip/NAME, or the manifest's own.")
    .option('--no-check', 'Only generates: no verification and no estimate.')
    .option('--force', 'Replaces files that Tapwright did not write.')
    .option('--json', 'Prints the manifest instead of a report.');
  const request = new CoreRequest(registry, command, args);

  command.action(async (kernel: string | undefined, { out, force, json }: Flags) => {
    const flags = typedFlags(command);
    const options = parseParameters(
      buildOptions,
      flags.check === false ? { ...flags, check: 'none' } : flags,
    );
    const core = request.design(kernel);
    const { name } = core;
    const manifestFolder = request.config?.files && dirname(request.config.path);
    const destination = { folder: out ?? manifestFolder ?? join('ip', name), name, force };
    // Synthesis can take minutes, so a folder that will be refused is refused now.
    if (options.check !== 'none') {
      checkCoreFolder(destination, { [`${name}.json`]: undefined, [`${name}.v`]: undefined });
    }

    const pool = new YosysPool();
    const result = await build(core, options, { yosys: pool.run, progress }).finally(() =>
      pool.close(),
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
    const paths = writeCoreFiles(destination, files);
    if (json) print((files[`${name}.json`] ?? '').trimEnd());
    else
      print(`${report(core, result)}\n\nWritten\n${paths.map((path) => `  ${path}`).join('\n')}`);
  });
}

function report({ name, target }: Core, { summary, measurements }: Build): string {
  const { title, facts, interfaceFacts, architectureFacts } = summary;
  const { checks, resources } = measurements;
  const parts = [
    `${name}: ${title}\n${factLines([...facts, ...interfaceFacts, ...architectureFacts])}`,
  ];
  if (checks.length > 0) parts.push(`Verification\n${factLines(checkFacts(measurements))}`);
  if (resources) {
    const kinds = Object.keys(RESOURCE_LABELS) as (keyof Resources)[];
    const counts = kinds.map((kind) => ({
      label: RESOURCE_LABELS[kind],
      value: `${resources[kind]}`,
    }));
    parts.push(
      `Resources on ${target.title}, by Yosys ${resources.yosysVersion}\n${factLines(counts)}`,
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
