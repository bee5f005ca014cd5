import { at, InputError } from '@tapwright/core';
import type { Core, Values } from '@tapwright/core';
import { build, buildOptions, chooseCore, COMPONENT_FILE, withListsRead } from '@tapwright/flow';
import type {
  Build,
  BuildOptions,
  Chosen,
  Config,
  HardBlockLimits,
  ListOpener,
  Registry,
  Resolved,
  Services,
} from '@tapwright/flow';
import { checkCoreFolder, componentFileFor, writeCoreFiles } from '@tapwright/flow/node';
import type { Destination } from '@tapwright/flow/node';
import { cleanUpOnExit } from './clean-exit.js';
import { coefficientSource } from './coefficient-input.js';
import { progress, warn } from './terminal.js';

/** Flags that are no parameters of a core, and where a file has them. */
const PLACES: Readonly<Record<string, string>> = {
  ...Object.fromEntries(['kernel', 'arch', 'preset'].map((key) => [key, 'beside them'])),
  ...Object.fromEntries(
    Object.keys(buildOptions.shape).map((key) => [key, `in a project's "checks"`]),
  ),
};

export const UNVERIFIED =
  'is not verified: it could not be held to its kernel, and was compared only with its own model. Its datasheet says why.';

/** The path of a file among the parameters starts from `folder`, unless it was typed as a flag. */
export function resolveConfig(
  registry: Registry,
  config: Config,
  folder: string,
  typed: Values = {},
): Resolved {
  const misplaced = Object.keys(config.parameters).find((key) => Object.hasOwn(PLACES, key));
  if (misplaced !== undefined) {
    throw new InputError(
      `"${misplaced}" is among the parameters, but belongs ${PLACES[misplaced]}. Move it.`,
    );
  }
  const architectures = registry.withFeatures(registry.candidates(config), config.parameters);
  const open: ListOpener = (text, key) => coefficientSource(text, key in typed ? '.' : folder);
  const values = withListsRead(
    registry,
    at(architectures, 0).kernel,
    config.parameters,
    open,
    warn,
  );
  return { architectures, parameters: { ...values, preset: config.preset } };
}

/** Builds the circuit, choosing the architecture if that is left open. */
export function design({ architectures, parameters }: Resolved, limits?: HardBlockLimits): Chosen {
  progress('Designing the circuit');
  const chosen = chooseCore(architectures, parameters, limits);
  for (const message of [...chosen.faults, ...chosen.core.warnings]) warn(message);
  return chosen;
}

/** Verifies and measures a core. Only if all is well does it write the files, whose paths it gives. */
export async function buildInto(
  core: Core,
  options: BuildOptions,
  destination: Destination,
  services: Services,
): Promise<Build & { readonly paths: readonly string[] }> {
  // Synthesis can take minutes, so a folder that will be refused is refused now.
  if (options.check !== 'none') {
    const source = `${core.name}.${core.hdl === 'vhdl' ? 'vhd' : 'v'}`;
    checkCoreFolder(destination, { [`${core.name}.json`]: undefined, [source]: undefined });
  }
  const componentFile = componentFileFor(destination);
  const result = await build(core, { ...options, componentFile }, services);
  if (result.failures.length > 0) return { ...result, paths: [] };
  const { isVerified, isBoundLoose, errorBound } = result.measurements.accuracy ?? {};
  if (isVerified === false) warn(`${core.name} ${UNVERIFIED}`);
  if (isBoundLoose)
    warn(
      `${core.name} may be off by ${errorBound}, which is much of its range. Check that this will do.`,
    );
  if (componentFile !== COMPONENT_FILE) {
    warn(
      `${destination.folder} has the ${COMPONENT_FILE} of another core, so this one's is ${componentFile}. ` +
        'For Vivado to find it, give the core a folder of its own.',
    );
  }
  cleanUpOnExit();
  return { ...result, paths: writeCoreFiles(destination, result.files) };
}
