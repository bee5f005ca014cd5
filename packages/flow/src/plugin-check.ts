import { CONTRACT_VERSION, describeParameters, InputError, schemaOf } from '@tapwright/core';
import type { Architecture, Plugin } from '@tapwright/core';
import { z } from 'zod';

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
      build: aFunction,
      kernel: objectOf({
        name: aName,
        summary: aText,
        parameters: aSchema,
        specify: aFunction,
        streams: aFunction,
        model: aFunction,
        stimulus: aFunction,
        describe: aFunction,
      }),
    }),
  ),
});

function requireContract({ contract }: { contract?: unknown }): void {
  if (contract === CONTRACT_VERSION) return;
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

/** Anything but a refusal of the user's input is the plugin's fault, and is reported as that. */
function attributed(architecture: Architecture, plugin: string): Architecture {
  return {
    ...architecture,
    build(request) {
      try {
        return architecture.build(request);
      } catch (cause) {
        if (cause instanceof InputError) throw cause;
        throw new PluginError(`${architecture.name} from ${plugin} failed: ${String(cause)}`, {
          cause,
        });
      }
    },
  };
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
  // Help and flags come from the schemas, so one that cannot be described must fail now.
  for (const architecture of plugin.architectures) describeParameters(schemaOf(architecture));
  return {
    ...plugin,
    architectures: plugin.architectures.map((each) => attributed(each, plugin.name)),
  };
}
