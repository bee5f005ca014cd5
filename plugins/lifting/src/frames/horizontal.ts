import { timedTerm } from '@tapwright/blocks/arithmetic';
import { delayChain } from '@tapwright/blocks/storage';
import { and, mux, narrow, not, or, times, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { offsetOf } from '@tapwright/kernels/wavelets';
import type { PassStep } from '@tapwright/kernels/wavelets';
import { StepUnit } from '../arithmetic.js';
import type { Style } from '../arithmetic.js';
import { behind, mapPlace, remembered } from './words.js';
import type { Timing, Words } from './words.js';

/** How many samples a step looks ahead. */
export function reachOf(step: PassStep): number {
  return Math.max(0, ...step.taps.map((tap) => offsetOf(step, tap)));
}

function mirrored(position: number, length: number): number {
  const folded = Math.abs(position) % (2 * (length - 1));
  return Math.min(folded, 2 * (length - 1) - folded);
}

/** A word is in the middle of the window `reach` shifts after it came. Between lines, every clock shifts. */
function windowTiming({ clockOf, size }: Words, reach: number): Timing {
  return remembered((index) => {
    let [newest, clock] = [index, clockOf(index)];
    for (let shift = 0; shift < reach; shift++) {
      const isBubble = (newest + 1) % size.width === 0 && clockOf(newest + 1) > clock + 1;
      clock = isBubble ? clock + 1 : clockOf(++newest);
    }
    return clock;
  });
}

/** One step along the lines, in a window of samples. Those of the other channel pass through it unchanged. */
export function liftAlongLines(scope: Scope, input: Words, step: PassStep, style: Style): Words {
  const reach = reachOf(step);
  const length = input.size.width;
  const control = scope.section('Window control', {
    role: 'control',
    note: 'Bubbles between lines bring out the end of a line.',
  });
  const betweenLines = control.declareRegister('between_lines', unsigned(1), { reset: 1n });
  betweenLines.drive(mux(input.valid, input.x.isLast, betweenLines));
  const shifts = control.wire('shifts', or(input.valid, betweenLines));
  const flags = control.when('window_shifts', shifts);
  const datapath = scope.section('Step along the lines');

  // Offsets are in samples from the middle of the window.
  const window = (
    within: Scope,
    name: string,
    signal: Signal,
    reset?: bigint,
  ): ((offset: number) => Signal) => {
    const chain = delayChain(within, name, signal, reset === undefined ? undefined : { reset });
    return (offset) => chain(reach - offset);
  };
  const sample = window(datapath.enabledLike(flags), 'sample', input.value);
  const isFirst = window(flags, 'starts', and(input.valid, input.x.isFirst), 0n);
  const isLast = window(flags, 'ends', and(input.valid, input.x.isLast), 0n);
  const inMiddle = (flag: Signal, name: string): Signal => window(flags, `window_${name}`, flag)(0);
  const x = { ...mapPlace(input.x, 'x', inMiddle), isFirst: isFirst(0), isLast: isLast(0) };

  const sources = step.taps.map((tap) => {
    const offset = offsetOf(step, tap);
    const outside = times(Math.min(Math.abs(offset), length), (distance) => ({
      position: offset < 0 ? distance : length - 1 - distance,
      isHere: offset < 0 ? isFirst(-distance) : isLast(distance),
    })).filter(({ position }) => position % 2 === step.target);
    const chosen = outside.reduce(
      (inside, { position, isHere }) =>
        mux(isHere, sample(mirrored(position + offset, length) - position), inside),
      sample(offset),
    );
    return timedTerm(
      datapath.named(
        `${offset < 0 ? 'left' : 'right'}${Math.abs(offset)}`,
        narrow(chosen, step.sourceRange),
      ),
    );
  });
  const applies = control.named('is_target', step.target === 1 ? x.isOdd : not(x.isOdd));
  const lifted = new StepUnit(datapath, style).apply(
    { ...step, range: step.words },
    { target: timedTerm(sample(0)), sources, applies },
  );

  const valid = control.named(
    'middle_valid',
    and(shifts, window(flags, 'filled', input.valid, 0n)(0)),
  );
  const middle = {
    ...input,
    valid,
    x,
    y: mapPlace(input.y, 'y', inMiddle),
    clockOf: windowTiming(input, reach),
  };
  return behind(control, middle, lifted.signal, lifted.stage);
}
