import { z } from 'zod';
import { InputError } from './errors.js';
import type { Problem } from './errors.js';
import { listed, quoted } from './words.js';

/** Parameter values by key, before or after validation. */
export type Values = Readonly<Record<string, unknown>>;

/** The lists that front ends let the user load from a file. */
export type FileKind = 'coefficients' | 'matrix' | 'indices';

/** What front ends need to offer a parameter: as a flag, a form field or a row of documentation. */
export interface Parameter {
  readonly key: string;
  readonly flag: string;
  readonly description: string;
  readonly type: 'integer' | 'integers' | 'boolean' | 'choice' | 'text' | FileKind;
  readonly required: boolean;
  readonly default?: unknown;
  readonly choices?: readonly string[];
  readonly min?: number;
  readonly max?: number;
  /** What help calls the value, such as `BITS`. */
  readonly placeholder?: string;
}

/** The part of JSON Schema that parameters use, with our two keys of zod metadata. */
interface FieldSchema {
  readonly type?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly enum?: string[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly placeholder?: string;
  readonly file?: FileKind;
}

const TYPES: Readonly<Record<string, Parameter['type']>> = {
  integer: 'integer',
  array: 'integers',
  boolean: 'boolean',
};

/** `clocksPerSample` is `--clocks-per-sample`. */
export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function describeParameters(schema: z.ZodObject): Parameter[] {
  const { properties = {}, required = [] } = z.toJSONSchema(schema, {
    io: 'input',
    unrepresentable: 'any',
  });
  return Object.entries(properties as Record<string, FieldSchema>).map(([key, field]) => ({
    key,
    flag: flagOf(key),
    description: field.description ?? '',
    type: field.file ?? (field.enum ? 'choice' : (TYPES[field.type ?? ''] ?? 'text')),
    required: required.includes(key),
    default: field.default,
    choices: field.enum,
    min: statedBound(field.minimum),
    max: statedBound(field.maximum),
    placeholder: field.placeholder,
  }));
}

/** zod bounds every integer by the safe range, which is not worth showing. */
function statedBound(bound: number | undefined): number | undefined {
  return Math.abs(bound ?? 0) === Number.MAX_SAFE_INTEGER ? undefined : bound;
}

/** The values that a parameter takes, in words: "1 to 64", "lsb or msb". */
export function describeValues({ type, choices, min, max }: Parameter): string | undefined {
  if (choices) return listed(choices, 'or');
  if (type !== 'integer' || min === undefined) return undefined;
  return max === undefined ? `${min} or more` : `${min} to ${max}`;
}

/** Validates the keys that a schema knows, and fills in defaults. Reports all faults at once. */
export function parseParameters<Schema extends z.ZodObject>(
  schema: Schema,
  values: Values,
): z.output<Schema> {
  const result = schema.safeParse(values, { reportInput: true });
  if (result.success) return result.data;
  const parameters = describeParameters(schema);
  const problems = parameters.flatMap((parameter): Problem[] => {
    const issue = result.error.issues.find(({ path }) => path[0] === parameter.key);
    if (!issue) return [];
    const message = explain(issue, parameter, values[parameter.key]);
    return [{ parameter: parameter.key, message }];
  });
  throw new InputError(problems);
}

function explain(issue: z.core.$ZodIssue, parameter: Parameter, given: unknown): string {
  if (given === undefined) return `${parameter.flag} is missing. ${parameter.description}`;
  const indices = issue.path.slice(1).map((index) => `[${String(index)}]`);
  const subject = parameter.flag + indices.join('');
  // A custom message finishes the sentence that the flag begins.
  if (issue.code === 'custom') return `${subject} ${issue.message}`;

  const fault = `${subject} is ${show(issue.input)}`;
  const allowed = describeValues(parameter);
  const isListItem = indices.length > 0 && ['integers', 'indices'].includes(parameter.type);
  if (parameter.type === 'integer' || (isListItem && issue.code === 'invalid_type')) {
    return `${fault}, but it must be a whole number${allowed ? `, ${allowed}` : ''}.`;
  }
  if (allowed) return `${fault}, but it must be ${allowed}.`;
  if (parameter.type === 'boolean') return `${fault}, but it must be true or false.`;
  return `${fault}. ${issue.message}. ${parameter.description}`;
}

function show(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
