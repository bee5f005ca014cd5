import { reloadWords, tapRegisters } from '@tapwright/blocks/fir';
import { delayChain } from '@tapwright/blocks/storage';
import type { Datapath, Stage } from '@tapwright/blocks/stream';
import { and, at, chunks, constant, mux, not, or, times, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Fir2dSpec } from '@tapwright/kernels/fir2d';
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
  const words = reloadWords(control, reload, ready, coefficients.values.length);
  const isWaiting = control.declareRegister('is_reload_waiting', unsigned(1), { reset: 0n });
  const applies = control.wire(
    'reload_applies',
    and(isWaiting, blocks.valid(BLOCK_STAGE), blocks.startsFrame(BLOCK_STAGE)),
  );
  isWaiting.drive(mux(words.isWordTaken, words.isLastTap, and(isWaiting, not(applies))));

  const places = matrix.flatMap((weights, row) =>
    weights.map((_, column) => ({
      name: `w${row}_${column}`,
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
  const changing = copies.map((copy, delay) => store.when(`matrix_changes${delay}`, copy));
  const registers = tapRegisters(
    store,
    words,
    matrix.flat(),
    (tap) => at(changing, at(places, tap).delay),
    (tap) => at(places, tap).name,
  );
  return {
    matrix: chunks(registers, at(matrix, 0).length),
    port: { controlReady: { reload: ready }, events: words.events, pauseClocks },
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
