import { Adders } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import type { Carried } from '@tapwright/blocks/pipeline';
import { at, chunks, mux } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { RangedStep } from '@tapwright/kernels/lifting';
import { StepUnit } from '../arithmetic.js';
import type { Style } from '../arithmetic.js';

/** The operands of one operation: an even sample of a line, the odd one after it, and the next even one. */
interface Operation {
  readonly even: TimedTerm;
  readonly odd: TimedTerm;
  readonly next: TimedTerm;
}

/** Where a pair of samples meets a border. */
export interface Border {
  readonly isFirst: Carried;
  readonly lacksOdd: Carried;
  readonly lacksNext: Carried;
}

/** How some processors are tied to their lines. */
interface Lines {
  /** Each pair of steps works on the samples one operation before those of the last. */
  readonly border: (processor: number, pairOfSteps: number) => Border;
  /** For each processor, what a step gave in the operation before on the same line. */
  readonly previous: (step: number, results: readonly TimedTerm[]) => TimedTerm[];
}

export interface Coefficients {
  readonly low: TimedTerm;
  readonly high: TimedTerm;
}

/** Processors side by side. Each takes an operation on every beat, and gives a low and a high coefficient. */
export function buildProcessors(
  scopes: readonly Scope[],
  steps: readonly RangedStep[],
  first: readonly Operation[],
  lines: Lines,
  style: Style,
): Coefficients[] {
  const waiting = scopes.map((scope) => new Adders(scope, style.pipeline));
  const lifted = (
    processor: number,
    index: number,
    target: TimedTerm,
    left: Signal,
    right: Signal,
    stage: number,
  ): TimedTerm => {
    const scope = at(scopes, processor).prefixed(`step${index}`);
    const sources = [scope.named('left', left), scope.named('right', right)].map((signal) => ({
      ...target,
      signal,
      stage,
    }));
    const result = new StepUnit(scope, style, at(waiting, processor)).apply(at(steps, index), {
      target,
      sources,
    });
    return at(waiting, processor).delay(result, stage);
  };

  let operations = first;
  let results: Coefficients[] = [];
  chunks(steps, 2).forEach((_, pair) => {
    const highs = operations.map(({ even, odd, next }, processor) => {
      const right = mux(
        lines.border(processor, pair).lacksNext(even.stage),
        even.signal,
        next.signal,
      );
      return lifted(processor, 2 * pair, odd, even.signal, right, even.stage);
    });
    const highsBefore = lines.previous(2 * pair, highs);
    const lows = highs.map(({ signal, stage }, processor) => {
      const { isFirst, lacksOdd } = lines.border(processor, pair);
      const before = at(highsBefore, processor).signal;
      return lifted(
        processor,
        2 * pair + 1,
        at(operations, processor).even,
        mux(isFirst(stage), signal, before),
        mux(lacksOdd(stage), before, signal),
        stage,
      );
    });
    results = lows.map((low, processor) => ({
      low,
      high: at(waiting, processor).delay(at(highs, processor), low.stage),
    }));
    if (2 * pair + 2 === steps.length) return;
    operations = lines.previous(2 * pair + 1, lows).map((even, processor) => ({
      even,
      odd: at(highsBefore, processor),
      next: at(lows, processor),
    }));
  });
  return results;
}
