import dfc from '@tapwright/dfc';
import firClassic from '@tapwright/fir-classic';
import firDa from '@tapwright/fir-da';
import firSymext from '@tapwright/fir-symext';
import { Registry } from '@tapwright/flow';
import type { Command } from 'commander';
import { defineBuild } from './build.js';
import { defineCoeffs } from './coeffs.js';
import { defineDescribe } from './describe.js';
import { defineExplore } from './explore.js';
import { defineList } from './list.js';
import { defineSim } from './sim.js';

type Definition = (command: Command, registry: Registry, args: readonly string[]) => void;

const DEFINITIONS = {
  list: defineList,
  describe: defineDescribe,
  coeffs: defineCoeffs,
  build: defineBuild,
  sim: defineSim,
  explore: defineExplore,
} satisfies Record<string, Definition>;

export type CommandName = keyof typeof DEFINITIONS;

/** Gives a command its arguments, flags and action. */
export function defineCommand(name: CommandName, command: Command, args: readonly string[]): void {
  DEFINITIONS[name](command, new Registry([firClassic, firDa, firSymext, dfc]), args);
}
