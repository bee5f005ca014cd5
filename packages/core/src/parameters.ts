import { z } from 'zod';
import { InputError } from './errors.js';
import type { Problem } from './errors.js';
import { listed, quoted } from './words.js';

/** Parameter values by key, before or after validation. */
export type Values = Readonly<Record<string, unknown>>;

/** The lists that front ends let the user load from a file. */
export type FileKind = 'coefficients' | 'matrix' | 'indices';

/** What the rows or columns of a matrix mean, so that a file's own names for them are honoured. */
export interface MatrixShape {
  /** For each row, the names that a file may give it. Messages use the first. */
  readonly rows?: readonly (readonly string[])[];
  /** The same for each column. */
  readonly columns?: readonly (readonly string[])[];
  /** Names that a file may have too, for what follows from the others. */
  readonly unused?: readonly string[];
  /** Set if the rows are the second-order sections of an IIR filter, which files write in many ways. */
  readonly isCascade?: boolean;
}

/** The properties of an input stream that a parameter can set. */
export type InputProperty = 'width' | 'unsigned' | 'channels' | 'lanes' | 'length' | 'size';

/** What front ends need to offer a parameter: as a flag, a form field or a row of documentation. */
export interface Parameter {
  readonly key: string;
  readonly flag: string;
  readonly description: string;
  readonly type:
    'integer' | 'integers' | 'real' | 'boolean' | 'choice' | 'text' | 'cores' | FileKind;
  readonly required: boolean;
  readonly default?: unknown;
  readonly choices?: readonly string[];
  readonly min?: number;
  readonly max?: number;
  /** What help calls the value, such as `BITS`. */
  readonly placeholder?: string;
  /** What it sets of the input stream. A chain fills it in, and `sim` names its flag in advice. */
  readonly input?: InputProperty;
  /** For a file of several lists: the key of the parameter that asks for all of them, by their count. */
  readonly setCount?: string;
  /** For a matrix. */
  readonly shape?: MatrixShape;
}

/** The part of JSON Schema that parameters use, with our own keys of zod metadata. */
interface FieldSchema {
  readonly type?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly enum?: string[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly placeholder?: string;
  readonly file?: FileKind;
  /** Marks a list of cores, each `{ kernel, arch, parameters }`. */
  readonly cores?: boolean;
  readonly input?: InputProperty;
  readonly setCount?: string;
  readonly shape?: MatrixShape;
}

const TYPES: Readonly<Record<string, Parameter['type']>> = {
  integer: 'integer',
  number: 'real',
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
    type: typeOf(field),
    required: required.includes(key),
    default: field.default,
    choices: field.enum,
    min: statedBound(field.minimum),
    max: statedBound(field.maximum),
    placeholder: field.placeholder,
    input: field.input,
    setCount: field.setCount,
    shape: field.shape,
  }));
}

function typeOf({ file, cores, enum: choices, type = '' }: FieldSchema): Parameter['type'] {
  if (cores) return 'cores';
  return file ?? (choices ? 'choice' : (TYPES[type] ?? 'text'));
}

/** The key of the parameter that sets each property of a kernel's input, where it has one. */
export function inputKeys(schema: z.ZodObject): Partial<Record<InputProperty, string>> {
  return Object.fromEntries(
    describeParameters(schema).flatMap(({ key, input }) => (input ? [[input, key]] : [])),
  );
}

/** zod bounds every integer by the safe range, which is not worth showing. */
function statedBound(bound: number | undefined): number | undefined {
  return Math.abs(bound ?? 0) === Number.MAX_SAFE_INTEGER ? undefined : bound;
}

/** The values that a parameter takes, in words: "1 to 64", "lsb or msb". */
export function describeValues({ type, choices, min, max }: Parameter): string | undefined {
  if (choices) return listed(choices, 'or');
  if ((type !== 'integer' && type !== 'real') || min === undefined) return undefined;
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
  if (parameter.type === 'real') return `${fault}, but it must be ${realRule(issue)}.`;
  if (allowed) return `${fault}, but it must be ${allowed}.`;
  if (parameter.type === 'boolean') return `${fault}, but it must be true or false.`;
  return `${fault}. ${issue.message}. ${parameter.description}`;
}

/** The ends of a range of reals may be open, which `min` and `max` do not say. */
function realRule(issue: z.core.$ZodIssue): string {
  if (issue.code === 'too_small')
    return `${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
  if (issue.code === 'too_big') return `${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}`;
  return 'a number, such as 0.25 or 1e6';
}

function show(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return `a list of ${value.length}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}
