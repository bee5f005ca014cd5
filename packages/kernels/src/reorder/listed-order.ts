import { InputError, LIMITS, listed, plural, times } from '@tapwright/core';
import type { Warn } from '@tapwright/core';

const MOST_INDICES_NAMED = 4;

function someOf(indices: readonly number[]): string {
  const named = indices.slice(0, MOST_INDICES_NAMED).map(String);
  const more = indices.length - named.length;
  return listed(more > 0 ? [...named, plural(more, 'other')] : named, 'and');
}

/** Why a list does not hold each index from `first` exactly once, in the user's own numbering. */
function faultsOf(list: readonly number[], first: number): string[] {
  const seen = new Set<number>();
  const repeated = new Set<number>();
  for (const index of list) (seen.has(index) ? repeated : seen).add(index);
  const missing = times(list.length, (offset) => first + offset).filter((each) => !seen.has(each));
  const beyond = [...seen].filter((index) => index < first || index >= first + list.length);
  const sentence = (indices: readonly number[], fault: string): string[] =>
    indices.length === 0
      ? []
      : [`${someOf(indices)} ${indices.length > 1 ? 'are' : 'is'} ${fault}`];
  return [
    ...sentence([...repeated], 'repeated'),
    ...sentence(beyond, 'out of range'),
    ...sentence(missing, 'missing'),
  ];
}

/** A user's list as a permutation that counts from 0. It may count from 1, as MATLAB does. */
export function listedOrder(list: readonly number[], warn: Warn): number[] {
  const { length } = list;
  if (length === 0 || length > LIMITS.blockWords) {
    throw new InputError(
      `--permutation has ${length} indices, but a block has 1 to ${LIMITS.blockWords} words.`,
      'permutation',
    );
  }
  const first = !list.includes(0) && list.some((index) => index >= length) ? 1 : 0;
  const faults = faultsOf(list, first);
  if (faults.length > 0) {
    throw new InputError(
      `--permutation is no permutation: ${faults.join('; ')}. ` +
        `Its ${length} entries must hold each index from ${first} to ${first + length - 1} once.`,
      'permutation',
    );
  }
  if (first === 1) warn(`The permutation holds 1 to ${length}, so it was read as counting from 1.`);
  return list.map((index) => index - first);
}
