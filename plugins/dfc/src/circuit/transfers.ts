import { at, times } from '@tapwright/core';
import { rotationOf } from '../allocation.js';
import type { Allocation } from '../allocation.js';
import { inputCount, outputCount } from '../schedule.js';
import type { Picks } from './routes.js';

/**
 * An allocation slot by slot, as the control sees it in the first block. Sources are numbered with
 * the registers first, and then the input lanes.
 */
export interface Transfers {
  /** For each register, the source that it takes, in the slots in which it is written. */
  readonly loads: readonly Picks[];
  /** For each input lane, the register that takes its word, or else the lane itself. */
  readonly entries: readonly Picks[];
  /** For each output lane, the source that it shows. */
  readonly exits: readonly Picks[];
}

export function transfersOf({ schedule, registers, moves, groups }: Allocation): Transfers {
  const { period, words } = schedule;
  const rotate = rotationOf(groups);
  // What happens to a word in a later period happens to an earlier block's word in this one.
  const inFirstBlock = (source: number, cycle: number): number =>
    rotate(source, -Math.floor(cycle / period));

  const idle = (): (number | undefined)[] => times(period, () => undefined);
  const loads = times(registers, idle);
  const entries = times(inputCount(schedule), (lane) => times(period, () => registers + lane));
  const exits = times(outputCount(schedule), idle);
  words.forEach(({ input, reads }, word) => {
    const path = at(moves, word);
    const lane = registers + input;
    path.forEach(({ cycle, register }, step) => {
      const destination = inFirstBlock(register, cycle);
      at(loads, destination)[cycle % period] = step === 0 ? lane : at(path, step - 1).register;
      if (step === 0) at(entries, input)[cycle % period] = destination;
    });
    for (const { output, cycle } of reads) {
      const source = path.findLast((move) => move.cycle < cycle)?.register ?? lane;
      at(exits, output)[cycle % period] = inFirstBlock(source, cycle);
    }
  });
  return { loads, entries, exits };
}
