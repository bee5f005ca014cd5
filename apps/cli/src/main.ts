import { Command, CommanderError } from 'commander';
import packageJson from '../package.json' with { type: 'json' };
import type { CommandName } from './commands/index.js';
import { EXIT } from './exit-status.js';
import { takeGlobalFlags } from './global-flags.js';

const COMMANDS: Readonly<Record<CommandName, string>> = {
  list: 'Lists the kernels, architectures and presets.',
  describe: "Shows a kernel's parameters, architectures and presets.",
  coeffs: 'Shows what is read from a coefficient file.',
  build: "Generates a core, verifies it and measures it. Without a kernel, all of the project's.",
  sim: 'Runs a core on your samples.',
  explore: 'Measures every architecture that fits, and shows the best trade-offs.',
  catalog:
    'Builds a static site of verified, measured cores, with a generator that runs in the browser.',
  new: 'Starts a plugin, with a small architecture that works.',
  schema: 'Prints the JSON Schema of a project file, with your plugins.',
  fusesoc: 'Acts as a FuseSoC generator.',
};

const EXAMPLE = `
Example:
  tapwright build fir --coeffs lowpass.coe --width 16 --target xc7 --out ip/lowpass`;

async function run(line: readonly string[]): Promise<void> {
  const { flags, rest: args } = takeGlobalFlags(line);
  const program = new Command('tapwright')
    .description(`${packageJson.description}.`)
    .version(packageJson.version)
    .addHelpText('after', EXAMPLE)
    .showHelpAfterError('Run tapwright --help for the commands.')
    .exitOverride();
  const [asked, ...rest] = args[0] === 'help' ? [...args.slice(1), '--help'] : args;
  for (const [name, description] of Object.entries(COMMANDS)) {
    const command = program
      .command(name)
      .description(description)
      .showHelpAfterError(`Run tapwright ${name} --help for its flags.`);
    if (name !== asked) continue;
    // Only the command that runs is defined: that loads the plugins, and may read a configuration.
    const { defineCommand } = await import('./commands/index.js');
    await defineCommand(name as CommandName, command, flags, rest);
  }
  await program.parseAsync(args, { from: 'user' });
}

// A reader such as `head` may stop listening early.
process.stdout.on('error', () => process.exit());

try {
  await run(process.argv.slice(2));
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : EXIT.badInput;
  else process.exitCode = (await import('./failure.js')).reportFailure(error);
}
