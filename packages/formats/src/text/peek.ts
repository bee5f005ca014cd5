/** The first few items, and all of them, without going through the source twice. */
export function peek<Item>(
  items: Iterable<Item>,
  count: number,
): { head: Item[]; all: Iterable<Item> } {
  const iterator = items[Symbol.iterator]();
  const head: Item[] = [];
  for (let next = iterator.next(); !next.done; next = iterator.next()) {
    if (head.push(next.value) === count) break;
  }
  function* all(): Generator<Item> {
    yield* head;
    yield* { [Symbol.iterator]: () => iterator };
  }
  return { head, all: all() };
}
