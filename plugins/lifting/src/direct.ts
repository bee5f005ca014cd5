import { Adders, timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { validPipeline } from '@tapwright/blocks/pipeline';
import type { Carried } from '@tapwright/blocks/pipeline';
import { delayChain } from '@tapwright/blocks/storage';
import type { Delayed } from '@tapwright/blocks/storage';
import { at, plural } from '@tapwright/core';
import type { Design, Request, Scope, Signal } from '@tapwright/core';
import { isScaling, planLift } from '@tapwright/kernels/lifting';
import type { LiftSpec, RangedStep } from '@tapwright/kernels/lifting';
import { describeStyle, StepUnit, styleOf } from './arithmetic.js';
import type { Style } from './arithmetic.js';
import { liftCore } from './lift-core.js';
import type { Block, LiftedBlock } from './lift-core.js';
import type { ArithmeticOptions } from './options.js';

/** A channel on its way: where in the pipeline, and how many blocks behind. */
interface Channel {
  readonly term: TimedTerm;
  readonly lag: number;
}

/** The words of earlier blocks. Each chain shifts as a block passes its stage. */
class Histories {
  readonly #chains = new Map<Signal, Delayed>();
  readonly #validAt: Carried;

  constructor(validAt: Carried) {
    this.#validAt = validAt;
  }

  of(scope: Scope, name: string, term: TimedTerm, age: number): TimedTerm {
    if (age === 0) return term;
    const chain =
      this.#chains.get(term.signal) ??
      delayChain(
        scope.when(`${name}_shifts`, this.#validAt(term.stage)),
        `${name}_past`,
        term.signal,
        { reset: 0n },
      );
    this.#chains.set(term.signal, chain);
    return { ...term, signal: chain(age) };
  }
}

/** A scheme as it is drawn: hardware for each step, and a block on every clock. */
export function liftBlocks(
  scope: Scope,
  steps: readonly RangedStep[],
  input: Block,
  style: Style,
): LiftedBlock {
  const validAt = validPipeline(scope, input.valid);
  const histories = new Histories(validAt);
  const waiting = new Adders(scope.section('Channels in the pipeline'), style.pipeline);
  const channels: Channel[] = input.lanes.map((lane) => ({ term: timedTerm(lane), lag: 0 }));

  steps.forEach((step, index) => {
    const section = scope
      .section(
        `Step ${index}: c${step.target} ${isScaling(step) ? 'is scaled' : `is lifted by c${step.source}`}`,
      )
      .prefixed(`step${index}`);
    const [target, source] = [at(channels, step.target), at(channels, step.source)];
    const needed = Math.max(...step.taps.map(({ delay }) => source.lag - delay));
    const lag = isScaling(step) ? needed : Math.max(needed, target.lag);
    const sources = step.taps.map(({ delay }) =>
      histories.of(section, `c${step.source}`, source.term, lag + delay - source.lag),
    );
    const held = isScaling(step)
      ? undefined
      : histories.of(section, `c${step.target}`, target.term, lag - target.lag);
    channels[step.target] = {
      term: new StepUnit(section, style, waiting).apply(step, { target: held, sources }),
      lag,
    };
  });

  const delay = Math.max(0, ...channels.map(({ lag }) => lag));
  const latency = Math.max(...channels.map(({ term }) => term.stage));
  const alignment = scope.section('Alignment');
  const lanes = channels.map(
    ({ term, lag }, channel) =>
      waiting.delay(histories.of(alignment, `c${channel}`, term, delay - lag), latency).signal,
  );
  return { output: { valid: validAt(latency), lanes }, latency, delay };
}

export function directLift(request: Request<LiftSpec, ArithmeticOptions>): Design {
  const plan = planLift(request.spec, 'step');
  const style = styleOf(request);
  return liftCore(request, plan, (scope, input) => {
    const registers = scope.section('Input registers', { role: 'interface' });
    const block = {
      valid: registers.register('block_valid', input.valid, { reset: 0n }),
      lanes: input.lanes.map((lane, channel) => registers.register(`c${channel}`, lane)),
    };
    const lifted = liftBlocks(scope, plan.steps, block, style);
    return {
      ...lifted,
      latency: lifted.latency + 1,
      facts: [
        { label: 'Form', value: `${plural(plan.steps.length, 'step')}, unrolled` },
        describeStyle(style),
      ],
    };
  });
}
