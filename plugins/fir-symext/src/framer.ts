import { PipelineStage } from '@tapwright/blocks/pipeline';
import type { Carried } from '@tapwright/blocks/pipeline';
import type { Stage } from '@tapwright/blocks/stream';
import {
  add,
  and,
  at,
  constant,
  equal,
  formatOf,
  mux,
  not,
  or,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { FirFrameSpec } from '@tapwright/kernels/fir';

/**
 * The input as an unbroken run of slots. Inside a frame the datapath steps only when a sample has
 * come, so skews hold whatever the gaps. Between frames it steps on empty slots, which drains it.
 */
export interface Frames {
  readonly ready: Signal;
  /** The sample of the present slot. */
  readonly sample: Signal;
  readonly step: Signal;
  /** Enabled on every step. */
  readonly stepping: Scope;
  /** Enabled on the step that ends a sample's time. */
  readonly perSample: Scope;
  readonly slotsPerSample: number;
  /** High on odd slots. Where that matters, frames start on even ones. */
  readonly odd: Signal;
  /** Flags of the slot in each stage, the present one being in stage 0. `kept` marks those that start a wanted output. */
  readonly first: Carried;
  readonly last: Carried;
  readonly kept: Carried;
  /** High on the step on which a frame ends too soon. */
  readonly fault: Signal;
}

export function framer(
  outer: Scope,
  input: Stage,
  spec: FirFrameSpec,
  slotsPerSample: number,
  blocked: Signal,
): Frames {
  const scope = outer.section('Frames', {
    role: 'control',
    note: 'Inside a frame the datapath steps with each sample. Between frames it runs free, and so drains.',
  });
  const cleared = { reset: 0n };
  const endsFrame = input.last as Signal;
  const isDoubled = slotsPerSample === 2;
  const countsParity = isDoubled || spec.decimate === 2;

  const inFrame = scope.declareRegister('in_frame', unsigned(1), cleared);
  const nextIsOdd = scope.declareRegister('next_is_odd', unsigned(1), cleared);
  const secondHalfIsNext = isDoubled ? nextIsOdd : constant(0);
  const mayStart = countsParity ? not(nextIsOdd) : constant(1);
  const ready = scope.wire(
    'can_take',
    and(not(blocked), isDoubled ? mayStart : or(inFrame, mayStart)),
  );
  const taken = scope.wire('taken', and(input.valid, ready));
  const issuing = scope.wire('issuing', or(taken, not(inFrame), secondHalfIsNext));
  inFrame.drive(mux(taken, not(endsFrame), inFrame));
  nextIsOdd.drive(mux(issuing, not(nextIsOdd), nextIsOdd));

  const step = scope.register('slot_ready', issuing, cleared);
  const present = scope.register('present', taken, cleared);
  const perSlotPair = scope.when('new_sample', not(secondHalfIsNext));
  const first = perSlotPair.register('first', and(taken, not(inFrame)), cleared);
  const last = perSlotPair.register('last', and(taken, endsFrame), cleared);
  const odd = not(nextIsOdd);
  const hasPhase = spec.decimate === 2 ? equal(odd, constant(spec.phase)) : constant(1);

  const stepping = scope.when('step', step);
  const slot = new PipelineStage(stepping);
  const isOddLength = spec.decimate === 2 ? not(odd) : constant(0);
  const isFaulty = or(
    isOddLength,
    isTooEarly(scope.when('counting', present), last, spec.shortestFrame),
  );
  return {
    ready,
    sample: scope.when('load', taken).register('x', at(input.lanes, 0), cleared),
    step,
    stepping,
    perSample: isDoubled ? stepping.when('sample_step', odd) : stepping,
    slotsPerSample,
    odd,
    first: slot.flag('first', first),
    last: slot.flag('last', last),
    kept: slot.flag('kept', and(present, hasPhase)),
    fault: and(present, last, isFaulty),
  };
}

/** High while a frame would be too short if it ended with the present sample. */
function isTooEarly(scope: Scope, last: Signal, shortestFrame: number): Signal {
  if (shortestFrame === 1) return constant(0);
  const format = formatOf({ min: 0n, max: BigInt(shortestFrame - 1) });
  const seen = scope.declareRegister('samples_seen', format, { reset: 0n });
  const tooEarly = scope.wire('too_early', not(equal(seen, constant(shortestFrame - 1))));
  seen.drive(mux(last, constant(0), wrap(add(seen, tooEarly), format)));
  return tooEarly;
}
