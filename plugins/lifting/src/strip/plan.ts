import { at, hull, InputError } from '@tapwright/core';
import type { Range, Request, Size } from '@tapwright/core';
import type { RangedStep } from '@tapwright/kernels/lifting';
import { levelSizes, offsetOf } from '@tapwright/kernels/wavelets';
import type { Level, LiftedWavelet } from '@tapwright/kernels/wavelets';
import type { StripOptions } from '../options.js';

export type StripRequest = Request<LiftedWavelet, StripOptions>;

const PAPER_OPERATIONS = 3;

/** One level, as the scan sees it: its rows lie along the first pass. */
export interface LevelScan {
  readonly columns: number;
  readonly rows: number;
  readonly runs: number;
  /** The rows of a run, with those that only bring out the last results. */
  readonly slots: number;
}

export interface StripPlan {
  /** Processors of each kind, and so the operations in a beat. */
  readonly parallel: number;
  /** The operations and the beats across a strip. */
  readonly operations: number;
  readonly beats: number;
  /** Set if the column that two strips share waits in a buffer, instead of being read again. */
  readonly keepsEdge: boolean;
  /** Set for columns first: the rows of the scan are then the columns of the image. */
  readonly isTransposed: boolean;
  /** The operations by which the results of a row lag, and the rows by which those of a run do. */
  readonly lag: { readonly operations: number; readonly rows: number };
  readonly levels: readonly LevelScan[];
  /** One datapath serves all levels, so these have the ranges of them all. */
  readonly samples: Range;
  readonly rowSteps: readonly RangedStep[];
  readonly columnSteps: readonly RangedStep[];
  /** By the band of the scan: bit 0 is set if it is high along the rows. */
  readonly scales: readonly RangedStep[];
}

function requireSupported(
  { spec, options: { scan, parallel, memory }, interface: kind }: StripRequest,
  operations: number,
): void {
  if (spec.isInverse)
    throw new InputError(
      '--inverse is given, but strip only goes forward. Use --arch line.',
      'inverse',
    );
  const { steps } = at(at(spec.levels, 0).passes, 0);
  const fits = (step: RangedStep, index: number): boolean =>
    step.target === 1 - (index % 2) &&
    step.taps.length === 2 &&
    step.taps.every((tap) => Math.abs(offsetOf(step, tap)) === 1);
  if (steps.length % 2 !== 0 || !steps.every(fits)) {
    throw new InputError(
      `The wavelet is ${spec.bank.name}, but strip needs steps that predict and update from two neighbours. Use 5/3, 9/7, bior2.2 or bior4.4, or --arch line.`,
      'wavelet',
    );
  }
  if (scan === 'overlap' && operations > 1) {
    throw new InputError(
      `--scan overlap has one operation across a strip, but ${operations} are asked for. Leave out --parallel and --operations, or use --scan strip.`,
      'scan',
    );
  }
  if (operations % parallel !== 0) {
    throw new InputError(
      `--operations is ${operations}, but it must be a multiple of --parallel, which is ${parallel}. Use ${Math.ceil(operations / parallel) * parallel}.`,
      'operations',
    );
  }
  if (memory === 'port' && kind === 'enable') {
    throw new InputError(
      '--interface is enable, but the memory port needs back-pressure. Use axis, or --memory inside.',
      'interface',
    );
  }
}

export function planStrips(request: StripRequest): StripPlan {
  const { spec, options } = request;
  const { parallel, scan } = options;
  const operations =
    options.operations ??
    Math.ceil((scan === 'strip' ? PAPER_OPERATIONS : 1) / parallel) * parallel;
  requireSupported(request, operations);

  const forAllLevels = (stepsOf: (level: Level) => readonly RangedStep[]): RangedStep[] =>
    stepsOf(at(spec.levels, 0)).map((step, index) => ({
      ...step,
      range: hull(spec.levels.map((level) => at(stepsOf(level), index).range)),
    }));
  const rowSteps = forAllLevels(({ passes }) => at(passes, 0).steps);
  const isTransposed = at(at(spec.levels, 0).passes, 0).axis === 'y';
  const lag = { operations: rowSteps.length / 2 - 1, rows: rowSteps.length + 1 };
  const levels = levelSizes(spec.size as Size, spec.levels.length).map(({ width, height }) => {
    const [columns, rows] = isTransposed ? [height, width] : [width, height];
    return {
      columns,
      rows,
      runs: Math.ceil((Math.ceil(columns / 2) + lag.operations) / operations),
      slots: 2 * Math.ceil((rows + lag.rows) / 2),
    };
  });
  return {
    parallel,
    operations,
    beats: operations / parallel,
    keepsEdge: scan === 'nonoverlap',
    isTransposed,
    lag,
    levels,
    samples: hull(spec.levels.map((level) => level.samples)),
    rowSteps,
    columnSteps: forAllLevels(({ passes }) => at(passes, 1).steps),
    scales: forAllLevels(({ scales }) =>
      isTransposed ? [0, 2, 1, 3].map((band) => at(scales, band)) : scales,
    ),
  };
}

/** The beats that the scan of a level takes, bubbles included. */
export function beatsOf({ beats }: StripPlan, { runs, slots }: LevelScan): number {
  return runs * slots * beats;
}

/** A row and a column of the scan as x and y. */
export function inImage<T>({ isTransposed }: StripPlan, row: T, column: T): [x: T, y: T] {
  return isTransposed ? [row, column] : [column, row];
}
