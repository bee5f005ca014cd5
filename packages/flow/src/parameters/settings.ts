import {
  at,
  describeParameters,
  flagOf,
  forShell,
  InputError,
  legalName,
  quoted,
  schemaOf,
} from '@tapwright/core';
import type { Architecture, Core, Parameter, Values, Warn } from '@tapwright/core';
import { exactJson } from '@tapwright/emit';
import type { Registry } from '../registry/registry.js';
import { typedList } from './list-parameters.js';
import { withListsRead } from './lists-read.js';
import type { ListOpener } from './lists-read.js';

/** A request as text, the way a form, a URL or a command line has it: `kernel`, `arch`, `preset` and parameters. */
export type Settings = Readonly<Record<string, string>>;

/** The architectures that a request leaves open, and its parameters with their files read. */
export interface Resolved {
  readonly architectures: readonly Architecture[];
  readonly parameters: Values;
}

function parsedOr(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Text that is not of the parameter's type stays text, so that the schema can name it in its error. */
export function valueFromText({ type }: Pick<Parameter, 'type'>, text: string): unknown {
  if (type === 'integers')
    return text.split(',').map((item) => valueFromText({ type: 'integer' }, item));
  if (type === 'integer' && /^[+-]?\d+$/.test(text.trim())) return Number(text);
  if (type === 'real' && /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text.trim()))
    return Number(text);
  if (type === 'cores') return parsedOr(text);
  if (type === 'boolean' && /^(true|false)$/.test(text)) return text === 'true';
  return text;
}

function textFromValue(value: unknown): string {
  if (!Array.isArray(value)) return String(value);
  if (value.some((item) => typeof item === 'object' && !Array.isArray(item)))
    return exactJson(value);
  return value.map(textFromValue).join(Array.isArray(value[0]) ? '/' : ',');
}

export function settingsFromValues(values: Values): Settings {
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([key, value]) => [key, textFromValue(value)]));
}

/** The fewest settings that make a core again. */
export function settingsOf({ architecture, preset, parameters }: Core): Settings {
  const defaults = describeParameters(schemaOf(architecture)).map(
    (each) => [each.key, each.default] as const,
  );
  const implied = settingsFromValues({
    ...Object.fromEntries(defaults),
    name: legalName(architecture.kernel.name),
    ...preset?.parameters,
  });
  const stated = Object.entries(settingsFromValues(parameters)).filter(
    ([key, text]) => implied[key] !== text,
  );
  const choice = {
    kernel: architecture.kernel.name,
    arch: architecture.name,
    preset: preset?.name,
  };
  return { ...settingsFromValues(choice), ...Object.fromEntries(stated) };
}

export function parametersByKey(architectures: readonly Architecture[]): Map<string, Parameter> {
  return new Map(
    architectures
      .map(schemaOf)
      .flatMap(describeParameters)
      .map((each) => [each.key, each]),
  );
}

/** Reads settings as the command line reads its flags. */
export function resolveSettings(registry: Registry, settings: Settings, warn: Warn): Resolved {
  const { kernel, arch, preset, ...texts } = settings;
  const candidates = registry.candidates({ kernel, arch, preset });
  const known = parametersByKey(candidates);
  const values = Object.fromEntries(
    Object.entries(texts).map(([key, text]) => [
      key,
      valueFromText(known.get(key) ?? { type: 'text' }, text),
    ]),
  );
  const architectures = registry.withFeatures(candidates, values);
  const open: ListOpener = (text, key) => {
    const source = typedList(text);
    if (source) return source;
    throw new InputError(
      `${flagOf(key)} ${known.get(key)?.type === 'cores' ? 'has' : 'is'} ${quoted(text)}, but it must be numbers, separated by commas.`,
      key,
    );
  };
  const parameters = withListsRead(registry, at(architectures, 0).kernel, values, open, warn);
  return { architectures, parameters: { ...parameters, preset } };
}

/** The command that does what some settings say. */
export function commandFor(architecture: Architecture, { kernel = '', ...rest }: Settings): string {
  const known = parametersByKey([architecture]);
  const flags = Object.entries(rest).map(([key, text]) => {
    if (known.get(key)?.type !== 'boolean') return `${flagOf(key)} ${forShell(text)}`;
    return text === 'true' ? flagOf(key) : flagOf(key).replace('--', '--no-');
  });
  return ['tapwright build', forShell(kernel), ...flags].join(' ');
}
