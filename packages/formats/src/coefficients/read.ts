import { at, chunks, InputError, LIMITS, plural } from '@tapwright/core';
import type { Coefficient, Quantising, Warn } from '@tapwright/core';
import { isNpy, readNpy } from '../samples/npy.js';
import { extensionOf, naming, requireSize } from '../source.js';
import type { ByteSource } from '../source.js';
import { textOf } from '../text/decode.js';
import { jsonRows } from '../text/json.js';
import { C_MARK, readCHeader } from './c-header.js';
import { COE_MARK, readCoe } from './coe.js';
import { FCF_MARK, readFcf } from './fcf.js';
import { FTR_MARK, readFtr } from './ftr.js';
import { GNU_RADIO_MARK, readGnuRadio } from './gnuradio.js';
import { MIF_MARK, readMif } from './mif.js';
import type { CoefficientFileOptions, Contents, Reading } from './options.js';
import { arrange, readPlain } from './plain.js';
import { looksLikeWords, readWordFile } from './readmem.js';

/** What a coefficient file holds, unscaled and in the file's order. */
export interface CoefficientFile<Values> {
  readonly format: string;
  readonly values: Values;
  /** Every filter in the file. */
  readonly sets: readonly (readonly Coefficient[])[];
  /** The user's width and binary point, completed by what the file states. */
  readonly quantising: Quantising;
}

/** Formats that their content gives away, whatever the file is called. */
const MARKED_FORMATS: readonly (readonly [RegExp, (reading: Reading) => Contents])[] = [
  [COE_MARK, readCoe],
  [MIF_MARK, readMif],
  [GNU_RADIO_MARK, readGnuRadio],
  [FTR_MARK, readFtr],
  [FCF_MARK, readFcf],
];

const MOST_SETS_LISTED = 6;
/** Room for 64 of the longest filters. */
const MOST_NUMBERS = 64 * LIMITS.taps;

/** A long recording, given by mistake, is refused before all of it is parsed. */
function refuseRecording(text: string): void {
  const number = /\d[\w.+-]*/g;
  for (let count = 0; number.test(text); count++) {
    if (count < MOST_NUMBERS) continue;
    throw new InputError(
      `The file has over ${MOST_NUMBERS} numbers, and a filter at most ${LIMITS.taps}. ` +
        'Check that it holds coefficients, not samples.',
    );
  }
}

function readContents(source: ByteSource, how: Omit<Reading, 'text'>): Contents {
  const { options } = how;
  requireSize(source, LIMITS.coefficientFileBytes, 'Check that it holds coefficients.');
  const extension = extensionOf(source.name);
  if (isNpy(source)) {
    const { columns, blocks } = readNpy(source);
    return {
      format: 'NumPy .npy',
      ...arrange(chunks([...blocks].flat(), columns), options.layout),
    };
  }
  const text = textOf(source);
  refuseRecording(text);
  if (extension === 'json') return { format: 'JSON', ...arrange(jsonRows(source), options.layout) };

  const reading = { ...how, text };
  const marked = MARKED_FORMATS.find(([mark]) => mark.test(text));
  if (marked) return marked[1](reading);
  if (options.words === 'decimal') return readPlain(reading);
  if (options.words || /^(hex|mem|mif)$/.test(extension)) return readWordFile(reading, extension);
  if (/^(h|c|hpp|cpp|inc)$/.test(extension) || C_MARK.test(text)) return readCHeader(reading);
  if (extension === 'coe' && /=/.test(text)) return readCoe(reading);
  if (extension === 'fcf') return readFcf(reading);
  if (extension === 'ftr') return readFtr(reading);
  return looksLikeWords(text) ? readWordFile(reading, extension) : readPlain(reading);
}

/** Applies `--skip` and `--sets`. */
function cutSets(contents: Contents, { skip = 0, sets: count }: CoefficientFileOptions): Contents {
  const sets = contents.sets.map((values) => values.slice(skip));
  if (sets.every(({ length }) => length === 0)) {
    const cause = skip > 0 ? ` after --skip ${skip}` : '';
    throw new InputError(`There are no coefficients${cause}. Check that it is the right file.`);
  }
  if (count === undefined || count === sets.length) return { ...contents, sets };
  const values = at(sets, 0);
  if (sets.length > 1) {
    throw new InputError(
      `--sets is ${count}, but the file has ${sets.length}. Leave it out.`,
      'sets',
    );
  }
  if (values.length % count !== 0) {
    throw new InputError(
      `--sets is ${count}, but ${values.length} values make no ${count} sets of equal length.`,
      'sets',
    );
  }
  return {
    format: contents.format,
    stated: contents.stated,
    sets: chunks(values, values.length / count),
  };
}

