import { at, InputError } from '@tapwright/core';
import { numbering } from '../text/names.js';
import { isTitle, skipTitle } from '../text/titles.js';
import { findOutside, nesting, spelling, tokenise } from '../text/tokens.js';
import type { CodeToken, Syntax, Token } from '../text/tokens.js';
import type { Contents, Reading, Variable } from '../variables/types.js';
import { CONVERSIONS } from './conversions.js';
import { tryToEvaluate } from './expression.js';
import { isList, refused, rowsOf, variableOf } from './literals.js';
import type { Literal } from './literals.js';
import { statementsOf } from './statements.js';
import type { Statement } from './statements.js';

const SYNTAXES: Readonly<Record<string, Syntax>> = { m: 'matlab', py: 'python' };
/** Statements that can change no variable. */
const HARMLESS =
  /^(import|from|clear|clc|close|format|pkg|figure|hold|grid|end|(plt|ax)\..*|f?print[f]?|disp|plot|stem|freqz|fvtool|title|[xy]label|save|(np|numpy)\.save\w*)$/;
const CONTROL = /^(if|else|elif|elseif|for|while|switch|try|def|load|eval|exec)$/;
/** What REW and miniDSP write before each section. */
const SECTION_MARK = /^biquad ?\d+:?$/i;

function whole(tokens: readonly CodeToken[]): Token {
  return { text: spelling(tokens), line: at(tokens, 0).line };
}

/** Whether a list starts in the tokens. `h[3]` and "(3 dB)" start none. */
function hasList(tokens: readonly CodeToken[]): boolean {
  return tokens.some((token, index) => {
    const [before, next, second] = [tokens[index - 1], tokens[index + 1], tokens[index + 2]];
    const isIndex = before?.kind === 'name' && !token.isSpaced;
    if (
      nesting(token) <= 0 ||
      isIndex ||
      !next ||
      (next.kind === 'name' && !CONVERSIONS.test(next.text) && token.text === '(')
    )
      return false;
    if (token.text !== '(') return next.kind !== 'name' || !/^[\]}]$/.test(second?.text ?? '');
    return (
      tokens[findOutside(tokens, index + 1, ({ text }) => /^[,)]$/.test(text))]?.text === ',' &&
      second?.kind !== 'name'
    );
  });
}

/** A row of a table has numbers outside any brackets, and is no assignment. */
function isTableRow({ tokens, operator }: Statement): boolean {
  if (operator && at(tokens, 0).kind !== 'number') return false;
  const isCell = ({ kind }: CodeToken, index: number): boolean =>
    kind === 'number' &&
    !/^\.?[*/^]/.test(tokens[index + 1]?.text ?? '') &&
    tokens[index + 1]?.kind !== 'name' &&
    tokens
      .slice(Math.max(0, index - 2), index)
      .every(
        ({ text }, place, before) =>
          /^[-+,;]$/.test(text) || (place === 0 && before[1]?.text === ','),
      );
  return findOutside(tokens, 0, isCell) < tokens.length;
}

