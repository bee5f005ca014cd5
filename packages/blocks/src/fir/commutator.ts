import { and, at, constant, not, or, times, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { counter } from '../control/counter.js';
import { nestedLoops } from '../control/loops.js';
import { firstHigh, multiplexer } from '../control/multiplexer.js';
import { pace } from '../control/pace.js';
import { isSlot } from '../control/slots.js';
import { packedQueue } from '../stream/packed-queue.js';
import type { EngineResults } from './engine.js';

/** From a result of an engine to the same out of its queue, if none waits before it. */
export const MERGING_CLOCKS = 2;

/** One result after another. */
export interface Results {
  readonly valid: Signal;
  readonly value: Signal;
  /** The clocks that this stage adds for the first result. */
  readonly latency: number;
}

/** Lets each engine in turn give its results for all the channels, although they work at the same time. */
export function takeTurns(
  scope: Scope,
  engines: readonly EngineResults[],
  channels: number,
  clocks: number,
): EngineResults[] {
  const section = scope.section('Engines take turns', { role: 'interface' }).prefixed('merge');
  const isWaiting = section.declareWire('is_waiting', unsigned(1));
  const { taken } = pace(section, isWaiting, clocks, constant(0));
  const popping = section.when('pops', taken);
  const channel = counter(popping, 'channel', channels);
  const turn = counter(popping.when('turn_ends', channel.isLast), 'turn', engines.length).index;
  const queues = engines.map(({ valid, values }, index) => {
    const pop = section.wire(`pop${index}`, and(taken, isSlot(turn, index)));
    const { hasWords, popped } = packedQueue(section, `engine${index}`, 2 * channels + 2, {
      push: valid,
      words: values,
      pop,
    });
    return {
      hasWords,
      valid: section.register(`popped${index}`, pop, { reset: 0n }),
      values: popped,
    };
  });
  isWaiting.drive(
    multiplexer(
      section,
      'waiting',
      turn,
      queues.map(({ hasWords }) => hasWords),
    ),
  );
  return queues;
}

/** Sends the results of each job one by one, `spacing` clocks apart. No two engines give theirs at once. */
export function commutate(
  scope: Scope,
  engines: readonly EngineResults[],
  spacing: number,
): Results {
  const most = Math.max(...engines.map(({ values }) => values.length));
  const only = at(engines, 0);
  if (engines.length === 1 && most === 1)
    return { valid: only.valid, value: at(only.values, 0), latency: 0 };

  const section = scope.section('Commutator', { role: 'interface' }).prefixed('out');
  const arrives = section.named('arrives', or(...engines.map(({ valid }) => valid)));
  const holding = section.when('holds', arrives);
  const held = times(most, (branch) => {
    const sources = engines.filter(({ values }) => branch < values.length);
    const source = section.named(
      `source${branch}`,
      firstHigh(sources.slice(0, -1).map(({ valid }) => valid)),
    );
    const choices = sources.map(({ values }) => at(values, branch));
    return holding.register(
      `branch${branch}`,
      multiplexer(section, `branch${branch}`, source, choices),
    );
  });
  if (most === 1)
    return {
      valid: section.register('held', arrives, { reset: 0n }),
      value: at(held, 0),
      latency: 1,
    };

  const { active, index, ends } = nestedLoops(section, arrives, { wait: spacing, branch: most });
  const short = engines.filter(({ values }) => values.length < most).map(({ valid }) => valid);
  const isShort = short.length > 0 ? holding.register('is_short', or(...short)) : constant(0);
  const isMissing = and(isShort, ends.branch);
  return {
    valid: section.wire('sends', and(spacing > 1 ? ends.wait : active, not(isMissing))),
    value: section.named('branch_sent', multiplexer(section, 'branch', index.branch, held)),
    latency: spacing,
  };
}