function pickSet(
  contents: Contents,
  wanted: number | undefined,
  warn: Warn,
): readonly Coefficient[] {
  const { sets, setNames, firstByDefault, otherReadings } = contents;
  const shown = sets.slice(0, MOST_SETS_LISTED).map(({ length }, index) => {
    const name = setNames?.[index];
    return `--set ${index} (${name === undefined ? '' : `${name}, `}${plural(length, 'value')})`;
  });
  const choices =
    shown.join(', ') + (sets.length > shown.length ? ` up to --set ${sets.length - 1}` : '');
  if (wanted !== undefined && wanted >= sets.length) {
    const advice =
      sets.length === 1
        ? 'If several are joined in it, say how many with --sets.'
        : `Use ${choices}.`;
    throw new InputError(
      `--set is ${wanted}, but the file has ${plural(sets.length, 'set')}. ${advice}`,
      'set',
    );
  }
  if (wanted === undefined && sets.length > 1) {
    const holds = `The file holds ${sets.length} sets of values`;
    if (!firstByDefault) {
      throw new InputError(`${holds}. Pick one: ${choices}. ${otherReadings ?? ''}`.trim(), 'set');
    }
    warn(`${holds}, and the first was used. The choices are ${choices}.`);
  }
  return at(sets, wanted ?? 0);
}

/** A file's width applies to real values only, and its binary point only with that width. */
function quantisingOf({ sets, stated = {} }: Contents, given: Quantising): Quantising {
  const hasReals = sets.some((values) =>
    values.some((value) => typeof value === 'number' && !Number.isInteger(value)),
  );
  const isRescaled = hasReals && given.coeffWidth !== undefined;
  return {
    coeffWidth: given.coeffWidth ?? (hasReals ? stated.coeffWidth : undefined),
    coeffFrac: given.coeffFrac ?? (isRescaled ? undefined : stated.coeffFrac),
  };
}

function read<Values>(
  source: ByteSource,
  how: Omit<Reading, 'text'>,
  valuesOf: (contents: Contents, warn: Warn) => Values,
): CoefficientFile<Values> {
  const { options, warn } = how;
  const warnOfFile: Warn = (message) => warn(`${source.name}: ${message}`);
  try {
    const contents = cutSets(readContents(source, { ...how, warn: warnOfFile }), options);
    const { format, sets } = contents;
    const values = valuesOf(contents, warnOfFile);
    return { format, values, sets, quantising: quantisingOf(contents, options) };
  } catch (error) {
    throw naming(source, error);
  }
}

/** Reads one filter from a file in any of the known formats. */
export function readCoefficients(
  source: ByteSource,
  options: CoefficientFileOptions,
  warn: Warn,
): CoefficientFile<readonly Coefficient[]> {
  return read(source, { options, isUnsigned: false, warn }, (contents, warnOfFile) => {
    const values = pickSet(contents, options.set, warnOfFile);
    if (values.length <= LIMITS.taps) return values;
    throw new InputError(
      `There are ${values.length} coefficients, but the most is ${LIMITS.taps}. If these are ` +
        'several filters joined, pick one with --sets and --set.',
    );
  });
}

/** Reads a matrix: each of the file's sets is a row. `--set` keeps only one. */
export function readMatrix(
  source: ByteSource,
  options: CoefficientFileOptions,
  warn: Warn,
): CoefficientFile<readonly (readonly Coefficient[])[]> {
  const byRows = { ...options, layout: options.layout ?? 'rows' };
  return read(
    source,
    { options: byRows, isUnsigned: false, takesSections: true, warn },
    (contents) => {
      if (options.set !== undefined) return [pickSet(contents, options.set, warn)];
      return contents.sets;
    },
  );
}

/** Reads a list of indices. Words are unsigned, and a table is read row by row unless `--set` picks. */
export function readIndices(
  source: ByteSource,
  given: CoefficientFileOptions,
  warn: Warn,
): CoefficientFile<readonly Coefficient[]> {
  const layout = given.layout ?? (given.set === undefined ? 'list' : undefined);
  const options = { ...given, layout, decimal: given.decimal ?? 'point' };
  const file = read(source, { options, isUnsigned: true, warn }, (contents, warnOfFile) => {
    const indices = pickSet(contents, options.set, warnOfFile);
    if (contents.wasTable && new Set(indices).size < indices.length) {
      warnOfFile('The table was read row by row, as one list. --set K picks one column or row.');
    }
    return indices;
  });
  return { ...file, quantising: {} };
}
