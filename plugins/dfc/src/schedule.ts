import { requireCount } from '@tapwright/blocks/lifetimes';
import type { Schedule, Word } from '@tapwright/blocks/lifetimes';
import { InputError } from '@tapwright/core';

/** The first cycle in which output can start, so that no word is wanted before it has come. */
export function leastDelay(permutation: readonly number[], lanes: number): number {
  const beatOf = (position: number): number => Math.floor(position / lanes);
  return permutation.reduce((most, input, j) => Math.max(most, beatOf(input) - beatOf(j)), 0);
}

/** The schedule in which output word `j` is input word `permutation[j]`, `lanes` words a cycle. */
export function permutationSchedule(
  permutation: readonly number[],
  lanes = 1,
  delay = leastDelay(permutation, lanes),
): Schedule {
  requireCount('The number of lanes', lanes, 1);
  requireCount('The length of the list in beats', permutation.length / lanes, 1);
  requireCount('The delay', delay, leastDelay(permutation, lanes));
  const positions = new Map(permutation.map((input, j) => [input, j]));
  const words = permutation.map((_, index): Word => {
    const position = positions.get(index);
    if (position === undefined) {
      throw new InputError(`The list is no permutation that counts from 0: ${index} is missing.`);
    }
    const read = { output: position % lanes, cycle: delay + Math.floor(position / lanes) };
    return { input: index % lanes, written: Math.floor(index / lanes), reads: [read] };
  });
  return { period: permutation.length / lanes, words };
}
