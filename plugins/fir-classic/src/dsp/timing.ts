import type { Sequencer } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import type { Carried } from '@tapwright/blocks/pipeline';
import { and, constant, equal, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';

/** The pipeline stage at which each part of a step happens. */
export const STAGE = { step: 1, read: 2, sample: 3, operand: 4, product: 5 } as const;

/** Signals that follow the step counter. Cells that need the same one share it. */
export class Timing {
  readonly stepAt: Carried;
  readonly #scope: Scope;
  readonly #steps: Sequencer;
  readonly #addresses = new Map<string, Signal>();
  readonly #enables = new Map<number, Scope>();

  constructor(scope: Scope, steps: Sequencer) {
    this.stepAt = new PipelineStage(scope, STAGE.step).carry('step', steps.step);
    this.#scope = scope;
    this.#steps = steps;
  }

  isStep(step: number, stage: number): Signal {
    return equal(this.stepAt(stage), constant(step));
  }

  /** A scope that is enabled once for each sample. Feeds all ask for the same stage. */
  onStep(step: number, stage: number): Scope {
    const enabled =
      this.#enables.get(step) ??
      this.#scope.when(`on_step${step}`, and(this.#steps.busy(stage), this.isStep(step, stage)));
    this.#enables.set(step, enabled);
    return enabled;
  }

  /** A register that runs through a list of addresses, in time for the read. */
  address(list: readonly bigint[]): Signal {
    const key = list.join();
    let address = this.#addresses.get(key);
    if (!address) {
      const name = `address${this.#addresses.size}`;
      const words = times(2 ** this.#steps.step.width, (step) => list[step] ?? 0n);
      address = this.#scope.register(
        name,
        this.#scope.table(`${name}_by_step`, words).read(this.#steps.step),
      );
      this.#addresses.set(key, address);
    }
    return address;
  }
}
