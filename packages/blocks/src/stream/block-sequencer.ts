import { and, constant, mux, not, or, PORTS, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { isSlot, slotCounter } from '../control/slots.js';
import { delayChain } from '../storage/delays.js';
import type { Delayed } from '../storage/delays.js';
import type { Stage } from './ports.js';
import type { Datapath } from './stream-core.js';

/** When a block's beats come and go, in slots from its first input. */
export interface BlockTiming {
  /** The beats of a block, on both sides. */
  readonly beats: number;
  /** The slots from one block to the next: `beats` or more. */
  readonly period: number;
  /** The slot of the first output, up to `beats`. Later outputs may overlap the next block. */
  readonly delay: number;
  /** The idle clocks for which the tail of a block waits for the next block, before it drains. */
  readonly drainAfter: number;
}

/**
 * Steps a periodic schedule through its slots. Signals that take a stage are delayed to it: the
 * ports are stage 0, and the datapath starts at stage 1, which leaves a clock to look up its control.
 */
export interface BlockSequencer {
  readonly slot: Delayed;
  /** High if the schedule takes a step. All else is meaningful only then. */
  readonly step: Delayed;
  /** High on the step after which the schedule starts again. */
  readonly ends: Delayed;
  /** High in the slot of a block's last input, at stage 0. */
  readonly lastInput: Signal;
  /** The input lanes, from stage 1 on. */
  words(stage: number): Signal[];
  /** The output flags of a datapath at this stage. */
  flags(stage: number): { readonly valid: Signal; readonly last: Signal };
  /** The input's side of the datapath's description. */
  readonly intake: Pick<Datapath, 'ready' | 'events' | 'frameGapClocks' | 'pauseClocks'>;
}

const NOTE =
  'The schedule steps with each input. It runs on by itself, with tready low, to fill up a block' +
  ' that tlast cut short';

export function blockSequencer(outer: Scope, input: Stage, timing: BlockTiming): BlockSequencer {
  const { beats, period, delay, drainAfter } = timing;
  const hasTail = delay + beats > period;
  const scope = outer.section('Block sequencer', {
    role: 'control',
    note: `${NOTE}${hasTail ? ', or to drain the last block if no other follows' : ''}.`,
  });
  const cleared = { reset: 0n };
  const endsFrame = input.last as Signal;

  const step = scope.declareWire('step', unsigned(1));
  const wraps = scope.declareWire('wraps', unsigned(1));
  const stepping = scope.when('slot_step', step);
  const slot = slotCounter(stepping, 'slot', period, wraps);
  const selfRunning = stepping.declareRegister('self_running', unsigned(1), cleared);
  const taken = scope.wire('taken', and(input.valid, not(selfRunning)));
  const lastInput = scope.named('last_input', isSlot(slot, beats - 1));
  const lastOutput = scope.named('last_output', isSlot(slot, (delay + beats - 1) % period));
  selfRunning.drive(and(not(wraps), or(not(taken), endsFrame, lastInput)));

  const wasDraining = stepping.declareRegister('was_draining', unsigned(1), cleared);
  const draining = hasTail
    ? scope.wire('draining', mux(selfRunning, wasDraining, not(input.valid)))
    : constant(0);
  wasDraining.drive(draining);
  const lastSlot = period === beats ? lastInput : isSlot(slot, period - 1);
  wraps.drive(or(lastSlot, and(draining, lastOutput)));

  let emitting = constant(1);
  if (delay > 0) {
    const flag = stepping.declareRegister('emitting', unsigned(1), cleared);
    flag.drive(
      period === beats
        ? mux(lastOutput, not(draining), flag)
        : mux(isSlot(slot, delay - 1), not(draining), and(flag, not(lastOutput))),
    );
    emitting = flag;
  }

  const betweenBlocks = stepping.register('between_blocks', wraps, { reset: 1n });
  const tailWaits = hasTail ? scope.wire('tail_waits', and(betweenBlocks, emitting)) : constant(0);
  step.drive(or(input.valid, selfRunning, afterWaiting(scope, tailWaits, drainAfter)));

  const loading = outer.section('Input register', { role: 'interface' });
  const load = loading.when('load', taken);
  const words = input.lanes.map((lane, index) => {
    const name = input.lanes.length > 1 ? `x${index}` : 'x';
    return delayChain(loading, name, load.register(name, lane));
  });
  const valid = delayChain(scope, 'emit', and(step, emitting), cleared);
  const last = delayChain(scope, 'last_output', lastOutput);
  return {
    slot: delayChain(scope, 'slot', slot),
    step: delayChain(scope, 'step', step, cleared),
    ends: delayChain(scope, 'block_ends', and(step, wraps), cleared),
    lastInput,
    words: (stage) => words.map((word) => word(stage - 1)),
    flags: (stage) => ({ valid: valid(stage), last: last(stage) }),
    intake: {
      ready: not(selfRunning),
      events: {
        [PORTS.unexpectedLast]: and(taken, endsFrame, not(lastInput)),
        [PORTS.missingLast]: and(taken, not(endsFrame), lastInput),
      },
      frameGapClocks: period - beats,
      pauseClocks: period + (hasTail ? drainAfter : 0),
    },
  };
}

/** High once `waiting` has been high for this many clocks. */
function afterWaiting(scope: Scope, waiting: Signal, clocks: number): Signal {
  if (clocks === 0) return waiting;
  const restart = scope.declareWire('wait_over', unsigned(1));
  const isDue = scope.wire(
    'drain_due',
    isSlot(slotCounter(scope, 'waited', clocks + 1, restart), clocks),
  );
  restart.drive(or(isDue, not(waiting)));
  return and(waiting, isDue);
}
