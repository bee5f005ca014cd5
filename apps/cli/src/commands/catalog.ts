import { createRequire } from 'node:module';
import { dirname, join, resolve, sep } from 'node:path';
import {
  commonParameters,
  groupBy,
  InputError,
  listed,
  parseParameters,
  plural,
} from '@tapwright/core';
import { parseShard } from '@tapwright/flow';
import { buildCatalog, isProjectFile } from '@tapwright/flow/node';
import type { CatalogOutcome } from '@tapwright/flow/node';
import type { Command } from 'commander';
import {
  catalogItems,
  coresOfFile,
  coresOfProject,
  everyPreset,
  onlyThose,
  onTargets,
} from '../catalog-items.js';
import type { Wanted } from '../catalog-items.js';
import { cleanUpOnExit } from '../clean-exit.js';
import { UNVERIFIED } from '../core-build.js';
import { EXIT } from '../exit-status.js';
import { addFlags, commaSeparated } from '../flags.js';
import { describeGlobalFlags } from '../global-flags.js';
import type { GlobalFlags } from '../global-flags.js';
import { surroundingsOf } from '../surroundings.js';
import { complain, note, print, printJson, warn } from '../terminal.js';
import { SHARD_HELP, withTools } from '../tools.js';

interface Flags {
  readonly out: string;
  readonly title: string;
  readonly only?: readonly string[];
  readonly target?: readonly string[];
  readonly hdl?: string;
  readonly shard?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export function defineCatalog(command: Command, global: GlobalFlags): void {
  command
    .argument(
      '[files...]',
      'Manifests, files of a FIR Compiler, or a project file. By default, every preset of every plugin.',
    )
    .option('--out <DIR>', 'The folder of the site.', 'site')
    .option('--title <TEXT>', 'The heading of the site.', 'Tapwright IP catalog')
    .option(
      '--only <NAME,...>',
      'Keeps these cores, kernels, architectures or presets.',
      commaSeparated,
    )
    .option(
      '--target <NAME,...>',
      'Builds every core for each of these FPGA families.',
      commaSeparated,
    )
    .option('--shard <I/N>', SHARD_HELP)
    .option('--force', 'Replaces files that Tapwright did not write.')
    .option('--json', 'Prints the summary as JSON.');
  addFlags(command, 'Any core', commonParameters.pick({ hdl: true }));
  describeGlobalFlags(command);

  command.action(async (files: string[], flags: Flags) => {
    const { out: folder, title, only, target: targets, hdl, force } = flags;
    const shard = flags.shard === undefined ? undefined : parseShard(flags.shard);
    for (const target of targets ?? [undefined]) parseParameters(commonParameters, { target, hdl });
    const inside = files.find((file) => resolve(file).startsWith(resolve(folder, 'cores') + sep));
    if (inside !== undefined) {
      throw new InputError(
        `${inside} lies where the site keeps its own cores. Choose another --out.`,
      );
    }
    const projects = [
      ...files.filter(isProjectFile),
      ...(global.project === undefined ? [] : [global.project]),
    ];
    if (new Set(projects).size > 1)
      throw new InputError(`${listed(projects, 'and')} are both projects. Name only one.`);
    const [project] = projects;
    const { registry, requireProject } = await surroundingsOf('.', { ...global, project });

    let wanted: Wanted[] = [
      ...(project === undefined ? [] : coresOfProject(requireProject())),
      ...files.filter((file) => file !== project).flatMap(coresOfFile),
    ];
    if (project === undefined && files.length === 0) wanted = everyPreset(registry);
    if (wanted.length === 0)
      throw new InputError(
        'There are no cores to catalog. Name manifests, or a project that lists some.',
      );
    if (only) wanted = onlyThose(wanted, only);
    if (targets) wanted = onTargets(wanted, [...new Set(targets)]);
    const items = catalogItems(wanted, registry, hdl === undefined ? {} : { hdl });

    const pages = dirname(createRequire(import.meta.url).resolve('@tapwright/catalog/index.html'));
    cleanUpOnExit();
    const outcome = await withTools({}, async (services, pool) => {
      const job = { items, registry, title, folder, pages, shard, force, concurrency: pool.size };
      return { ...(await buildCatalog(job, services)), yosysRuns: pool.runs };
    });
    report(outcome, flags);
  });
}

function report(
  { catalog, built, removed, yosysRuns }: CatalogOutcome & { yosysRuns: number },
  { out, json }: Flags,
): void {
  if (removed.length > 0) note(`Removed from the site: ${listed(removed, 'and')}.`);
  const passed = catalog.cores.filter((core) => core.status === 'passed');
  const failed = catalog.cores.filter((core) => core.status === 'failed');
  for (const [vlnv, { length }] of groupBy(passed, (core) => core.vlnv)) {
    if (length > 1)
      warn(`${length} cores are ${vlnv}, so FuseSoC will see only one. Give them different names.`);
  }
  for (const { id, isVerified } of passed) if (isVerified === false) warn(`${id} ${UNVERIFIED}`);
  for (const { id, failures } of failed)
    for (const failure of failures) complain(`${id}: ${failure}`);
  if (failed.length > 0) process.exitCode = EXIT.failedCheck;

  const upToDate = passed.length - built;
  const page = join(out, 'index.html');
  if (json) printJson({ page, built, upToDate, failed: failed.length, yosysRuns });
  else
    print(
      `${page}: ${plural(built, 'core')} built, ${upToDate} up to date and ${failed.length} failed, in ${plural(yosysRuns, 'run')} of Yosys.`,
    );
}
