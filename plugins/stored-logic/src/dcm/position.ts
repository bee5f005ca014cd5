import { bySlot } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import type { Carried } from '@tapwright/blocks/pipeline';
import { concat, constant, constantValue, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Step } from './slicing.js';

/** Where the modules are in their schedule, on the clock on which they get their digits. */
export class Position {
  readonly schedule: readonly Step[];
  readonly #stage: PipelineStage;
  readonly #slot: Signal;
  readonly #stride: number;

  constructor(
    scope: Scope,
    schedule: readonly Step[],
    counters: Record<'dataStep' | 'coefficientStep', Signal>,
  ) {
    const { dataStep, coefficientStep } = counters;
    const varies = (counter: Signal): boolean => constantValue(counter) === undefined;
    const parts = [coefficientStep, dataStep].filter(varies);
    this.schedule = schedule;
    this.#stage = new PipelineStage(scope);
    this.#slot = parts.length > 0 ? scope.named('slot', concat(parts)) : constant(0);
    this.#stride = varies(coefficientStep) ? 2 ** coefficientStep.width : 1;
  }

  /** A control signal with a value for each step, or `undefined` where any will do, for any later stage. */
  decode(
    name: string,
    valueAt: (step: Step, index: number) => number | boolean | undefined,
  ): Carried {
    const values = times<number | undefined>(2 ** this.#slot.width, () => undefined);
    this.schedule.forEach((step, index) => {
      const value = valueAt(step, index);
      values[step.dataStep * this.#stride + step.coefficientStep] =
        value === undefined ? undefined : Number(value);
    });
    return this.#stage.wire(name, bySlot(this.#stage.scope, name, this.#slot, values));
  }
}
