import { basename } from 'node:path';
import { InputError, legalName, parseParameters } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import { buildOptions } from '@tapwright/flow';
import type { Choice } from '@tapwright/flow';
import { openSource } from '@tapwright/flow/node';
import { textOf } from '@tapwright/formats';
import type { Command } from 'commander';
import { z } from 'zod';
import { buildReport } from '../build-report.js';
import { buildInto, design, resolveConfig } from '../core-build.js';
import { EXIT } from '../exit-status.js';
import type { GlobalFlags } from '../global-flags.js';
import { surroundingsOf } from '../surroundings.js';
import { complain, print } from '../terminal.js';
import { withTools } from '../tools.js';

/** The file that FuseSoC hands to a generator. Later releases add keys. */
const generatorInput = z.object({
  gapi: z.coerce.string().regex(/^1(\.|$)/, 'must be 1.0'),
  files_root: z.string(),
  vlnv: z.string(),
  parameters: z.looseObject({
    kernel: z.string(),
    arch: z.string().optional(),
    preset: z.string().optional(),
  }),
});

/** YAML's integers come as `bigint`, so that long ones keep their digits. */
function shortened(_key: unknown, value: unknown): unknown {
  return typeof value === 'bigint' && Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

async function readGeneratorInput(path: string): Promise<z.output<typeof generatorInput>> {
  const { parseDocument } = await import('yaml');
  const document = parseDocument(textOf(openSource(path)), { intAsBigInt: true });
  const [syntax] = document.errors;
  if (syntax) throw new InputError(`${path} is no YAML: ${syntax.message.split(/:?\n/)[0]}.`);
  const { data, error } = generatorInput.safeParse(document.toJS({ reviver: shortened }));
  if (data) return data;
  const faults = error.issues.map((issue) =>
    [z.core.toDotPath(issue.path), issue.message].filter(Boolean).join(': '),
  );
  throw new InputError(
    `${path}: ${faults.join('. ')}. Give the generator parameters such as { kernel: fir, coeffs: taps.coe }.`,
  );
}

/** Core files are written in snake case, and flags with hyphens. Either will do. */
function inCamelCase(values: Values): Values {
  const camel = (key: string): string =>
    key.replace(/[_-]([a-z])/g, (_, letter: string) => letter.toUpperCase());
  return Object.fromEntries(Object.entries(values).map(([key, value]) => [camel(key), value]));
}

/** FuseSoC names its file after the generator's instance, and ends the VLNV's name with it too. */
function instanceName(path: string, vlnv: string): string {
  const name = vlnv.split(':')[2] ?? '';
  const instance = basename(path).replace(/_input\.yml$/, '');
  return legalName(name.endsWith(`-${instance}`) ? instance : (name.split('-').at(-1) ?? ''));
}

export function defineFusesoc(command: Command, flags: GlobalFlags): void {
  command
    .argument('<file>', 'The YAML file that FuseSoC writes for its generator.')
    .action(async (path: string) => {
      const { files_root: folder, vlnv, parameters: given } = await readGeneratorInput(path);
      const { kernel, arch, preset, ...rest } = inCamelCase(given) as Choice & Values;
      const options = parseParameters(buildOptions, rest);
      const own = Object.entries(rest).filter(([key]) => !(key in buildOptions.shape));
      const parameters = { name: instanceName(path, vlnv), vlnv, ...Object.fromEntries(own) };

      const { registry } = await surroundingsOf(folder, flags);
      const { core } = design(
        resolveConfig(registry, { kernel, arch, preset, parameters }, folder),
        options,
      );
      const result = await withTools({}, (services) =>
        buildInto(core, options, { folder: '.', name: core.name }, services),
      );
      print(buildReport(core, result));
      result.failures.forEach(complain);
      if (result.failures.length > 0) process.exitCode = EXIT.failedCheck;
    });
}
