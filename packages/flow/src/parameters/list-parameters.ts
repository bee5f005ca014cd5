import {
  at,
  describeParameters,
  flagOf,
  InputError,
  listed,
  parseParameters,
  quantisingParameters,
} from '@tapwright/core';
import type { Coefficient, FileKind, Kernel, Parameter, Values, Warn } from '@tapwright/core';
import {
  coefficientFileOptions,
  readCoefficients,
  readIndices,
  readMatrix,
  sourceOf,
} from '@tapwright/formats';
import type { ByteSource, CoefficientFileOptions } from '@tapwright/formats';

const READERS = { coefficients: readCoefficients, matrix: readMatrix, indices: readIndices };
const TYPED_LIST = /^[[\s]*[+-]?\.?\d[\d\s,;/.e+[\]-]*$/i;

/** A parameter of a kernel that can come from a file. */
export interface ListParameter extends Pick<Parameter, 'key' | 'setCount' | 'shape'> {
  readonly kind: FileKind;
}

export function listParametersOf(kernel: Kernel): ListParameter[] {
  return describeParameters(kernel.parameters)
    .filter(({ type }) => type in READERS)
    .map(({ key, type, setCount, shape }) => ({ key, kind: type as FileKind, setCount, shape }));
}

/** The first of them. */
export function listParameterOf(kernel: Kernel): ListParameter | undefined {
  return listParametersOf(kernel)[0];
}

/** Numbers that were typed in place of a file, with `/` between rows, if the text is that. */
export function typedList(text: string): ByteSource | undefined {
  if (!TYPED_LIST.test(text)) return undefined;
  // In brackets, a comma can only separate.
  return sourceOf('the list', text.includes('[') ? text : `[${text.replaceAll('/', ';')}]`);
}

export function readingOptions(values: Values): CoefficientFileOptions {
  return parseParameters(coefficientFileOptions.extend(quantisingParameters.shape), values);
}

/** As the index that a spreadsheet or pandas writes in front of the columns. */
function isNumbering(values: readonly Coefficient[]): boolean {
  const countsFrom = (first: number): boolean =>
    values.every((value, index) => Number(value) === first + index);
  return values.length > 2 && (countsFrom(0) || countsFrom(1));
}

/** For a core that picks among filters at run time, all those of a file go one after another. */
function readAllSets(
  key: string,
  source: ByteSource,
  { setCount, count }: { setCount: string; count: number },
  options: CoefficientFileOptions,
  warn: Warn,
): Values {
  const { sets, quantising } = readCoefficients(source, { ...options, set: 0 }, warn);
  // The kernel has the message for any other value.
  const isCount = Number.isInteger(count) && count > 1;
  const lengths = new Set(sets.map(({ length }) => length));
  if (isCount && sets.length > 1 && (sets.length !== count || lengths.size > 1)) {
    throw new InputError(
      `${source.name}: ${flagOf(setCount)} is ${count}, but the file has ${sets.length} filters, of ` +
        `${listed([...lengths].map(String), 'and')} taps. It must have that many, all equally long. ` +
        'In a table, --layout says whether rows or columns are the filters.',
      setCount,
    );
  }
  if (sets.length > 1 && isNumbering(at(sets, 0))) {
    warn(`${source.name}: Set 0 counts up in ones. If it only numbers the taps, remove it.`);
  }
  return { ...quantising, [key]: sets.flat() };
}

/** The parameters that a file sets: its list, and any width and binary point that it states. */
export function readList(
  { key, kind, setCount, shape }: ListParameter,
  source: ByteSource,
  values: Values,
  warn: Warn,
): Values {
  const options = readingOptions(values);
  if (setCount && values[setCount] !== undefined && options.set === undefined)
    return readAllSets(key, source, { setCount, count: Number(values[setCount]) }, options, warn);
  const file =
    kind === 'matrix'
      ? readMatrix(source, options, warn, { isCascade: false, ...shape })
      : READERS[kind](source, options, warn);
  return { ...file.quantising, [key]: file.values };
}
