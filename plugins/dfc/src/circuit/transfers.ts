// An allocation slot by slot, as the control sees it in the first block. Sources are numbered with
// the registers first, and then the input lanes.
import { inputCount, outputCount, rotationOf } from '@tapwright/blocks/lifetimes';
import type { Allocation } from '@tapwright/blocks/lifetimes';
import { at, times } from '@tapwright/core';
import type { Picks } from './routes.js';

function idle(ports: number, period: number): (number | undefined)[][] {
  return times(ports, () => times(period, () => undefined));
}

/** What happens to a word in a later period happens to an earlier block's word in this one. */
function firstBlockView({
  schedule,
  groups,
}: Allocation): (source: number, cycle: number) => number {
  const rotate = rotationOf(groups);
  return (source, cycle) => rotate(source, -Math.floor(cycle / schedule.period));
}

/** For each register of an allocation that does not rotate, the source that it takes, if any. */
export function loadsOf({ schedule: { period, words }, registers, moves }: Allocation): Picks[] {
  const loads = idle(registers, period);
  words.forEach(({ input }, word) => {
    let source = registers + input;
    for (const { cycle, register } of at(moves, word)) {
      at(loads, register)[cycle % period] = source;
      source = register;
    }
  });
  return loads;
}

/** For each input lane, the register that takes its word, or else the lane itself. */
export function entriesOf(allocation: Allocation): Picks[] {
  const { schedule, registers, moves } = allocation;
  const inFirstBlock = firstBlockView(allocation);
  const entries = times(inputCount(schedule), (lane) =>
    times(schedule.period, () => registers + lane),
  );
  schedule.words.forEach(({ input, written }, word) => {
    const [entry] = at(moves, word);
    if (entry)
      at(entries, input)[written % schedule.period] = inFirstBlock(entry.register, written);
  });
  return entries;
}

/** For each output lane, the source that it shows. */
export function exitsOf(allocation: Allocation): Picks[] {
  const { schedule, registers, moves } = allocation;
  const inFirstBlock = firstBlockView(allocation);
  const exits = idle(outputCount(schedule), schedule.period);
  schedule.words.forEach(({ input, reads }, word) => {
    for (const { output, cycle } of reads) {
      const source = at(moves, word).findLast((move) => move.cycle < cycle)?.register;
      at(exits, output)[cycle % schedule.period] = inFirstBlock(source ?? registers + input, cycle);
    }
  });
  return exits;
}
