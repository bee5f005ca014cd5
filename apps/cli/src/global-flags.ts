import { parseArgs } from 'node:util';
import type { Command } from 'commander';

/** The flags that decide which other flags there are, and so are read first. */
export interface GlobalFlags {
  readonly plugins: readonly string[];
  readonly project?: string;
}

const OPTIONS = { plugin: { type: 'string' }, project: { type: 'string' } } as const;

/** Takes them out from wherever they stand. One without its value stays, to get its error. */
export function takeGlobalFlags(args: readonly string[]): { flags: GlobalFlags; rest: string[] } {
  const { tokens } = parseArgs({ args: [...args], options: OPTIONS, strict: false, tokens: true });
  const values = { plugin: [] as string[], project: [] as string[] };
  const taken = new Set<number>();
  for (const token of tokens) {
    if (token.kind !== 'option' || token.value === undefined || !Object.hasOwn(OPTIONS, token.name))
      continue;
    values[token.name as keyof typeof OPTIONS].push(token.value);
    taken.add(token.index).add(token.index + Number(!token.inlineValue));
  }
  return {
    flags: { plugins: values.plugin, project: values.project.at(-1) },
    rest: args.filter((_, index) => !taken.has(index)),
  };
}

export function describeGlobalFlags(command: Command): void {
  command
    .option(
      '--plugin <PATH>',
      'Loads one more plugin: a file, a folder or a package. May be repeated.',
    )
    .option('--project <FILE>', 'The project file. By default, the nearest tapwright.config.');
}
