import { InputError, LIMITS, quoted, times } from '@tapwright/core';
import type { Group } from './types.js';

const GROUP = /^(\d+(?:-\d+)?(?:,\d+(?:-\d+)?)*)(?:@(\d+):(\d*))?$/;

function fault(message: string): InputError {
  return new InputError(`--groups ${message}`, 'groups');
}

/**
 * Reads a list such as `0-3/4,6@0:8/4,6@8:`. Regrouping and slicing, nested in any way, come down
 * to such a list of leaves.
 */
export function listedGroups(text: string, weights: readonly bigint[]): Group[] {
  const groups = text
    .replace(/\s/g, '')
    .split('/')
    .map((part) => parseGroup(part, weights.length));
  weights.forEach((weight, index) => {
    if (weight !== 0n) requireCovered(index, groups);
  });
  return groups;
}

function parseGroup(text: string, count: number): Group {
  const [, list, low = '0', high = ''] = GROUP.exec(text) ?? [];
  if (list === undefined) {
    throw fault(`has ${quoted(text)}, but it takes search, uniform or a list such as 0-3/4,6,7/5.`);
  }
  const members = list.split(',').flatMap((run) => {
    const [first = 0, last = first] = run.split('-').map(Number);
    if (first > last || last >= count) {
      throw fault(
        `has ${quoted(run)}, but the taps to group are 0 to ${count - 1}. Where symmetry pairs ` +
          'taps, a pair goes by its first; --symmetry none keeps them apart.',
      );
    }
    return times(last - first + 1, (step) => first + step);
  });
  const top = high === '' ? undefined : Number(high);
  if (Number(low) >= (top ?? LIMITS.width) || (top ?? 0) >= LIMITS.width) {
    throw fault(`has ${quoted(text)}, but a slice runs upwards, below bit ${LIMITS.width}.`);
  }
  return { members, low: Number(low), high: top };
}

/** Each bit of a weight must be in exactly one group. */
function requireCovered(index: number, groups: readonly Group[]): void {
  const slices = groups
    .flatMap((group) => group.members.filter((member) => member === index).map(() => group))
    .sort((a, b) => a.low - b.low);
  let next: number | undefined = 0;
  for (const { low, high } of slices) {
    if (next === undefined || low < next) {
      throw fault(`has tap ${index} twice. Each bit of a tap belongs to one group.`);
    }
    if (low > next) break;
    next = high;
  }
  if (next === undefined) return;
  const what = slices.length === 0 ? `tap ${index}` : `bit ${next} of tap ${index}`;
  throw fault(`leaves out ${what}. Add it to a group.`);
}
