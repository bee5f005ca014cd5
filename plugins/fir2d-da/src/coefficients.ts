import { delayChain, isSlot, slotCounter } from '@tapwright/blocks';
import type { Datapath, Stage } from '@tapwright/blocks';
import { and, at, chunks, constant, mux, not, or, PORTS, times, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Fir2dSpec } from '@tapwright/kernels';
import { BLOCK_STAGE } from './intake.js';
import type { Blocks } from './intake.js';
import { PATCH_STAGE } from './patch.js';

export interface Coefficients {
  /** Each is a constant, or a register that is right for the block at the stage that reads it. */
  readonly matrix: readonly (readonly Signal[])[];
  readonly port?: Required<Pick<Datapath, 'controlReady' | 'events' | 'pauseClocks'>>;
}

/** The stage at which a datapath reads a coefficient, from `PATCH_STAGE` on. */
export type ReadingStage = (row: number, column: number) => number;

/** Counts the words of a matrix as they are taken. */
function countWords(
  scope: Scope,
  reload: Stage,
  isTaken: Signal,
  count: number,
): { isLastWord: Signal; events: Record<string, Signal> } {
  const hasLast = reload.last as Signal;
  const isLastWord = scope.declareWire('is_last_coefficient', unsigned(1));
  const counting = scope.when('reload_counts', isTaken);
  const index = slotCounter(counting, 'reload_index', count, or(isLastWord, hasLast));
  isLastWord.drive(isSlot(index, count - 1));
  return {
    isLastWord,
    events: {
      [PORTS.unexpectedReloadLast]: and(isTaken, hasLast, not(isLastWord)),
      [PORTS.missingReloadLast]: and(isTaken, not(hasLast), isLastWord),
    },
  };
}

/**
 * A new matrix gathers in a shift register. If it is whole when a frame begins, each coefficient is
 * copied just as the frame's first block reaches it, and the port waits until the last has been.
 */
function reloadable(
  outer: Scope,
  { matrix, coefficients }: Fir2dSpec,
  reload: Stage,
  blocks: Blocks,
  stageOf: ReadingStage,
): Coefficients {
  const control = outer.section('Reload', { role: 'control' });
  const ready = control.declareWire('can_reload', unsigned(1));
  const isTaken = control.wire('reload_taken', and(reload.valid, ready));
  const { isLastWord, events } = countWords(control, reload, isTaken, coefficients.values.length);
  const isWaiting = control.declareRegister('is_reload_waiting', unsigned(1), { reset: 0n });
  const applies = control.wire(
    'reload_applies',
    and(isWaiting, blocks.valid(BLOCK_STAGE), blocks.startsFrame(BLOCK_STAGE)),
  );
  isWaiting.drive(mux(isTaken, isLastWord, and(isWaiting, not(applies))));

  const places = matrix.flatMap((weights, row) =>
    weights.map((reset, column) => ({
      name: `w${row}_${column}`,
      reset,
      delay: stageOf(row, column) - PATCH_STAGE,
    })),
  );
  const pauseClocks = Math.max(...places.map(({ delay }) => delay));
  const appliedBefore = delayChain(control, 'reload_applies', applies, { reset: 0n });
  const copies = times(pauseClocks + 1, appliedBefore);
  ready.drive(not(or(constant(0), ...copies.slice(0, -1))));

  const store = outer.section('Coefficients', {
    note: 'wP_Q is in force, and next_wP_Q follows it.',
  });
  const arriving = store.when('reload_shifts', isTaken);
  const changing = copies.map((copy, delay) => store.when(`matrix_changes${delay}`, copy));
  let word = at(reload.lanes, 0);
  const registers = places.toReversed().map(({ name, reset, delay }) => {
    word = arriving.register(`next_${name}`, word);
    return at(changing, delay).register(name, word, { reset });
  });
  return {
    matrix: chunks(registers.reverse(), at(matrix, 0).length),
    port: { controlReady: { reload: ready }, events, pauseClocks },
  };
}

export function coefficientsOf(
  scope: Scope,
  spec: Fir2dSpec,
  reload: Stage | undefined,
  blocks: Blocks,
  stageOf: ReadingStage,
): Coefficients {
  if (reload) return reloadable(scope, spec, reload, blocks, stageOf);
  return { matrix: spec.matrix.map((weights) => weights.map((weight) => constant(weight))) };
}
