import { constants } from 'node:os';
import { CircuitError, InputError } from '@tapwright/core';
import firClassic from '@tapwright/fir-classic';
import firDa from '@tapwright/fir-da';
import { Registry, SynthesisError } from '@tapwright/flow';
import { discardDrafts } from '@tapwright/flow/node';
import { Command, CommanderError } from 'commander';
import packageJson from '../package.json' with { type: 'json' };
import { defineBuild } from './commands/build.js';
import { defineCoeffs } from './commands/coeffs.js';
import { defineDescribe } from './commands/describe.js';
import { defineExplore } from './commands/explore.js';
import { defineList } from './commands/list.js';
import { defineSim } from './commands/sim.js';
import { EXIT } from './exit-status.js';
import { complain, endProgress } from './terminal.js';

type Definition = (command: Command, registry: Registry, args: readonly string[]) => void;

const COMMANDS: readonly (readonly [name: string, description: string, define: Definition])[] = [
  ['list', 'Lists the kernels, architectures and presets.', defineList],
  ['describe', "Shows a kernel's parameters, architectures and presets.", defineDescribe],
  ['coeffs', 'Shows what is read from a coefficient file.', defineCoeffs],
  ['build', 'Generates a core, verifies it and measures it.', defineBuild],
  ['sim', 'Runs a core on your samples.', defineSim],
  [
    'explore',
    'Measures every architecture that fits, and shows the best trade-offs.',
    defineExplore,
  ],
];

const EXAMPLE = `
Example:
  tapwright build fir --coeffs lowpass.coe --width 16 --target xc7 --out ip/lowpass`;

async function run(args: readonly string[]): Promise<void> {
  const registry = new Registry([firClassic, firDa]);
  const program = new Command('tapwright')
    .description(`${packageJson.description}.`)
    .version(packageJson.version)
    .addHelpText('after', EXAMPLE)
    .exitOverride();
  const [asked, ...rest] = args[0] === 'help' ? [...args.slice(1), '--help'] : args;
  for (const [name, description, define] of COMMANDS) {
    const command = program.command(name).description(description);
    // Defining a command can read a configuration, so only the one that runs is defined.
    if (name === asked) define(command, registry, rest);
  }
  await program.parseAsync(args, { from: 'user' });
}

/** Reports an error in plain words, and gives the exit status. */
function exitStatusFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.badInput;
  if (error instanceof InputError) {
    for (const { message } of error.problems) complain(message);
    return EXIT.badInput;
  }
  if (error instanceof SynthesisError) {
    complain(`${error.message} Try another --target, or --no-check to generate without Yosys.`);
  } else {
    if (process.env.TAPWRIGHT_DEBUG) throw error;
    const culprit = error instanceof CircuitError ? 'the architecture' : 'Tapwright';
    complain(`${String(error)}\nThis is a fault in ${culprit}. TAPWRIGHT_DEBUG=1 shows where.`);
  }
  return EXIT.failedCheck;
}

process.on('exit', discardDrafts);
for (const signal of ['SIGINT', 'SIGTERM'] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}
// A reader such as `head` may stop listening early.
process.stdout.on('error', () => process.exit());

try {
  await run(process.argv.slice(2));
} catch (error) {
  endProgress();
  process.exitCode = exitStatusFor(error);
}
