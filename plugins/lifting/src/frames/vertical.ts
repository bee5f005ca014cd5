import { timedTerm, withOffset } from '@tapwright/blocks/arithmetic';
import { counter } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { rasterCounter } from '@tapwright/blocks/stream';
import {
  and,
  at,
  constant,
  formatOf,
  hull,
  mux,
  narrow,
  not,
  or,
  rangeOf,
  shiftLeft,
  shiftRight,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { keepsSumExact, offsetOf } from '@tapwright/kernels/wavelets';
import type { PassStep } from '@tapwright/kernels/wavelets';
import { mostClocks, roundingOffset, StepUnit } from '../arithmetic.js';
import type { Style } from '../arithmetic.js';
import { behind } from './words.js';
import type { Timing, Words } from './words.js';

/** From reading the line buffer to the word in its output register. */
const READ_CLOCKS = 1;

/** A row leaves as the next comes in. The last leaves by itself, a word on each clock. */
function bufferTiming({ clockOf, size: { width, height } }: Words): Timing {
  return (index) => {
    const toEnd = width * height - 1 - (index % (width * height));
    return toEnd >= width ? clockOf(index + width) : clockOf(index + toEnd) + width - toEnd;
  };
}

interface RowControl {
  /** The words that leave the line buffer, as they are read. */
  readonly leaving: Omit<Words, 'value'>;
  readonly readAddress: Signal;
  /** Of the two rows that meet, the arriving one is the target. */
  readonly isTarget: Signal;
  readonly applies: Signal;
  /** At a border, the one neighbour counts for both. */
  readonly isMirrored: Signal;
}

function controlRows(scope: Scope, input: Words, step: PassStep): RowControl {
  const { valid, x, y } = input;
  const rowEnds = scope.wire('row_in_ends', and(valid, x.isLast));
  const afterRow = scope.when('row_stored', rowEnds);
  const stored = {
    isFirst: afterRow.register('stored_first', y.isFirst),
    isOdd: afterRow.register('stored_odd', y.isOdd),
  };
  const flushing = scope.declareRegister('flushing', unsigned(1), { reset: 0n });
  const meets = scope.wire('rows_meet', and(valid, not(y.isFirst)));
  const reads = scope.wire('reads', or(meets, flushing));
  const column = rasterCounter(scope.when('read_moves', reads).prefixed('read'), {
    width: input.size.width,
    height: 1,
  }).x;
  flushing.drive(or(and(rowEnds, y.isLast), and(flushing, not(column.isLast))));

  const isTarget = scope.named('is_target', and(valid, step.target === 1 ? y.isOdd : not(y.isOdd)));
  const offsets = step.taps.map((tap) => offsetOf(step, tap));
  const isPaired = offsets.length === 2;
  return {
    leaving: {
      ...input,
      valid: reads,
      x: column,
      y: { ...stored, isLast: flushing },
      clockOf: bufferTiming(input),
    },
    readAddress: column.index,
    isTarget,
    applies: isPaired ? meets : and(meets, at(offsets, 0) < 0 ? isTarget : not(isTarget)),
    isMirrored: isPaired ? and(meets, mux(isTarget, y.isLast, stored.isFirst)) : constant(0),
  };
}

/**
 * One step down the columns, on one line buffer and one multiplier. A target row takes the term of the
 * row above and waits in the buffer. The row below adds its own term, which completes it, and waits in turn.
 */
export function liftDownColumns(scope: Scope, input: Words, step: PassStep, given: Style): Words {
  const { width } = input.size;
  const tap = at(step.taps, 0);
  // A word must be back in the buffer before the next row needs it.
  const style: Style =
    READ_CLOCKS + mostClocks(given, tap.value) < width ? given : { ...given, pipeline: 'none' };
  const control = scope.section('Row control', { role: 'control' });
  const rows = controlRows(control, input, step);
  const reading = new PipelineStage(control);
  const lifting = reading.after(READ_CLOCKS);
  const isTarget = reading.carry('is_target', rows.isTarget);

  // Sums that stay exact keep their fraction bits while they wait. A waiting sum may wrap, as the complete one fits.
  const fraction = keepsSumExact(step) ? step.fraction : 0;
  const word = formatOf(hull([input.value.range, step.words]));
  const format = { ...word, width: word.width + fraction };
  const datapath = scope.section('Step down the columns');
  const buffer = datapath.ram('line_buffer', width, format);
  const stored = datapath.register('stored', buffer.read(rows.readAddress));
  const arriving = wrap(
    withOffset(
      datapath.register('arriving', input.value),
      fraction,
      constant(roundingOffset(step, fraction)),
    ),
    format,
  );

  const target = datapath.wire('target', mux(isTarget(lifting), arriving, stored));
  const source = datapath.wire('source', mux(isTarget(lifting), stored, arriving));
  const neighbour = narrow(shiftRight(source, fraction), step.sourceRange);
  const isMirrored = reading.wire('is_mirrored', rows.isMirrored)(lifting);
  const unit = new StepUnit(datapath, style);
  const lifted = unit.apply(
    { ...step, taps: [tap], fraction: step.fraction - fraction, range: rangeOf(format) },
    {
      target: timedTerm(target),
      sources: [
        timedTerm(
          datapath.named('neighbours', mux(isMirrored, shiftLeft(neighbour, 1), neighbour)),
        ),
      ],
      applies: control.register('applies', rows.applies),
    },
  );

  const writing = lifting.after(lifted.stage);
  const passed = unit.adders.delay(timedTerm(source), lifted.stage).signal;
  const writes = reading.flag('writes', input.valid)(writing);
  const writeAddress = counter(control.when('write_moves', writes), 'write_x', width).index;
  buffer.write(
    writeAddress,
    datapath.wire('waiting', mux(isTarget(writing), lifted.signal, passed)),
    writes,
  );
  const complete = datapath.wire('complete', mux(isTarget(writing), passed, lifted.signal));
  return behind(
    control,
    rows.leaving,
    datapath.register('word', narrow(shiftRight(complete, fraction), step.words)),
    writing.next.index,
  );
}
