import { and, constant, constantValue, not } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { Adders } from '../arithmetic/sums/adders.js';
import type { TimedTerm } from '../arithmetic/sums/terms.js';
import { sequencer } from '../control/sequencer.js';
import type { Sequencer } from '../control/sequencer.js';
import { validPipeline } from '../pipeline/valid.js';

/** One run of an engine. Stage 1 is the clock after it is taken. */
export interface Job {
  /** The samples that are new since the last job of its channel, the newest first. */
  readonly lanes: readonly Signal[];
  readonly taken: Signal;
  /** Present if the engine takes several clocks. */
  readonly steps?: Sequencer;
  /** Which taps apply, from stage 1 through the last step. */
  readonly page: Signal;
  readonly flushing: Signal;
}

/** Hardware for a few inner products with the same samples. It keeps the older ones itself. */
export interface Engine {
  /** From one job to the next. */
  readonly clocks: number;
  readonly flushClocks: number;
  /** Each product, without shift or sign, at the stage at which it is whole. Missing where it is zero. */
  build(scope: Scope, job: Job): (TimedTerm | undefined)[];
}

export interface JobOffer extends Pick<Job, 'lanes' | 'page' | 'flushing'> {
  readonly valid: Signal;
  /** No job is taken while this is high. It includes `flushing`. */
  readonly blocked: Signal;
}

export interface EngineResults {
  readonly valid: Signal;
  readonly values: readonly Signal[];
}

export interface RunningEngine {
  readonly ready: Signal;
  /** The first stage at which all the products are whole. */
  readonly latency: number;
  /** Ask once, for that stage or a later one. */
  readonly resultsAt: (stage: number) => EngineResults;
}

/** Builds an engine, with the control that takes its jobs and tells when its results are valid. */
export function runEngine(scope: Scope, engine: Engine, offer: JobOffer): RunningEngine {
  const { clocks } = engine;
  const note = `Each sample takes ${clocks} steps. A flag named _dN is N clocks late, like the data.`;
  const control = scope.section(clocks > 1 ? 'Sequencer' : 'Input control', {
    role: 'control',
    note: clocks > 1 ? note : undefined,
  });
  const steps = clocks > 1 ? sequencer(control, offer.valid, clocks, offer.blocked) : undefined;
  const ready = steps?.ready ?? not(offer.blocked);
  const taken = steps?.taken ?? control.named('taken', and(offer.valid, ready));
  const page =
    constantValue(offer.page) === undefined
      ? control.when('take_page', taken).register('job_page', offer.page, { reset: 0n })
      : offer.page;

  const products = engine.build(scope, { ...offer, taken, steps, page });
  return {
    ready,
    latency: Math.max(clocks, ...products.map((product) => product?.stage ?? 0)),
    resultsAt(stage) {
      const waiting = new Adders(scope.section('Wait for the slowest product'), 'full');
      return {
        valid: steps ? steps.last(stage - (clocks - 1)) : validPipeline(scope, taken)(stage),
        values: products.map((product) =>
          product ? waiting.delay(product, stage).signal : constant(0),
        ),
      };
    },
  };
}
