import { at, InputError } from '@tapwright/core';
import type { CodeToken, Syntax } from '../text/tokens.js';
import { isList, refused } from './literals.js';
import type { List, Literal } from './literals.js';

/** Elements that follow each other, up to a semicolon or the end of a line without a comma. */
interface Run {
  readonly items: Literal[];
  /** Where the last of them ends, counted from the list's bracket. */
  endColumn: number;
}

/** NumPy starts a new line when the next value would pass this column. */
const NUMPY_LINE_WIDTH = 75;

/** As NumPy prints one long list: in full lines, or in equal lines with a shorter one at the end. */
function isWrapped(runs: readonly Run[]): boolean {
  const [full, last] = [runs.slice(0, -1), at(runs, -1)];
  const { length } = at(runs, 0).items;
  const isFull = ({ items, endColumn }: Run): boolean =>
    endColumn < NUMPY_LINE_WIDTH && endColumn * (1 + 1 / items.length) >= NUMPY_LINE_WIDTH - 3;
  return (
    full.every(isFull) ||
    (full.every(({ items }) => items.length === length) && last.items.length < length)
  );
}

/** Gathers the elements of a list, and works out from their separators where its rows end. */
export class ListBuilder {
  /** Set while an element may follow without a space. */
  isSeparated = true;
  readonly #bracket: CodeToken | undefined;
  readonly #syntax: Syntax;
  /** Set in square brackets, where MATLAB and NumPy need no commas. */
  readonly #spacesSeparate: boolean;
  readonly #runs: Run[] = [];
  #endsRun = true;
  #hasCommas = false;
  #hasSemicolons = false;
  /** The first element that has a sign and no comma before it. */
  #looseSign: CodeToken | undefined;

  constructor(bracket: CodeToken | undefined, syntax: Syntax) {
    this.#bracket = bracket;
    this.#syntax = syntax;
    this.#spacesSeparate = bracket?.text === '[' && syntax !== 'python';
  }

  separate({ text, line }: CodeToken): void {
    if (text === ',' && this.isSeparated && !this.#spacesSeparate) {
      throw new InputError(
        `Line ${line} has a comma with no value before it. Remove it, or write 0.`,
      );
    }
    if (text === ',') this.#hasCommas = true;
    else this.#endsRun = true;
    this.isSeparated = true;
  }

  add(first: CodeToken, item: Literal, last: CodeToken): void {
    if (!this.isSeparated && /^[+-]$/.test(first.text)) this.#looseSign ??= first;
    this.#hasSemicolons ||= this.#endsRun && this.#runs.length > 0;
    if (this.#endsRun || (!this.isSeparated && first.startsLine && this.#spacesSeparate)) {
      this.#runs.push({ items: [], endColumn: 0 });
    }
    const run = at(this.#runs, -1);
    run.items.push(item);
    run.endColumn = last.column + last.text.length - (this.#bracket?.column ?? 0);
    this.isSeparated = this.#endsRun = false;
  }

  /** `isTerminated` tells that a semicolon ends the statement, as only MATLAB's do. */
  finish(isTerminated: boolean): List {
    const runs = this.#runs;
    const items = runs.flatMap((run) => run.items);
    const isMatlab = this.#syntax === 'matlab' || isTerminated;
    const subtracts =
      this.#hasCommas ||
      this.#bracket?.text === '(' ||
      items.some(isList) ||
      this.#syntax === 'python';
    if (this.#looseSign && subtracts && !this.#spacesSeparate) {
      throw refused(this.#looseSign, 'an operator, as no comma is before it');
    }
    if (
      this.#bracket &&
      this.#syntax === 'matlab' &&
      runs.some((run) => run.items.length > 1 && run.items.some(isList))
    ) {
      throw refused(this.#bracket, 'an expression that joins lists');
    }
    const isOneRow = runs.length < 2 || (!this.#hasSemicolons && !isMatlab && isWrapped(runs));
    if (isOneRow || items.every(isList)) {
      // Within other brackets, a list is one row, on however many lines.
      const flattened = items.map((item) =>
        isList(item) && item.isOfLines && this.#bracket?.text === '[' ? joined(item) : item,
      );
      const mayRepeat = !isMatlab && (this.#hasCommas || items.length === 1);
      return { items: flattened, mayRepeat };
    }
    return { items: runs.map((run) => ({ items: run.items })), isOfLines: !this.#hasSemicolons };
  }
}

function joined({ items }: List): List {
  return { items: items.flatMap((row) => (isList(row) ? row.items : row)) };
}
