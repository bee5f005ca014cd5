import { at, commonParameters, describeParameters, shapeParameters } from '@tapwright/core';
import type { Architecture } from '@tapwright/core';
import { citation } from '@tapwright/flow';
import type { Command } from 'commander';
import { helpOf, usageOf } from '../flags.js';
import type { Surroundings } from '../surroundings.js';
import { factLines, print, printJson } from '../terminal.js';

export function defineDescribe(command: Command, { registry }: Surroundings): void {
  command
    .argument('<kernel>', registry.kernels.map(({ name }) => name).join(', '))
    .option('--arch <NAME>', 'Shows only this architecture.')
    .option('--json', 'Prints JSON.')
    .action((name: string, { arch, json }: { arch?: string; json?: boolean }) => {
      const architectures = registry.candidates({ kernel: name, arch });
      const { kernel } = at(architectures, 0);
      const unclaimed = Object.entries(shapeParameters.shape).filter(
        ([key]) => !(key in kernel.parameters.shape),
      );
      const common = commonParameters.extend(Object.fromEntries(unclaimed));
      if (json) {
        printJson({
          kernel: kernel.name,
          summary: kernel.summary,
          parameters: [kernel.parameters, common].flatMap(describeParameters),
          architectures: architectures.map(({ name, summary, options, presets }) => ({
            name,
            summary,
            options: describeParameters(options),
            presets,
          })),
        });
        return;
      }
      const parts = [
        `${kernel.name}: ${kernel.summary}\n${flagLines(kernel.parameters)}`,
        `Any core\n${flagLines(common)}`,
        ...architectures.flatMap(describeArchitecture),
      ];
      print(parts.join('\n\n'));
    });
}

function flagLines(schema: Architecture['options']): string {
  return factLines(
    describeParameters(schema).map((each) => ({ label: usageOf(each), value: helpOf(each) })),
  );
}

function describeArchitecture({ name, summary, options, presets }: Architecture): string[] {
  const presetFacts = presets.map((preset) => ({
    label: preset.name,
    value: `${preset.summary}.${preset.paper ? ` After ${citation(preset.paper)}.` : ''}`,
  }));
  return [
    `--arch ${name}: ${summary}\n${flagLines(options)}`,
    `Presets of ${name}\n${factLines(presetFacts)}`,
  ];
}
