import { existsSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, parseParameters, plural } from '@tapwright/core';
import { simulate, simulateOptions } from '@tapwright/flow';
import { openResult } from '@tapwright/flow/node';
import type { Command } from 'commander';
import { z } from 'zod';
import { addChangeFlags, changesOf } from '../change-flags.js';
import { cleanUpOnExit } from '../clean-exit.js';
import { sampleSource } from '../coefficient-input.js';
import { design } from '../core-build.js';
import { CoreRequest } from '../core-request.js';
import { addFlags, typedFlags } from '../flags.js';
import type { Surroundings } from '../surroundings.js';
import { endProgress, note, print, printJson, progress, warn } from '../terminal.js';

interface Flags {
  readonly input?: string;
  readonly output: string;
  readonly outputFormat?: string;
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
    .option(
      '--input <FILE>',
      'Samples as text, CSV, hex, JSON, .npy, .npz, .mat, WAV, raw I/Q or PCM, SigMF, PGM or PNG. - is standard input.',
    )
    .requiredOption(
      '--output <FILE>',
      'Results as .txt, .csv, .hex, .json, .npy, .wav, raw such as .cs16, .sigmf-data, .pgm or .png. - is standard output.',
    )
    .option(
      '--output-format <NAME>',
      "Stands for the output's extension, such as cs16, binary or rifx.",
    )
    .option('--vcd <FILE>', 'Also writes every named signal, for a waveform viewer.')
    .option('--force', 'Replaces files that Tapwright did not write.')
    .option('--json', 'Prints the summary as JSON.');
  addChangeFlags(command);
  addFlags(command, 'Sample files', simulateOptions);
  const request = new CoreRequest(registry, command, args);
  addFlags(command, 'Sample files', sourceOptions);

  command.action(async (kernel: string | undefined, flags: Flags) => {
    const options = parseParameters(simulateOptions, typedFlags(command));
    requireDifferentFiles(flags);
    const isPiped = flags.output === '-' || flags.vcd === '-';
    if (isPiped && flags.json) {
      throw new InputError(
        '--json prints to standard output, where "-" already sends a file. Name that file, or leave --json out.',
      );
    }
    const input = flags.input === undefined ? undefined : sampleSource(flags.input);
    // --words is for the samples, unless a file of coefficients has a use for it.
    const { words, ...withoutWords } = typedFlags(command);
    const areWordsInDoubt = words !== undefined && (!input || request.namesWords(options.words));
    const { core } = design(request.resolve(kernel, areWordsInDoubt ? undefined : withoutWords));
    const feed = input ? { input } : parseParameters(sourceOptions, typedFlags(command));
    // A kernel may have a flag of that name for itself.
    if (input && 'samples' in typedFlags(command) && !('samples' in core.parameters)) {
      throw new InputError('--samples is for a core without input. Leave it out, or --input.');
    }
    const changes = changesOf(typedFlags(command), core.parameters);

    cleanUpOnExit();
    const output = openResult(flags.output, flags.force);
    const waves = flags.vcd === undefined ? undefined : openResult(flags.vcd, flags.force);
    const totals = await simulate(core, {
      ...options,
      ...feed,
      areWordsInDoubt,
      changes,
      output: { name: flags.output, sink: output, format: flags.outputFormat },
      vcd: waves && ((text) => waves.append(text)),
      warn,
      progress,
    });
    endProgress();
    output.commit();
    waves?.commit();

    const paths = [...output.paths, ...(waves?.paths ?? [])];
    const cause = input ? plural(totals.inputs, 'input') : core.name;
    const places = isPiped ? ['standard output', ...paths] : paths;
    const summary = `${cause} gave ${plural(totals.outputs, 'output')}: ${places.join(', ')}`;
    if (flags.json) printJson({ ...totals, files: paths });
    else if (isPiped) note(summary);
    else print(summary);
  });
}

/** The same for any two paths of one file. Either file of a SigMF recording stands for both. */
function identityOf(path: string): string {
  const file = path.replace(/\.sigmf-meta$/i, '.sigmf-data');
  return existsSync(file) && !file.startsWith('/dev/') ? realpathSync(file) : resolve(file);
}

function requireDifferentFiles({ input, output, vcd }: Flags): void {
  const paths = [input === '-' ? undefined : input, output, vcd].filter(
    (path) => path !== undefined,
  );
  const real = paths.map(identityOf);
  const twice = paths.find((_, index) => real.indexOf(real[index] ?? '') < index);
  if (twice === undefined) return;
  throw new InputError(
    `${twice} is named twice. --input, --output and --vcd need different files.`,
  );
}
