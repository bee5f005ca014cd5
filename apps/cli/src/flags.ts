import { describeParameters, describeValues } from '@tapwright/core';
import type { Parameter, Values } from '@tapwright/core';
import { valueFromText } from '@tapwright/flow';
import { Option } from 'commander';
import type { Command } from 'commander';
import type { z } from 'zod';

const PLACEHOLDERS: Readonly<Record<Parameter['type'], string>> = {
  integer: 'N',
  integers: 'N,...',
  real: 'X',
  cores: 'JSON',
  boolean: '',
  choice: 'NAME',
  text: 'TEXT',
  coefficients: 'FILE',
  matrix: 'FILE',
  indices: 'FILE',
};

/** How a flag is typed: `--width <BITS>`, `--unsigned`, or `--no-preadd-growth` if that is on. */
export function usageOf(parameter: Parameter): string {
  const { flag, type, placeholder } = parameter;
  if (type !== 'boolean') return `${flag} <${placeholder ?? PLACEHOLDERS[type]}>`;
  return parameter.default === true ? negated(flag) : flag;
}

function negated(flag: string): string {
  return flag.replace('--', '--no-');
}

export function helpOf(parameter: Parameter): string {
  const { description, type, required } = parameter;
  if (type === 'boolean')
    return parameter.default === true ? `Turns off: ${description}` : description;
  const preset = parameter.default as string | number | undefined;
  const notes = [
    describeValues(parameter),
    preset === undefined ? undefined : `default ${preset}`,
    required ? 'required' : undefined,
  ].filter(Boolean);
  return notes.length > 0 ? `${description} (${notes.join('; ')})` : description;
}

export function commaSeparated(text: string): string[] {
  return text.split(',');
}

/**
 * Adds a flag for each parameter, unless the command has it. Defaults stay with the schemas, so
 * that only what the user typed overrides a preset or a configuration.
 */
export function addFlags(command: Command, heading: string, schema: z.ZodObject): void {
  for (const parameter of describeParameters(schema)) {
    if (command.options.some((option) => option.attributeName() === parameter.key)) continue;
    const option = new Option(usageOf(parameter), helpOf(parameter)).helpGroup(`${heading}:`);
    if (parameter.type !== 'boolean') option.argParser((text) => valueFromText(parameter, text));
    command.addOption(option);
    if (parameter.type === 'boolean') {
      command.addOption(
        new Option(option.negate ? parameter.flag : negated(parameter.flag)).hideHelp(),
      );
    }
  }
}

/** The flags that the user typed, by their parameters' keys. */
export function typedFlags(command: Command): Values {
  const entries = Object.entries(command.opts());
  return Object.fromEntries(entries.filter(([key]) => command.getOptionValueSource(key) === 'cli'));
}
