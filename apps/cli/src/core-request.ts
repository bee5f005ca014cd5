import { dirname } from 'node:path';
import { parseArgs } from 'node:util';
import {
  at,
  commonParameters,
  InputError,
  quoted,
  shapeParameters,
  withOverrides,
} from '@tapwright/core';
import type { Architecture, Values } from '@tapwright/core';
import { listParametersOf, parametersByKey, valueFromText } from '@tapwright/flow';
import type { Choice, Registry, Resolved } from '@tapwright/flow';
import { coefficientFileOptions, holdsWords } from '@tapwright/formats';
import type { CoefficientFileOptions } from '@tapwright/formats';
import type { Command } from 'commander';
import { coefficientSource } from './coefficient-input.js';
import { importedParameters, openConfig } from './config-file.js';
import type { ConfigFile } from './config-file.js';
import { resolveConfig } from './core-build.js';
import { addFlags, typedFlags } from './flags.js';

/** The part of a command line that says which core is meant. `build`, `sim` and `explore` share it. */
export class CoreRequest {
  readonly config?: ConfigFile;
  readonly #registry: Registry;
  readonly #command: Command;
  readonly #keys = new Set<string>();
  readonly #listKeys = new Set<string>();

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
      .option(
        '--config <FILE>',
        "Starts from a core's manifest, a file of that shape, or the .xci or Tcl script of AMD's FIR Compiler.",
      )
      .option('--instance <NAME>', 'Picks one of several FIR Compilers in a script.');
    this.#addFlags('Any core', commonParameters);

    const text = { type: 'string' } as const;
    const valued = {
      config: text,
      instance: text,
      name: text,
      out: text,
      only: text,
      coeffs: text,
      input: text,
      output: text,
    };
    const { values, positionals } = parseArgs({ args: [...args], options: valued, strict: false });
    if (typeof values.config === 'string') this.config = openConfig(values.config);
    const kernel =
      positionals.find((word) => kernelNames.includes(word)) ??
      (args[0]?.startsWith('-') ? undefined : args[0]) ??
      this.config?.kernel;
    if (kernel === undefined) {
      // A kernel's flag without its kernel would get no better error than "unknown option".
      const isKnown = (name: string): boolean =>
        /^h(elp)?$/.test(name) || command.options.some(({ long }) => long === `--${name}`);
      this.#addFlags('Any core', shapeParameters);
      if (Object.keys(values).every(isKnown)) return;
    }

    command.showHelpAfterError(`Run tapwright ${command.name()} ${kernel} --help for its flags.`);
    for (const architecture of registry.architecturesOf(kernel)) {
      this.#addFlags(`Kernel ${kernel}`, architecture.kernel.parameters);
      this.#addFlags(`Architecture ${architecture.name}`, architecture.options);
      for (const { key } of listParametersOf(architecture.kernel)) {
        this.#listKeys.add(key);
        this.#addFlags('Reading files', coefficientFileOptions);
      }
    }
    // These come last, as a kernel's own flag of the same name wins.
    this.#addFlags('Any core', shapeParameters);
  }

  /** Flags override the configuration, which overrides the preset. */
  resolve(kernelArgument: string | undefined, flags: Values = typedFlags(this.#command)): Resolved {
    const config = this.#configFor(kernelArgument, flags.arch);
    const { arch = config?.arch, preset = config?.preset } = flags as Choice;
    const kernel = kernelArgument ?? config?.kernel;
    const architectures = this.#registry.candidates({ kernel, arch, preset });
    const architecture = at(architectures, 0);
    // Two architectures may give one flag different types, so it is read again for these.
    const known = parametersByKey(architectures);
    const own = Object.entries(flags).filter(([key]) => this.#keys.has(key));
    const typed = Object.fromEntries(
      own.map(([key, value]) => {
        const parameter = known.get(key);
        return [
          key,
          parameter && parameter.type !== 'cores' ? valueFromText(parameter, String(value)) : value,
        ];
      }),
    );
    const folder = config ? dirname(config.path) : '.';
    const instance = flags.instance as string | undefined;
    if (instance !== undefined && !config?.vendor && !known.has('instance'))
      throw new InputError('--instance picks a FIR Compiler in a script. Name that with --config.');
    const parameters = config?.vendor
      ? importedParameters(
          this.#registry,
          { path: config.path, vendor: config.vendor },
          { instance, overrides: typed, folder: '.' },
        )
      : withOverrides(architecture.kernel, config?.parameters ?? {}, typed);
    return resolveConfig(this.#registry, { kernel, arch, preset, parameters }, folder, typed);
  }

  /** Whether a file that the flags or the configuration name has bare words of this kind. */
  namesWords(kind: CoefficientFileOptions['words']): boolean {
    const flags = typedFlags(this.#command);
    return [...this.#listKeys].some((key) => {
      const [path, folder] =
        key in flags
          ? [flags[key], '.']
          : [this.config?.parameters[key], dirname(this.config?.path ?? '')];
      return typeof path === 'string' && holdsWords(coefficientSource(path, folder), kind);
    });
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
