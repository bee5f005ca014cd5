import { bySlot, isSlot, setClearFlag } from '@tapwright/blocks/control';
import { add, and, bits, constant, mux, not, or, select, times, unsigned } from '@tapwright/core';
import type { Declared, Range, Scope, Signal } from '@tapwright/core';
import type { Pair, Result, Token } from './unit.js';

export function isFor({ valid, level }: Pick<Token, 'valid' | 'level'>, wanted: number): Signal {
  return and(valid, isSlot(level, wanted));
}

/** A token that the unit can be built on before the scheduler exists. */
export function declareToken(scope: Scope, levels: number): Record<keyof Token, Declared> {
  return {
    valid: scope.declareWire('runs', unsigned(1)),
    level: scope.declareWire('level', { min: 0n, max: BigInt(levels - 1) }),
    isFirst: scope.declareWire('is_first', unsigned(1)),
  };
}

/** The same for the words of its operation. */
export function declarePair(scope: Scope, words: Range): Pair<Declared> {
  return [scope.declareWire('newer', words), scope.declareWire('older', words)];
}

/** How far a level has got with its next pair. */
export interface PairState {
  /** High when the older word of a pair arrives, and when the newer one does. */
  readonly opens: Signal;
  readonly completes: Signal;
  /** High from the clock after that until the operation has started. */
  readonly isWaiting: Signal;
}

/** Level 1 is fed by the samples, and every other by the low results of the one before. */
export function trackPairs(
  scope: Scope,
  token: Record<keyof Token, Declared>,
  arrivals: { readonly sample: Signal; readonly low: Result },
  startsOdd: boolean,
): PairState[] {
  const states = times(Number(token.level.range.max) + 1, (level) => {
    const own = scope.prefixed(`level${level + 1}`);
    const arrives = own.named(
      'arrives',
      level === 0 ? arrivals.sample : isFor(arrivals.low, level - 1),
    );
    const runs = own.wire('runs', isFor(token, level));
    const hasOlder = own.declareRegister('has_older', unsigned(1), { reset: BigInt(startsOdd) });
    hasOlder.drive(mux(arrives, not(hasOlder), hasOlder));
    const completes = own.wire('completes', and(arrives, hasOlder));
    const isWaiting = setClearFlag(own, 'waiting', completes, runs);
    const isFresh = own.declareRegister('fresh', unsigned(1), { reset: 1n });
    isFresh.drive(and(isFresh, not(runs)));
    return { opens: and(arrives, not(hasOlder)), completes, isWaiting, isFresh };
  });
  token.isFirst.drive(
    select(
      token.level,
      states.map(({ isFresh }) => isFresh),
    ),
  );
  return states;
}

/** The index among the levels from 2 on. */
export function deeperIndex(scope: Scope, name: string, level: Signal): Signal {
  const indices = [undefined, ...times(Number(level.range.max), (index) => index)];
  return scope.named(name, bySlot(scope, name, level, indices));
}

/** A free-running count from the first clock of `starts`, on which it is `ahead`. */
export function clockFrom(
  scope: Scope,
  starts: Signal,
  width: number,
  ahead: number,
): { running: Scope; clock: Signal } {
  const hasStarted = scope.declareRegister('has_started', unsigned(1), { reset: 0n });
  const isRunning = scope.wire('is_running', or(hasStarted, starts));
  hasStarted.drive(isRunning);
  const running = scope.when('clock_counts', isRunning);
  const clock = running.declareRegister('clock', unsigned(width), { reset: BigInt(ahead) });
  clock.drive(bits(add(clock, constant(1)), 0, width));
  return { running, clock };
}
