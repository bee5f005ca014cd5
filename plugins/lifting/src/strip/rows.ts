import { timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { and, at, constant, less, mux, narrow, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Style } from '../arithmetic.js';
import { borderFlags } from './borders.js';
import type { StripPlan } from './plan.js';
import { buildProcessors } from './processors.js';
import type { Coefficients } from './processors.js';
import type { Access, Scan } from './scan.js';

/** The scan is stage 0. On stage 1 the pixels are taken, into registers. */
const PIXEL_STAGE = 2;

/** The row processors. What crosses from one strip to the next waits in a line buffer, a word for each row. */
export function rowProcessors(
  scope: Scope,
  plan: StripPlan,
  scan: Scan,
  reads: Access,
  pixels: readonly Signal[],
  style: Style,
): Coefficients[] {
  const control = scope.section('Row flags', { role: 'control' }).prefixed('row');
  const { rows } = at(plan.levels, 0);
  const isRow = control.wire('exists', and(scan.active, less(scan.slot, constant(rows))));
  const scanning = new PipelineStage(control);
  const address = scanning.wire('address', mux(isRow, reads.row, constant(0)));
  const stores = scanning.flag('stores', control.named('stores', and(isRow, scan.isLastBeat)));
  const isFirstBeat = scanning.carry('first_beat', scan.isFirstBeat);

  const buffers = scope.section('Temporary line buffer');
  const fromBeatBefore = (name: string, { signal, stage }: TimedTerm): Signal => {
    const buffer = buffers.ram(`${name}_buffer`, rows, signal.range);
    buffer.write(address(stage), signal, stores(stage));
    const fromStripBefore = buffers.register(`${name}_stored`, buffer.read(address(stage - 1)));
    return buffers.named(
      `${name}_before`,
      mux(isFirstBeat(stage), fromStripBefore, buffers.register(`${name}_held`, signal)),
    );
  };

  const input = scope.section('Pixel registers');
  const words = pixels.map((pixel, index) =>
    input.register(`pixel${index}`, narrow(pixel, plan.samples)),
  );
  const shared = plan.keepsEdge
    ? fromBeatBefore('edge', timedTerm(at(words, -1), { stage: PIXEL_STAGE }))
    : input.register('last_pixel', at(words, -1));
  const isRead = plan.keepsEdge ? scanning.carry('reads_first', at(reads.keep, 0)) : isFirstBeat;
  const terms = words
    .with(0, input.named('first_pixel', mux(isRead(PIXEL_STAGE), at(words, 0), shared)))
    .map((word) => timedTerm(word, { stage: PIXEL_STAGE }));

  const borders = borderFlags(control, scan, {
    count: scan.operation,
    stride: plan.parallel,
    lengthOf: ({ columns }) => columns,
  });
  return buildProcessors(
    times(plan.parallel, (index) => scope.section(`Row processor ${index}`).prefixed(`rp${index}`)),
    plan.rowSteps,
    times(plan.parallel, (index) => ({
      even: at(terms, 2 * index),
      odd: at(terms, 2 * index + 1),
      next: at(terms, 2 * index + 2),
    })),
    {
      border: (processor, pair) => borders(pair - processor),
      previous: (step, results) => [
        { ...at(results, -1), signal: fromBeatBefore(`step${step}`, at(results, -1)) },
        ...results.slice(0, -1),
      ],
    },
    style,
  );
}
