import type { Command } from 'commander';
import type { Surroundings } from '../surroundings.js';
import { factLines, print, printJson } from '../terminal.js';

export function defineList(command: Command, { registry }: Surroundings): void {
  command.option('--json', 'Prints JSON.').action(({ json }: { json?: boolean }) => {
    const rows = registry.entries.map(({ architecture, plugin }) => ({
      kernel: architecture.kernel.name,
      arch: architecture.name,
      package: plugin.name,
      presets: architecture.presets.map(({ name }) => name),
    }));
    if (json) {
      printJson(rows);
      return;
    }
    const kernels = registry.kernels.map(({ name, summary }) => {
      const facts = rows
        .filter(({ kernel }) => kernel === name)
        .map((row) => ({
          label: row.arch,
          value: `${row.package}, with presets ${row.presets.join(', ')}`,
        }));
      return `${name}: ${summary}\n${factLines(facts)}`;
    });
    print(kernels.join('\n\n'));
  });
}
