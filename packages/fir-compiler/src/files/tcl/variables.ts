import { BranchingMap } from './branches.js';
import type { Budget } from './refusals.js';
import { oneOf, unknown } from './values.js';
import type { Meaning } from './values.js';

/** The variables of the top level, or of one call of a procedure. */
interface Frame {
  readonly id: number;
  readonly caller?: Frame;
  /** The places of the names that `global` and `upvar` have tied to other frames. */
  readonly links: Map<string, string>;
}

export class Variables {
  readonly meanings: BranchingMap<string, Meaning>;
  readonly #top: Frame = { id: 0, links: new Map() };
  #frame = this.#top;
  #calls = 0;

  constructor(budget: Budget) {
    this.meanings = new BranchingMap((choices) => oneOf(choices, budget));
  }

  peek(name: string): Meaning | undefined {
    return this.meanings.get(this.#placeOf(name));
  }

  get(name: string): Meaning {
    // Which element of an array it is may change from one use to the next.
    if (/[$[]/.test(name)) return unknown();
    const meaning = this.peek(name);
    if (meaning) return meaning;
    const unset = { ...unknown(), unsetVariable: name };
    this.meanings.setFromStart(this.#placeOf(name), unset);
    return unset;
  }

  set(name: string, meaning: Meaning): Meaning {
    this.meanings.set(this.#placeOf(name), meaning);
    return meaning;
  }

  forget(name: string): void {
    this.set(name, unknown());
  }

  link(name: string, otherName: string, owner: 'top' | 'caller'): void {
    const frame = owner === 'top' ? this.#top : (this.#frame.caller ?? this.#top);
    this.#frame.links.set(name, this.#placeOf(otherName, frame));
  }

  inNewFrame<Result>(read: () => Result): Result {
    return this.#inFrame({ id: ++this.#calls, caller: this.#frame, links: new Map() }, read);
  }

  inCallersFrame<Result>(read: () => Result): Result {
    return this.#inFrame(this.#frame.caller ?? this.#top, read);
  }

  #inFrame<Result>(frame: Frame, read: () => Result): Result {
    const outer = this.#frame;
    this.#frame = frame;
    const result = read();
    this.#frame = outer;
    return result;
  }

  #placeOf(name: string, frame = this.#frame): string {
    if (name.startsWith('::')) return `${this.#top.id} ${name.slice('::'.length)}`;
    return frame.links.get(name) ?? `${frame.id} ${name}`;
  }
}