/** Whether text holds lists in brackets, or values one by one as in `b0 = 0.5`, and no table. */
export function isScript({ text, extension, decimal }: Reading): boolean {
  if (!/[[({=:]/.test(text)) return false;
  const statements = statementsOf(tokenise(text, SYNTAXES[extension] ?? 'script'));
  if (statements.some(isTableRow)) return false;
  if (statements.some(({ value }) => hasList(value))) return true;
  const isNumbered = ({ target, operator }: Statement): boolean =>
    operator !== undefined && numbering(spelling(target)) !== undefined;
  return (
    extension in SYNTAXES ||
    (statements.some(isNumbered) && decimal !== 'comma' && !/\d,\d/.test(text))
  );
}

/** `h` of "const h: number[]", or `h[3]`, or all of a label. */
function nameOf({ target, operator }: Statement): string | undefined {
  const colon = target.findIndex(({ text }) => text === ':');
  const named = colon > 0 ? target.slice(0, colon) : target;
  const isDeclared =
    operator?.text === '=' && /^(const|let|var|global)$/.test(named[0]?.text ?? '');
  return spelling(named.slice(Number(isDeclared))).replace(/^["']|["']$/g, '') || undefined;
}

class ScriptReader {
  readonly variables: Variable[] = [];
  readonly #reading: Reading;
  readonly #syntax: Syntax;
  readonly #values = new Map<string, Literal>();
  /** Variables that went into others. */
  readonly #used = new Set<string>();

  constructor(reading: Reading, syntax: Syntax) {
    this.#reading = reading;
    this.#syntax = syntax;
  }

  read(statement: Statement): void {
    const { tokens, operator, value } = statement;
    const first = at(tokens, 0);
    const isCode = this.#syntax !== 'script';
    if (SECTION_MARK.test(spelling(tokens)) || (!operator && HARMLESS.test(first.text))) return;
    if (CONTROL.test(first.text) && (isCode || at(tokens, -1).text === ':')) {
      throw refused(first, 'which decides what the file holds');
    }
    const isText = value.every(
      ({ kind, text }) => (kind === 'string' && !/\d/.test(text)) || text === ';',
    );
    if (isCode && isText) return;
    const isEcho = !operator && tokens.length === 1 && this.#values.has(first.text);
    if (isEcho) return;

    const name = nameOf(statement);
    const literal = isText ? undefined : this.#evaluate(statement);
    if (literal && !(literal instanceof InputError)) this.#assign(statement, name, literal);
    else if (!literal || (!isCode && this.#isProse(statement)))
      skipTitle(whole(tokens), this.#reading.warn);
    else if (!this.#isOfNoConcern(statement, name)) throw this.#withWayOut(literal, name);
  }

  /** Of the variables that have the name, only the last counts, and none that only went into another. */
  finish(): Variable[] {
    return this.variables.map((variable) => {
      const name = variable.name ?? '';
      if (!this.#used.has(name)) return variable;
      return { ...variable, standing: 'aside' };
    });
  }

  #evaluate({ value, operator }: Statement): Literal | InputError {
    if (operator && !/^:?=$|^:$/.test(operator.text))
      return refused(operator, 'an operator that changes a variable');
    // The Parks-McClellan program prints "H(1) = 0.5 = H(32)".
    const mirror = findOutside(value, 0, ({ text }) => text === '=');
    return tryToEvaluate(mirror > 0 ? value.slice(0, mirror) : value, {
      syntax: this.#syntax,
      wordRule: this.#reading.wordRule,
      valueOf: (name) => {
        if (this.#values.has(name)) this.#used.add(name);
        return this.#values.get(name);
      },
    });
  }

  #assign({ tokens, value, target }: Statement, name: string | undefined, literal: Literal): void {
    const where = whole(tokens);
    const isElement =
      target.some((token) => nesting(token) > 0 && !token.isSpaced) &&
      !target.some(({ text }) => text === ':');
    if (
      (isElement && (isList(literal) || this.#values.has(at(target, 0).text))) ||
      /^\w+[[(].*:/.test(spelling(target))
    ) {
      throw refused(where, 'an expression that changes a part of a list');
    }
    const last = this.variables.at(-1);
    if (name === undefined && last && last.name === undefined) {
      // Lists without names are the rows of one table.
      const rows = (last.rowsAre ? [last.rows.flat()] : last.rows) as Variable['rows'][number][];
      const own = rowsOf(literal, where);
      rows.push(...(isList(literal) && literal.isOfLines ? [own.flat()] : own));
      this.variables[this.variables.length - 1] = { line: last.line, rows };
      return;
    }
    const mirror = findOutside(value, 0, ({ text }) => text === '=');
    const twin = spelling(value.slice(mirror + 1));
    if (mirror < value.length && !numbering(twin))
      throw refused(at(value, mirror), 'a second assignment');
    for (const each of mirror < value.length &&
    twin.replaceAll(' ', '') !== name?.replaceAll(' ', '')
      ? [name, twin]
      : [name]) {
      this.#replaceSource(each);
      this.variables.push(variableOf(each, literal, where));
    }
    if (name !== undefined) this.#values.set(name, literal);
  }

  /** After `h = h / 4`, there is only one `h`. */
  #replaceSource(name: string | undefined): void {
    if (name === undefined || !this.#used.delete(name)) return;
    this.variables.splice(
      this.variables.findLastIndex((each) => each.name === name),
      1,
    );
  }

  /** Words about the filter. What follows a list, or names a variable, may change it. */
  #isProse({ tokens, target, value, operator }: Statement): boolean {
    const touches = value.some(({ text }) => this.#values.has(text.replace(/\..*/, '')));
    const changes = operator && this.#values.has(target[0]?.text ?? '');
    const calls =
      operator?.text === '=' && value.some((token) => nesting(token) > 0 && !token.isSpaced);
    const isElement =
      operator &&
      numbering(spelling(target)) &&
      value.length > 0 &&
      !/^(filter|stage|section)/i.test(at(tokens, 0).text);
    const isWords = isTitle(spelling(tokens).split(' '));
    return isWords && !hasList(value) && !touches && !changes && !calls && !isElement;
  }

  /** What is assigned to another variable cannot change the one that the user has picked. */
  #isOfNoConcern({ target, operator }: Statement, name: string | undefined): boolean {
    const { variable } = this.#reading;
    if (variable === undefined || !operator || target.some(({ text }) => text === variable))
      return false;
    for (const { text } of target) this.#values.delete(text);
    return name !== undefined;
  }

  #withWayOut(error: InputError, name: string | undefined): InputError {
    const other = this.variables.find((each) => !each.isScalar && each.name !== undefined);
    if (
      !other ||
      name === undefined ||
      (name.startsWith(other.name ?? '') && !/^\w/.test(name.slice(other.name?.length)))
    )
      return error;
    return new InputError(
      `${error.message} To use ${other.name} as it stands, give ${this.#reading.variableFlag} ${other.name}.`,
    );
  }
}

/** Lists and assignments as MATLAB and Python write and print them, with any titles between. */
export function readScript(reading: Reading): Contents {
  const syntax = SYNTAXES[reading.extension] ?? 'script';
  const reader = new ScriptReader(reading, syntax);
  for (const statement of statementsOf(tokenise(reading.text, syntax))) reader.read(statement);
  return { format: 'text', variables: reader.finish() };
}
