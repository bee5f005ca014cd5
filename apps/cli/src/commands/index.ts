import type { Command } from 'commander';
import { describeGlobalFlags } from '../global-flags.js';
import type { GlobalFlags } from '../global-flags.js';
import { surroundingsOf } from '../surroundings.js';
import type { Surroundings } from '../surroundings.js';
import { defineBuild } from './build.js';
import { defineCatalog } from './catalog.js';
import { defineCoeffs } from './coeffs.js';
import { defineDescribe } from './describe.js';
import { defineExplore } from './explore.js';
import { defineFusesoc } from './fusesoc.js';
import { defineList } from './list.js';
import { defineNew } from './new.js';
import { defineSchema } from './schema.js';
import { defineSim } from './sim.js';

type Definition = (
  command: Command,
  flags: GlobalFlags,
  args: readonly string[],
) => Promise<void> | void;

/** For a command that needs the plugins of the present folder. */
function withPlugins(
  define: (command: Command, surroundings: Surroundings, args: readonly string[]) => void,
): Definition {
  return async (command, flags, args) => {
    describeGlobalFlags(command);
    define(command, await surroundingsOf('.', flags), args);
  };
}

const DEFINITIONS = {
  list: withPlugins(defineList),
  describe: withPlugins(defineDescribe),
  coeffs: defineCoeffs,
  build: withPlugins(defineBuild),
  sim: withPlugins(defineSim),
  explore: withPlugins(defineExplore),
  catalog: defineCatalog,
  new: withPlugins(defineNew),
  schema: withPlugins(defineSchema),
  fusesoc: defineFusesoc,
} satisfies Record<string, Definition>;

export type CommandName = keyof typeof DEFINITIONS;

/** Gives a command its arguments, flags and action. */
export async function defineCommand(
  name: CommandName,
  command: Command,
  flags: GlobalFlags,
  args: readonly string[],
): Promise<void> {
  await DEFINITIONS[name](command, flags, args);
}
