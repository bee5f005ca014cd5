import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import {
  at,
  commonParameters,
  describeParameters,
  flagOf,
  InputError,
  quoted,
  withOverrides,
} from '@tapwright/core';
import type { Architecture, FileKind, Values } from '@tapwright/core';
import { chooseCore, readConfig } from '@tapwright/flow';
import type { Choice, Chosen, Config, HardBlockLimits, Registry } from '@tapwright/flow';
import { openSource } from '@tapwright/flow/node';
import {
  coefficientFileOptions,
  readCoefficients,
  readIndices,
  readMatrix,
} from '@tapwright/formats';
import type { Command } from 'commander';
import { coefficientSource, readingOptions } from './coefficient-input.js';
import { addFlags, typedFlags } from './flags.js';
import { progress, warn } from './terminal.js';

/** The part of a command line that says which core is meant. `build`, `sim` and `explore` share it. */
export class CoreRequest {
  readonly config?: Config & { readonly path: string };
  readonly #registry: Registry;
  readonly #command: Command;
  readonly #keys = new Set<string>();

  /** Adds the flags. Which exist depends on the kernel, so the arguments get a first look here. */
  constructor(registry: Registry, command: Command, args: readonly string[]) {
    this.#registry = registry;
    this.#command = command;
    const kernelNames = registry.kernels.map(({ name }) => name);
    command
      .argument('[kernel]', `What to compute: ${kernelNames.join(', ')}. Name it to see its flags.`)
      .option(
        '--arch <NAME>',
        'The architecture. By default, the one that is predicted to be smallest.',
      )
      .option('--preset <NAME>', 'Starts from a named set of parameters.')
      .option('--config <FILE>', "Starts from a core's manifest, or a file of that shape.");
    this.#addFlags('Any core', commonParameters);

    const text = { type: 'string' } as const;
    const valued = { config: text, name: text, out: text, coeffs: text, input: text, output: text };
    const { values, positionals } = parseArgs({ args: [...args], options: valued, strict: false });
    if (typeof values.config === 'string') {
      this.config = { ...readConfig(openSource(values.config)), path: values.config };
    }
    const kernel =
      positionals.find((word) => kernelNames.includes(word)) ??
      (args[0]?.startsWith('-') ? undefined : args[0]) ??
      this.config?.kernel;
    if (kernel === undefined && (values.help || values.h)) return;

    for (const architecture of registry.architecturesOf(kernel)) {
      this.#addFlags(`Kernel ${kernel}`, architecture.kernel.parameters);
      this.#addFlags(`Architecture ${architecture.name}`, architecture.options);
      if (fileParameter(architecture)) this.#addFlags('Reading files', coefficientFileOptions);
    }
  }

  /** Builds the circuit, choosing the architecture if that is left open. */
  design(kernelArgument: string | undefined, limits?: HardBlockLimits): Chosen {
    const { architectures, parameters } = this.resolve(kernelArgument);
    progress('Designing the circuit');
    const chosen = chooseCore(architectures, parameters, limits);
    chosen.core.warnings.forEach(warn);
    return chosen;
  }

  /** Flags override the configuration, which overrides the preset. */
  resolve(kernelArgument: string | undefined): {
    architectures: readonly Architecture[];
    parameters: Values;
  } {
    const flags = typedFlags(this.#command);
    const config = this.#configFor(kernelArgument, flags.arch);
    const { arch = config?.arch, preset = config?.preset } = flags as Choice;
    const kernel = kernelArgument ?? config?.kernel;
    const architectures = this.#registry.candidates({ kernel, arch, preset });
    const typed = Object.fromEntries(Object.entries(flags).filter(([key]) => this.#keys.has(key)));
    const architecture = at(architectures, 0);
    const isFileTyped = (fileParameter(architecture)?.key ?? '') in typed;
    const folder = config && !isFileTyped ? dirname(config.path) : '.';
    const merged = withOverrides(architecture.kernel, config?.parameters ?? {}, typed);
    const values = withFileRead(architecture, merged, folder);
    return { architectures, parameters: { ...values, preset } };
  }

  /** With another `--arch`, a configuration loses what belongs to its own architecture. */
  #configFor(kernel: string | undefined, arch: unknown): CoreRequest['config'] {
    const { config } = this;
    if (config && kernel !== undefined && kernel !== config.kernel) {
      throw new InputError(
        `${config.path} is for ${quoted(config.kernel ?? '')}, not ${kernel}. Leave the kernel out.`,
      );
    }
    if (config?.arch === undefined || arch === undefined || arch === config.arch) return config;
    const { options, presets } = at(this.#registry.candidates(config), 0);
    const preset = presets.find(({ name }) => name === config.preset);
    const general = Object.entries({ ...preset?.parameters, ...config.parameters }).filter(
      ([key]) => !(key in options.shape),
    );
    return { ...config, preset: undefined, parameters: Object.fromEntries(general) };
  }

  #addFlags(heading: string, schema: Architecture['options']): void {
    addFlags(this.#command, heading, schema);
    for (const key of Object.keys(schema.shape)) this.#keys.add(key);
  }
}

const READERS = { coefficients: readCoefficients, matrix: readMatrix, indices: readIndices };

function fileParameter({ kernel }: Architecture): { key: string; kind: FileKind } | undefined {
  const found = describeParameters(kernel.parameters).find(({ type }) => type in READERS);
  return found && { key: found.key, kind: found.type as FileKind };
}

/** Replaces a coefficient file's name, and the flags on how to read it, by what it holds. */
function withFileRead(architecture: Architecture, values: Values, folder: string): Values {
  const parameter = fileParameter(architecture);
  if (!parameter) return values;
  const isFileOption = (key: string): boolean => key in coefficientFileOptions.shape;
  const rest = Object.fromEntries(Object.entries(values).filter(([key]) => !isFileOption(key)));
  const argument = values[parameter.key];
  if (typeof argument !== 'string') {
    // `--decimal` also applies to sample files.
    const idle = Object.keys(values).find((key) => isFileOption(key) && key !== 'decimal');
    if (idle === undefined) return rest;
    throw new InputError(
      `${flagOf(idle)} says how to read a file. Name one with ${flagOf(parameter.key)}.`,
    );
  }

  const options = readingOptions(values);
  const file = READERS[parameter.kind](coefficientSource(argument, folder), options, warn);
  return { ...rest, ...file.quantising, [parameter.key]: file.values };
}
