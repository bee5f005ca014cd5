import type { Core } from '../design.js';
import { InputError } from '../errors.js';
import { flagOf } from '../parameters.js';
import { hasInput } from '../streams.js';
import { withoutPorts } from './bare-ports.js';
import { withInputFifo } from './input-fifo.js';
import { withPaths } from './paths.js';

/** What any core can be given after it is built, so that no architecture need know of it. */
export interface Shape {
  readonly paths?: number;
  readonly inputFifo?: number;
  readonly isFree: boolean;
  readonly hasReset: boolean;
}

function requireOwnInput({ streams }: Core, key: string, value: number): void {
  if (hasInput(streams) && !streams.address) return;
  const cause = streams.address ? 'reads its input from a memory' : 'has no input';
  throw new InputError(`${flagOf(key)} is ${value}, but this core ${cause}. Leave it out.`, key);
}

export function shaped(built: Core, { paths = 1, inputFifo, isFree, hasReset }: Shape): Core {
  let core = built;
  if (inputFifo !== undefined) {
    requireOwnInput(core, 'inputFifo', inputFifo);
    core = { ...core, ...withInputFifo(core, inputFifo) };
  }
  if (isFree || !hasReset) {
    const omissions = { clockEnable: isFree, reset: !hasReset };
    core = { ...core, ...withoutPorts(core, omissions, core.target) };
  }
  if (paths === 1) return core;
  requireOwnInput(core, 'paths', paths);
  return withPaths(core, paths);
}
