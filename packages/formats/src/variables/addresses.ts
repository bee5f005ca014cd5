import { InputError } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import type { Token } from '../text/tokens.js';

/** Far more than any set of filters, and little enough to allocate. */
const MOST_WORDS = 2 ** 20;

/** The words of a memory image, which a file may list in any order. */
export class MemoryImage {
  readonly #words: (Token | undefined)[] = [];
  /** The words that fill a range, which later ones are meant to replace. */
  readonly #fillers = new Set<Token>();
  #warn: Warn | undefined;
  #writes = 0;

  constructor(warn: Warn) {
    this.#warn = warn;
  }

  set(address: bigint, word: Token, isFiller = false): void {
    if (address >= MOST_WORDS || ++this.#writes > 4 * MOST_WORDS) {
      throw new InputError(
        `Line ${word.line} reaches address ${address}, but the most is ${MOST_WORDS - 1}. ` +
          'Check that the file holds coefficients.',
      );
    }
    const earlier = this.#words[Number(address)];
    if (earlier && !this.#fillers.has(earlier)) {
      this.#warn?.(
        `Line ${word.line} gives address ${address} a second value, which replaces that of line ${earlier.line}.`,
      );
      this.#warn = undefined;
    }
    if (isFiller) this.#fillers.add(word);
    this.#words[Number(address)] = word;
  }

  /** The words in order of address, which must leave no gap. */
  words(): Token[] {
    const gap = this.#words.findIndex((word) => word === undefined);
    if (gap >= 0) {
      throw new InputError(
        `Address ${gap} has no value, but later ones do. Give it one, such as 0.`,
      );
    }
    return this.#words as Token[];
  }
}
