/** `list[index]`, for an index that must exist. Negative indices count from the end. */
export function at<T>(list: ArrayLike<T>, index: number): T {
  const position = index < 0 ? list.length + index : index;
  if (position >= 0 && position < list.length) return list[position] as T;
  throw new RangeError(`No item ${index} in a list of ${list.length}.`);
}

/** The results of `make(0)` to `make(count - 1)`. */
export function times<T>(count: number, make: (index: number) => T): T[] {
  const results: T[] = [];
  for (let index = 0; index < count; index++) results.push(make(index));
  return results;
}

/** Consecutive runs of `size` items. The last may be shorter. */
export function chunks<T>(list: readonly T[], size: number): T[][] {
  return times(Math.ceil(list.length / size), (run) => list.slice(run * size, (run + 1) * size));
}

/** Groups items by key, keeping the order in which keys and items first appear. */
export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The sum of some numbers, or of one for each item. `total` is for `bigint`. */
export function sumOf(values: readonly number[]): number;
export function sumOf<T>(items: readonly T[], valueOf: (item: T, index: number) => number): number;
export function sumOf<T>(
  items: readonly T[],
  valueOf: (item: T, index: number) => number = Number,
): number {
  return items.reduce((all, item, index) => all + valueOf(item, index), 0);
}
