import { projectJsonSchema } from '@tapwright/flow';
import type { Command } from 'commander';
import type { Surroundings } from '../surroundings.js';
import { printJson } from '../terminal.js';

export function defineSchema(command: Command, { registry }: Surroundings): void {
  command.action(() => printJson(projectJsonSchema(registry)));
}
