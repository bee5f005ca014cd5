import { at, groupBy } from '@tapwright/core';

/** A map whose changes in each branch of a script are kept apart, and then joined. */
export class BranchingMap<Key, Entry> {
  readonly #layers = [new Map<Key, Entry>()];
  readonly #join: (choices: (Entry | undefined)[]) => Entry;

  constructor(join: (choices: (Entry | undefined)[]) => Entry) {
    this.#join = join;
  }

  get(key: Key): Entry | undefined {
    return this.#layers.findLast((layer) => layer.has(key))?.get(key);
  }

  set(key: Key, entry: Entry): void {
    at(this.#layers, -1).set(key, entry);
  }

  /** Sets an entry as if that had been done before any branch began. */
  setFromStart(key: Key, entry: Entry): void {
    at(this.#layers, 0).set(key, entry);
  }

  /** Reads a branch and returns its changes, which do not take effect yet. */
  changesOf(branch: () => void): Map<Key, Entry> {
    const changes = new Map<Key, Entry>();
    this.#layers.push(changes);
    branch();
    this.#layers.pop();
    return changes;
  }

  /** Takes on the changes of branches of which exactly one runs. */
  join(branches: readonly Map<Key, Entry>[]): void {
    const changes = branches.flatMap((branch) => [...branch]);
    for (const [key, changed] of groupBy(changes, ([changedKey]) => changedKey)) {
      const entries = changed.map(([, entry]) => entry);
      this.set(
        key,
        this.#join(entries.length < branches.length ? [this.get(key), ...entries] : entries),
      );
    }
  }
}
