import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, parseParameters, plural } from '@tapwright/core';
import { simulate, simulateOptions } from '@tapwright/flow';
import { openSource, ResultFile } from '@tapwright/flow/node';
import type { Command } from 'commander';
import { z } from 'zod';
import { cleanUpOnExit } from '../clean-exit.js';
import { design } from '../core-build.js';
import { CoreRequest } from '../core-request.js';
import { addFlags, typedFlags } from '../flags.js';
import type { Surroundings } from '../surroundings.js';
import { print, printJson, progress, warn } from '../terminal.js';

interface Flags {
  readonly input?: string;
  readonly output: string;
  readonly vcd?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

const sourceOptions = z.object({
  samples: z
    .int()
    .min(1)
    .max(2 ** 30)
    .default(1024)
    .describe('For a core without input, how many results to take.'),
});

export function defineSim(
  command: Command,
  { registry }: Surroundings,
  args: readonly string[],
): void {
  command
    .option('--input <FILE>', 'Samples as text, CSV, JSON, .npy, WAV, PGM or PNG.')
    .requiredOption('--output <FILE>', 'Results as .txt, .csv, .json, .npy, .wav, .pgm or .png.')
    .option('--vcd <FILE>', 'Also writes every named signal, for a waveform viewer.')
    .option('--force', 'Replaces files that Tapwright did not write.')
    .option('--json', 'Prints the summary as JSON.');
  addFlags(command, 'Sample files', simulateOptions);
  const request = new CoreRequest(registry, command, args);
  addFlags(command, 'Sample files', sourceOptions);

  command.action(async (kernel: string | undefined, flags: Flags) => {
    const options = parseParameters(simulateOptions, typedFlags(command));
    requireDifferentFiles(flags);
    const input = flags.input === undefined ? undefined : openSource(flags.input);
    const { core } = design(request.resolve(kernel));
    const feed = input ? { input } : parseParameters(sourceOptions, typedFlags(command));
    // A kernel may have a flag of that name for itself.
    if (input && 'samples' in typedFlags(command) && !('samples' in core.parameters)) {
      throw new InputError('--samples is for a core without input. Leave it out, or --input.');
    }

    cleanUpOnExit();
    const output = new ResultFile(flags.output, flags.force);
    const waves = flags.vcd === undefined ? undefined : new ResultFile(flags.vcd, flags.force);
    const totals = await simulate(core, {
      ...options,
      ...feed,
      output: { name: flags.output, sink: output },
      vcd: waves && ((text) => waves.append(text)),
      warn,
      progress,
    });
    output.commit();
    waves?.commit();

    const paths = [flags.output, flags.vcd].filter((path) => path !== undefined);
    const cause = input ? plural(totals.inputs, 'input') : core.name;
    if (flags.json) printJson({ ...totals, files: paths });
    else print(`${cause} gave ${plural(totals.outputs, 'output')}: ${paths.join(', ')}`);
  });
}

function requireDifferentFiles({ input, output, vcd }: Flags): void {
  const paths = [input, output, vcd].filter((path) => path !== undefined);
  const real = paths.map((path) =>
    existsSync(path) && !path.startsWith('/dev/') ? realpathSync(path) : resolve(path),
  );
  const twice = paths.find((_, index) => real.indexOf(real[index] ?? '') < index);
  if (twice === undefined) return;
  throw new InputError(
    `${twice} is named twice. --input, --output and --vcd need different files.`,
  );
}
