import { InputError } from '@tapwright/core';
import { PluginError, SynthesisError } from '@tapwright/flow';
import { EXIT } from './exit-status.js';
import { complain, endProgress } from './terminal.js';

/** Reports an error in plain words, and gives the exit status. */
export function reportFailure(error: unknown): number {
  endProgress();
  if (error instanceof InputError) {
    for (const { message } of error.problems) complain(message);
    return EXIT.badInput;
  }
  if (error instanceof SynthesisError) {
    complain(`${error.message} --no-check generates the core without any tool.`);
  } else {
    if (process.env.TAPWRIGHT_DEBUG) throw error;
    const [text, culprit] =
      error instanceof PluginError
        ? [error.message, 'the plugin']
        : [String(error), 'Tapwright or a plugin'];
    complain(`${text}\nThis is a fault in ${culprit}. TAPWRIGHT_DEBUG=1 shows where.`);
  }
  return EXIT.failedCheck;
}
