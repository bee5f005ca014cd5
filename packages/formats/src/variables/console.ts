import { at, InputError } from '@tapwright/core';
import { requireDecimal } from '../text/numbers.js';
import type { Value } from '../text/numbers.js';
import { isWord, skipTitle } from '../text/titles.js';
import { lineHas, runsOf } from '../text/tokens.js';
import type { Token } from '../text/tokens.js';
import type { Contents, Reading, Variable } from './types.js';

export const CONSOLE_MARK =
  /^[ \t]*(Columns? \d+( (through|and) \d+)?:?|[\d.]+e[+-]\d+ +\*|[a-z_][\w.]* =(?=[ \t]*\n[ \t]*\n[^[({]*$(?![^])))[ \t]*$/im;

const NAME = /^([a-z_][\w.]*) *=(.*)$/i;
const COLUMNS = /^Columns? (\d+)(?: (?:through|and) (\d+))?:?$/i;
const FACTOR = /^(\S+) +\*$/;
/** Commands, and the line that tells a variable's type. */
const ECHO = /^(>>|octave:\d+>|[%#]|\d+[×x]\d+ \w+ (matrix|(row|column) vector)$)/;
/** What is printed has fewer digits than this, so that a product shows no error of rounding. */
const PRINTED_DIGITS = 15;

/** A variable as it is printed: some of its columns at a time. */
class Printout {
  readonly #name: Token;
  readonly #rows: Value[][] = [];
  #factor: number | undefined;
  /** Which columns the lines now have, and which row comes next. */
  #block: { first: number; count?: number; row: number } = { first: 0, row: 0 };

  constructor(name: Token) {
    this.#name = name;
  }

  get isEmpty(): boolean {
    return this.#rows.length === 0;
  }

  scale(factor: Token): void {
    if (!this.isEmpty || this.#factor !== undefined) {
      throw new InputError(
        `${lineHas(factor)}, a factor that is not above all of its values. Print the variable again.`,
      );
    }
    this.#factor = Number(requireDecimal(factor));
  }

  startBlock(first: number, last: number): void {
    this.#block = { first: first - 1, count: last - first + 1, row: 0 };
  }

  add(tokens: readonly Token[]): void {
    const { first, count = tokens.length } = this.#block;
    const row = (this.#rows[this.#block.row++] ??= []);
    if (row.length !== first || tokens.length !== count) {
      throw new InputError(
        `Line ${at(tokens, 0).line} does not hold the columns ${first + 1} to ${first + count}, or some before them are missing. Copy all that was printed.`,
      );
    }
    const factor = this.#factor;
    for (const value of tokens.map(requireDecimal)) {
      row.push(
        factor === undefined ? value : Number((Number(value) * factor).toPrecision(PRINTED_DIGITS)),
      );
    }
  }

  finish(): Variable {
    const { text, line } = this.#name;
    const rows = this.#rows;
    return { name: text || undefined, line, rows, isScalar: rows.flat().length === 1 };
  }
}

/** Variables as MATLAB and Octave print them, with a common factor and in blocks of columns. */
export function readConsole({ text, warn }: Reading): Contents {
  const printouts = [new Printout({ text: '', line: 1 })];
  text.split('\n').forEach((written, index) => {
    const line = index + 1;
    if (ECHO.test(written.trim())) return;
    const [, name, rest = written] = NAME.exec(written.trim()) ?? [];
    if (name !== undefined) printouts.push(new Printout({ text: name, line }));
    const [content, printout] = [rest.trim(), at(printouts, -1)];
    const [, first, last = first] = COLUMNS.exec(content) ?? [];
    const [, factor] = FACTOR.exec(content) ?? [];
    const tokens = runsOf(content, line);
    if (first !== undefined) printout.startBlock(Number(first), Number(last));
    else if (factor !== undefined) printout.scale({ text: factor, line });
    else if (printouts.length === 1 && printout.isEmpty && isWord(tokens[0]?.text ?? ''))
      skipTitle({ text: content, line }, warn);
    else if (tokens.length > 0) printout.add(tokens);
  });
  const variables = printouts.filter(({ isEmpty }) => !isEmpty).map((each) => each.finish());
  return { format: "MATLAB's printout", variables };
}
