import { bySlot, slotCounter } from '@tapwright/blocks/control';
import { ringCursor } from '@tapwright/blocks/fir';
import type { Operand, RingSchedule } from '@tapwright/blocks/fir';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import type { Carried } from '@tapwright/blocks/pipeline';
import { add, and, at, constant, equal, narrow, times, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Job, Program } from './program.js';

/** The pipeline stage at which each value of a step is valid, in the first cell of a chain. */
export const STAGE = { step: 0, offset: 1, address: 2, sample: 3, operand: 4, product: 5 } as const;

/** What a cell does in each slot: each step of each job. Missing where it idles. */
export type Slots = readonly ({ readonly job: Job; readonly operand: Operand } | undefined)[];

export function slotsOf({ jobs }: Program, cell: number): Slots {
  return jobs.flatMap((job) =>
    times(job.steps, (step) => {
      const operand = job.operands[cell * job.steps + step];
      return operand && { job, operand };
    }),
  );
}

/** The values of each group of slots as one, if they agree wherever they matter. */
function merged(
  values: readonly (number | undefined)[],
  groupOf: readonly number[],
): (number | undefined)[] | undefined {
  const groups = times<number | undefined>(Math.max(...groupOf) + 1, () => undefined);
  const agrees = values.every(
    (value, slot) => value === undefined || (groups[at(groupOf, slot)] ??= value) === value,
  );
  return agrees ? groups : undefined;
}

/** Runs the jobs as their samples arrive, a step on each clock. Its signals are asked for by their stage. */
export class Steps {
  readonly isFirst: Carried;
  readonly endsJob: Carried;
  readonly slot: Carried;
  /** Where the job's newest sample lies. */
  readonly place: Carried;
  readonly #stage: PipelineStage;
  readonly #counters: readonly { readonly value: Signal; readonly ofSlot: readonly number[] }[];
  readonly #controls = new Map<string, Carried>();

  constructor(scope: Scope, { jobs }: Program, itinerary: RingSchedule, taken: Signal) {
    const endsJob = scope.declareWire('ends_job', unsigned(1));
    const { isDue, stop: job, place } = ringCursor(scope, itinerary, taken, endsJob);
    const byJob = (name: string, values: readonly number[]): Signal =>
      scope.named(name, bySlot(scope, name, job, values));
    const lengths = jobs.map(({ steps }) => steps);
    const longest = Math.max(...lengths);
    const step = slotCounter(scope.when('steps_on', isDue), 'step', longest, endsJob);
    const lastSteps = lengths.map((steps) => steps - 1);
    endsJob.drive(longest > 1 ? and(isDue, equal(step, byJob('last_step', lastSteps))) : isDue);

    const ofSlot = lengths.flatMap((steps, index) =>
      times(steps, (each) => ({ job: index, step: each })),
    );
    const starts = [...ofSlot.keys()].filter((slot) => at(ofSlot, slot).step === 0);
    const counted =
      longest === 1 ? job : jobs.length === 1 ? step : add(byJob('first_slot', starts), step);
    const slot = scope.named('slot', narrow(counted, { min: 0n, max: BigInt(ofSlot.length - 1) }));

    const stage = new PipelineStage(scope, STAGE.step);
    this.isFirst = stage.wire('is_first', equal(step, constant(0)));
    this.endsJob = stage.flag('ends_job', endsJob);
    this.slot = stage.carry('slot', slot, ofSlot.length > 1 ? { reset: 0n } : undefined);
    this.place = stage.carry('place', place);
    this.#stage = stage;
    this.#counters = [
      { value: step, ofSlot: ofSlot.map((each) => each.step) },
      { value: job, ofSlot: ofSlot.map((each) => each.job) },
      { value: slot, ofSlot: [...ofSlot.keys()] },
    ];
  }

  /** A signal with a value for each slot, from the smallest table that gives it. Equal ones are shared. */
  control(name: string, values: readonly (number | undefined)[]): Carried {
    const key = values.join();
    const known = this.#controls.get(key);
    if (known) return known;
    const { value: counter, groups } = at(
      this.#counters
        .map(({ value, ofSlot }) => ({ value, groups: merged(values, ofSlot) }))
        .filter((each) => each.groups),
      0,
    );
    const signal = bySlot(this.#stage.scope, name, counter, groups ?? values);
    const carried = this.#stage.wire(name, signal);
    this.#controls.set(key, carried);
    return carried;
  }
}
