import { counter, multiplexer } from '@tapwright/blocks/control';
import { flushTimer } from '@tapwright/blocks/storage';
import { datapathCore } from '@tapwright/blocks/stream';
import type { Datapath, Stage } from '@tapwright/blocks/stream';
import {
  and,
  at,
  constant,
  mux,
  narrow,
  not,
  or,
  shiftRight,
  subtract,
  unsigned,
} from '@tapwright/core';
import type { Design, Fact, Request, Scope, Signal } from '@tapwright/core';
import type { LmsSpec } from '@tapwright/kernels/lms';

interface Cycle {
  /** Clocks from one sample to the next. */
  readonly clocks: number;
  /** Clocks after reset in which the filter clears its memories. */
  readonly flushClocks?: number;
}

/** What a filter is given. */
export interface Loop {
  /** Valid while `taken` is high. */
  readonly sample: Signal;
  readonly taken: Signal;
  /** That of the sample before, which the weights have yet to learn from. Zero if they are frozen. */
  readonly error: Signal;
  readonly flushing: Signal;
}

/** The filtering bits of the weights, valid on the last clock of a cycle. */
export interface Weights {
  all(): Signal[];
  of(tap: Signal): Signal;
}

/** Updates its weights by the last error, and then filters the new sample. */
export interface Filter extends Pick<Datapath, 'counts'> {
  /** The exact sum of products, on the clock on which `finishing` is high: the cycle's last. */
  readonly total: Signal;
  readonly finishing: Signal;
  readonly weights: Weights;
  readonly facts: readonly Fact[];
}

export function weightsInRegisters(scope: Scope, weights: readonly Signal[]): Weights {
  return {
    all: () => [...weights],
    of: (tap) =>
      multiplexer(scope.section('Weight read-out', { role: 'interface' }), 'weight', tap, weights),
  };
}

function freezeFlag(scope: Scope, command: Stage | undefined): Signal {
  if (!command) return constant(0);
  return scope
    .when('command', command.valid)
    .register('frozen', at(command.lanes, 0), { reset: 0n });
}

function readOut(scope: Scope, spec: LmsSpec, weights: Weights): Pick<Stage, 'lanes' | 'user'> {
  if (spec.weightsOut !== 'in-turn')
    return { lanes: spec.weightsOut === 'all' ? weights.all() : [] };
  const turn = counter(scope, 'turn', spec.taps).index;
  return { lanes: [weights.of(turn)], user: turn };
}

/** All that the architectures share: one sample at a time, and the error that closes the loop. */
export function lmsCore(
  request: Request<LmsSpec>,
  { clocks, flushClocks }: Cycle,
  build: (scope: Scope, loop: Loop) => Filter,
): Design {
  const { spec } = request;
  const { core, datapath } = datapathCore(request, (scope, input, { config }) => {
    const control = scope.section('Filter cycle', {
      role: 'control',
      note: 'The next sample can be taken on the last clock of a cycle, when the error is formed.',
    });
    const flushing = flushClocks ? flushTimer(control, flushClocks) : constant(0);
    const finishing = control.declareWire('finishing', unsigned(1));
    const busy = control.declareRegister('busy', unsigned(1), { reset: 0n });
    const isFree = clocks > 1 ? control.wire('is_free', or(not(busy), finishing)) : constant(1);
    const ready = control.named('can_take', and(isFree, not(flushing)));
    const taken = control.named('taken', and(input.valid, ready));
    busy.drive(or(taken, not(isFree)));

    const feedback = scope.section('Error', {
      note: 'The weights learn from it in the next cycle.',
    });
    const [taking, ending] = [feedback.when('take', taken), feedback.when('finish', finishing)];
    const desired = taking.register('desired', at(input.lanes, 1));
    const isFrozen = config
      ? taking.register('keeps_weights', freezeFlag(control, config))
      : constant(0);
    const error = ending.declareRegister('error', spec.error, { reset: 0n });

    const filter = build(scope, { sample: at(input.lanes, 0), taken, error, flushing });
    finishing.drive(filter.finishing);

    const estimate = feedback.wire(
      'estimate',
      shiftRight(narrow(filter.total, spec.exact), spec.weightFraction),
    );
    const difference = feedback.wire('difference', subtract(desired, estimate));
    error.drive(mux(isFrozen, constant(0), difference));

    const { lanes, user } = readOut(control.enabledLike(ending), spec, filter.weights);
    return {
      output: { valid: finishing, lanes: [estimate, difference, ...lanes], user },
      ready,
      latency: clocks,
      clocksPerSample: clocks,
      sparseOutput: clocks > 1,
      flushClocks,
      counts: filter.counts,
      facts: filter.facts,
    };
  });
  return { ...core, facts: datapath.facts };
}
