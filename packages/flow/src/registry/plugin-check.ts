import {
  commonParameters,
  CONTRACT_VERSION,
  describeParameters,
  flagOf,
  InputError,
  schemaOf,
  times,
} from '@tapwright/core';
import type { Architecture, Design, Kernel, Plugin } from '@tapwright/core';
import { z } from 'zod';
import { buildOptions } from '../build.js';
import { noteCopy } from './kernel-names.js';

/** A plugin's own code failed. The message names the plugin. */
export class PluginError extends Error {
  override readonly name = 'PluginError';
}

const aFunction = z.custom((value) => typeof value === 'function', 'must be a function');
const aSchema = z.custom(
  (value) => value instanceof z.ZodObject,
  'must be a z.object(...) of zod 4',
);
const aText = z.string('must be text');
const aName = aText.regex(/^[a-z0-9][\w.-]*$/i, 'must be one word, such as "my-fir"');
const listOf = (item: z.ZodType): z.ZodType => z.array(item, 'must be a list');
const objectOf = (shape: z.ZodRawShape): z.ZodType => z.looseObject(shape, 'must be an object');

const pluginShape = objectOf({
  name: aText,
  architectures: listOf(
    objectOf({
      name: aName,
      summary: aText,
      options: aSchema,
      presets: listOf(objectOf({ name: aName, summary: aText, parameters: objectOf({}) })),
      features: listOf(aText).optional(),
      variants: listOf(objectOf({})).optional(),
      contenders: listOf(objectOf({})).optional(),
      build: aFunction,
      using: aFunction.optional(),
      kernel: objectOf({
        name: aName,
        summary: aText,
        parameters: aSchema,
        specify: aFunction,
        streams: aFunction,
        model: aFunction,
        stimulus: aFunction,
        describe: aFunction,
        reference: aFunction.optional(),
        inherit: aFunction.optional(),
      }),
    }),
  ),
});

function requireContract({ contract }: { contract?: unknown }): void {
  if (times(CONTRACT_VERSION, (earlier) => earlier + 1).includes(contract as number)) return;
  if (typeof contract === 'number' && contract > CONTRACT_VERSION) {
    throw new InputError(
      `it is written for contract ${contract}, but this Tapwright has ${CONTRACT_VERSION}. Upgrade Tapwright`,
    );
  }
  throw new InputError(
    `its contract is ${JSON.stringify(contract) ?? 'missing'}, but this Tapwright has ${CONTRACT_VERSION}. ` +
      'Upgrade the plugin, or state the contract in its default export',
  );
}

const designShape = objectOf({
  circuit: objectOf({ nodes: listOf(z.unknown()) }),
  streams: objectOf({}),
  claims: objectOf({}),
  facts: listOf(z.unknown()),
});

function requireDesign(result: Design): Design {
  // A promise that nobody awaits would end the process if it failed.
  if (result instanceof Promise) result.catch(() => undefined);
  if (designShape.safeParse(result).success) return result;
  throw new TypeError('build must return { circuit, streams, claims, facts }, and not a promise');
}

/** Anything but a refusal of the user's input is the plugin's fault, and is reported as that. */
function attributed(architecture: Architecture, plugin: string): Architecture {
  const guarded =
    <Args extends unknown[], Result>(work: (...args: Args) => Result) =>
    (...args: Args): Result => {
      try {
        return work(...args);
      } catch (cause) {
        if (cause instanceof InputError) throw cause;
        throw new PluginError(`${architecture.name} from ${plugin} failed: ${String(cause)}`, {
          cause,
        });
      }
    };
  const { kernel } = architecture;
  const using = architecture.using?.bind(architecture);
  const methods = (['specify', 'streams', 'model', 'stimulus', 'describe'] as const).map(
    (name) => [name, guarded<never[], unknown>(kernel[name].bind(kernel))] as const,
  );
  const guardedKernel = { ...kernel, ...(Object.fromEntries(methods) as Partial<Kernel>) };
  noteCopy(guardedKernel, kernel);
  return {
    ...architecture,
    kernel: guardedKernel,
    using: using && ((library) => attributed(using(library), plugin)),
    build: guarded((request) => requireDesign(architecture.build(request))),
  };
}

/** The flags of the commands themselves, which no parameter may take. */
const COMMAND_KEYS = `kernel arch preset config plugin project out only shard fmax force json help
  input output vcd`.split(/\s+/);

function requireFreeKeys({ name, kernel, options }: Architecture): void {
  const taken = [
    ...COMMAND_KEYS,
    ...Object.keys({ ...commonParameters.shape, ...buildOptions.shape }),
  ];
  for (const key of [kernel.parameters, options].flatMap(({ shape }) => Object.keys(shape))) {
    if (taken.includes(key))
      throw new InputError(
        `${name} has a parameter ${flagOf(key)}, but that flag is taken. Rename it`,
      );
    taken.push(key);
  }
}

/** The plugin that a module exports. If it cannot be used, an `InputError` says why, as a clause. */
export function pluginOf(module: { readonly default?: unknown }): Plugin {
  const exported = module.default;
  if (typeof exported !== 'object' || exported === null) {
    throw new InputError('its default export must be { contract, name, architectures }');
  }
  requireContract(exported);
  const [issue] = pluginShape.safeParse(exported).error?.issues ?? [];
  if (issue) throw new InputError(`${z.core.toDotPath(issue.path)} ${issue.message}`);

  const plugin = exported as Plugin;
  plugin.architectures.forEach(requireFreeKeys);
  // Help and flags come from the schemas, so one that cannot be described must fail now.
  for (const architecture of plugin.architectures) describeParameters(schemaOf(architecture));
  return {
    ...plugin,
    architectures: plugin.architectures.map((each) => attributed(each, plugin.name)),
  };
}
