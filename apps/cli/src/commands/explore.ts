import { join } from 'node:path';
import { at, parseParameters, PRICES } from '@tapwright/core';
import { buildOptions, explorationFiles, explore, parseShard } from '@tapwright/flow';
import type { Point } from '@tapwright/flow';
import { ResultFile } from '@tapwright/flow/node';
import type { Command } from 'commander';
import { cleanUpOnExit } from '../clean-exit.js';
import { UNVERIFIED } from '../core-build.js';
import { CoreRequest } from '../core-request.js';
import { EXIT } from '../exit-status.js';
import { addFlags, typedFlags } from '../flags.js';
import type { Surroundings } from '../surroundings.js';
import { complain, print, tableLines, warn } from '../terminal.js';
import { FMAX_HELP, SHARD_HELP, withTools } from '../tools.js';

interface Flags {
  readonly out?: string;
  readonly shard?: string;
  readonly fmax?: boolean;
  readonly force?: boolean;
  readonly json?: boolean;
}

const limitOptions = buildOptions.pick({ maxDsps: true, maxBlockRams: true });

export function defineExplore(
  command: Command,
  { registry }: Surroundings,
  args: readonly string[],
): void {
  command
    .option('--out <DIR>', 'Also writes explore.json, explore.csv and explore.svg there.')
    .option('--fmax', FMAX_HELP)
    .option('--shard <I/N>', SHARD_HELP)
    .option('--force', 'Replaces files that Tapwright did not write.')
    .option('--json', 'Prints every point as JSON.');
  addFlags(command, 'Limits', limitOptions);
  const request = new CoreRequest(registry, command, args);

  command.action(async (kernel: string | undefined, flags: Flags) => {
    const { out, fmax, force, json } = flags;
    const shard = flags.shard === undefined ? undefined : parseShard(flags.shard);
    const limits = parseParameters(limitOptions, typedFlags(command));
    const { architectures, parameters } = request.resolve(kernel);
    if (out !== undefined) cleanUpOnExit();
    // Opened first, so that a folder that will be refused is refused before the long work.
    const results = (out === undefined ? [] : Object.keys(explorationFiles('', []))).map(
      (name) => [name, new ResultFile(join(out ?? '', name), force)] as const,
    );

    const points = await withTools(
      { fmax, target: parameters.target },
      (services, { size: concurrency }) =>
        explore({ architectures, parameters, limits, concurrency, shard, warn }, services),
    );
    const files = explorationFiles(at(architectures, 0).kernel.name, points);
    for (const [name, file] of results) file.append(files[name] ?? '');
    for (const [, file] of results) file.commit();

    print(json ? (files['explore.json'] ?? '').trimEnd() : report(points));
    for (const { flags, failures, isVerified } of points) {
      if (isVerified === false) warn(`${flags} ${UNVERIFIED}`);
      for (const failure of failures) complain(`${flags}: ${failure}`);
      if (failures.length > 0) process.exitCode = EXIT.failedCheck;
    }
  });
}

function report(points: readonly Point[]): string {
  const measured = points.filter(({ area }) => area !== undefined);
  const isPlaced = measured.some(({ placement }) => placement);
  const heading = [
    'Clocks',
    'Area',
    'LUTs',
    'FFs',
    'DSPs',
    'BRAMs',
    'Latency',
    isPlaced ? 'MHz' : 'Depth',
    'Flags',
  ];
  const row = ({
    clocksPerSample,
    area,
    resources,
    latency,
    placement,
    flags,
  }: Point): string[] => {
    const { luts, flipFlops, dsps, blockRams, logicDepth } = resources ?? {};
    const speed = placement?.megahertz ?? logicDepth?.luts;
    return [clocksPerSample, area, luts, flipFlops, dsps, blockRams, latency, speed, flags].map(
      String,
    );
  };
  const table = (title: string, pareto: boolean): string[] => {
    const rows = measured.filter((point) => point.pareto === pareto).map(row);
    return rows.length > 0 ? [`${title}\n${tableLines([heading, ...rows])}`] : [];
  };
  return [
    ...table('Pareto front', true),
    ...table('Other points', false),
    `Area counts a DSP as ${PRICES.dsp} LUTs and a block RAM as ${PRICES.blockRam}.` +
      (isPlaced ? '' : ' Depth is the LUTs on the longest path.'),
  ].join('\n\n');
}
