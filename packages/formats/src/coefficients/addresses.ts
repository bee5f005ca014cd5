import { InputError } from '@tapwright/core';

/** Far more than any set of filters, and little enough to allocate. */
const MOST_WORDS = 2 ** 20;

/** The words of a memory image, which a file may list in any order. */
export class MemoryImage<Word> {
  readonly #words: (Word | undefined)[] = [];

  set(address: bigint, word: Word, line: number): void {
    if (address >= MOST_WORDS) {
      throw new InputError(
        `Line ${line} reaches address ${address}, but the most is ${MOST_WORDS - 1}. ` +
          'Check that the file holds coefficients.',
      );
    }
    this.#words[Number(address)] = word;
  }

  /** The words in order of address, which must leave no gap. */
  words(): Word[] {
    const gap = this.#words.findIndex((word) => word === undefined);
    if (gap >= 0) {
      throw new InputError(
        `Address ${gap} has no value, but later ones do. Give it one, such as 0.`,
      );
    }
    return this.#words as Word[];
  }
}
