import { constants } from 'node:os';
import { discardDrafts } from '@tapwright/flow/node';

/**
 * From now on, any way of ending removes unfinished files. Call it no sooner than needed: with a
 * handler in place, Ctrl-C has to wait for long computations.
 */
export function cleanUpOnExit(): void {
  if (process.listeners('exit').includes(discardDrafts)) return;
  process.on('exit', discardDrafts);
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
}
