import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, parseParameters, plural } from '@tapwright/core';
import { simulate, simulateOptions } from '@tapwright/flow';
import { openSource, ResultFile } from '@tapwright/flow/node';
import type { Command } from 'commander';
import { cleanUpOnExit } from '../clean-exit.js';
import { design } from '../core-build.js';
import { CoreRequest } from '../core-request.js';
import { addFlags, typedFlags } from '../flags.js';
import type { Surroundings } from '../surroundings.js';
import { print, printJson, progress, warn } from '../terminal.js';

interface Flags {
  readonly input: string;
  readonly output: string;
  readonly vcd?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

export function defineSim(
  command: Command,
  { registry }: Surroundings,
  args: readonly string[],
): void {
  command
    .requiredOption('--input <FILE>', 'Samples as text, CSV, JSON, .npy, WAV, PGM or PNG.')
    .requiredOption('--output <FILE>', 'Results as .txt, .csv, .json, .npy, .wav, .pgm or .png.')
    .option('--vcd <FILE>', 'Also writes every named signal, for a waveform viewer.')
    .option('--force', 'Replaces files that Tapwright did not write.')
    .option('--json', 'Prints the summary as JSON.');
  addFlags(command, 'Sample files', simulateOptions);
  const request = new CoreRequest(registry, command, args);

  command.action(async (kernel: string | undefined, flags: Flags) => {
    const options = parseParameters(simulateOptions, typedFlags(command));
    requireDifferentFiles(flags);
    const input = openSource(flags.input);
    const { core } = design(request.resolve(kernel));

    cleanUpOnExit();
    const output = new ResultFile(flags.output, flags.force);
    const waves = flags.vcd === undefined ? undefined : new ResultFile(flags.vcd, flags.force);
    const totals = await simulate(core, {
      ...options,
      input,
      output: { name: flags.output, sink: output },
      vcd: waves && ((text) => waves.append(text)),
      warn,
      progress,
    });
    output.commit();
    waves?.commit();

    const paths = [flags.output, flags.vcd].filter((path) => path !== undefined);
    if (flags.json) printJson({ ...totals, files: paths });
    else
      print(
        `${plural(totals.inputs, 'input')} gave ${plural(totals.outputs, 'output')}: ${paths.join(', ')}`,
      );
  });
}

function requireDifferentFiles({ input, output, vcd }: Flags): void {
  const paths = [input, output, ...(vcd === undefined ? [] : [vcd])];
  const real = paths.map((path) =>
    existsSync(path) && !path.startsWith('/dev/') ? realpathSync(path) : resolve(path),
  );
  const twice = paths.find((_, index) => real.indexOf(real[index] ?? '') < index);
  if (twice === undefined) return;
  throw new InputError(
    `${twice} is named twice. --input, --output and --vcd need different files.`,
  );
}
