import { at, InputError } from '@tapwright/core';
import { numbering } from '../text/names.js';
import { isTitle, skipTitle } from '../text/titles.js';
import { findOutside, lineHas, nesting, spelling, tokenise } from '../text/tokens.js';
import type { CodeToken, Syntax, Token } from '../text/tokens.js';
import type { Contents, Reading, Variable } from '../variables/types.js';
import { tryToEvaluate } from './expression.js';
import { isList, refused, rowsOf, variableOf } from './literals.js';
import type { Literal } from './literals.js';
import { hasList, SYNTAXES } from './script-marks.js';
import { statementsOf } from './statements.js';
import type { Statement } from './statements.js';

/** Statements that can change no variable. */
const HARMLESS =
  /^(import|from|function|def|clear|clc|close|format|pkg|figure|hold|grid|end|(plt|ax)\..*|f?print[f]?|disp|plot|stem|freqz|fvtool|title|[xy]label|save|(np|numpy)\.save\w*)$/;
/** Functions whose result is no other form of their argument. */
const MEASURES = /^(len|length|numel|size|(\w+\.)*(freqz|l?filter|sosfilt)|(dfilt|dsp)\..*)$/;
const CONDITION = /^(if|else|elif|elseif|for|while|switch|try|with)$/;
/** What REW and miniDSP write before each section. */
const SECTION_MARK = /^biquad ?\d+:?$/i;

function whole(tokens: readonly CodeToken[]): Token {
  return { text: spelling(tokens), line: at(tokens, 0).line };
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
  readonly #variables: Variable[] = [];
  readonly #reading: Reading;
  readonly #syntax: Syntax;
  readonly #values = new Map<string, Literal>();
  /** Variables that went into others. */
  readonly #used = new Set<string>();
  /** The conditions and loops that the statements are now in. */
  readonly #conditions: CodeToken[] = [];

  constructor(reading: Reading, syntax: Syntax) {
    this.#reading = reading;
    this.#syntax = syntax;
  }

  read(statement: Statement): void {
    const { tokens, operator, value } = statement;
    const first = at(tokens, 0);
    const isCode = this.#syntax !== 'script';
    if (this.#followsConditions(statement) || SECTION_MARK.test(spelling(tokens))) return;
    if (HARMLESS.test(first.text) && (!operator || /^(function|def)$/.test(first.text))) return;
    const isText = value.every(
      ({ kind, text }) => (kind === 'string' && !/\d/.test(text)) || text === ';',
    );
    const isEcho =
      !operator &&
      (this.#values.has(spelling(tokens)) || (first.text === 'return' && !hasList(value)));
    if ((isCode && isText) || isEcho) return;

    const literal = isText ? undefined : this.#evaluate(statement);
    if (literal && !(literal instanceof InputError)) this.#assign(statement, literal);
    else if (!literal || (!isCode && this.#isProse(statement)))
      skipTitle(whole(tokens), this.#reading.warn);
    else this.#passOver(statement, literal);
  }

  /** Scalars that went into a list have had their effect. */
  finish(): Variable[] {
    return this.#variables.map((each) =>
      each.isScalar && this.#used.has(each.name ?? '') ? { ...each, standing: 'aside' } : each,
    );
  }

  /** Whether the statement is a condition, or is under one. There it may neither make nor touch a list. */
  #followsConditions({ tokens, target, value }: Statement): boolean {
    const first = at(tokens, 0);
    const conditions = this.#conditions;
    const isMatlab = this.#syntax === 'matlab';
    if (isMatlab && /^end/.test(first.text)) conditions.pop();
    while (!isMatlab && first.column <= (conditions.at(-1)?.column ?? -1)) conditions.pop();
    if (CONDITION.test(first.text) && (this.#syntax !== 'script' || at(tokens, -1).text === ':')) {
      if (!isMatlab || !first.text.startsWith('else')) conditions.push(first);
    }
    const condition = conditions.at(-1);
    if (!condition) return false;
    const isHeader = CONDITION.test(first.text);
    const changes = (isHeader ? [] : target.length > 0 ? target : [first]).some((token) =>
      this.#namesValue(token),
    );
    const assigns = isHeader
      ? tokens.slice(1).some(({ text }) => text === '=') && hasList(value) && first.text !== 'for'
      : target.length > 0 && hasList(value);
    if (changes || assigns) throw refused(condition, 'which decides what the file holds');
    return true;
  }

  #namesValue({ text }: Token): boolean {
    return this.#values.has(text.replace(/\..*/, ''));
  }

  #evaluate({ value, operator, target }: Statement): Literal | InputError {
    if (operator && !/^:?=$|^:$/.test(operator.text))
      return refused(operator, 'an operator that changes a variable');
    if (operator?.text === '=' && target.some(({ text }) => text === ','))
      return refused(whole(target), 'which sets several variables at once');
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

  #assign(statement: Statement, literal: Literal): void {
    const { tokens, value, target } = statement;
    const [name, where] = [nameOf(statement), whole(tokens)];
    const isElement =
      target.some((token) => nesting(token) > 0 && !token.isSpaced) &&
      !target.some(({ text }) => text === ':');
    if (
      (isElement && (isList(literal) || this.#values.has(at(target, 0).text))) ||
      /^\w+[[(].*:/.test(spelling(target))
    ) {
      throw refused(where, 'an expression that changes a part of a list');
    }
    if (name === undefined) return this.#addRows(literal, where);

    const mirror = findOutside(value, 0, ({ text }) => text === '=');
    const twin = spelling(value.slice(mirror + 1));
    if (mirror < value.length && !numbering(twin))
      throw refused(at(value, mirror), 'a second assignment');
    // After `h = h / 4`, there is only one `h`.
    if (this.#used.delete(name))
      this.#variables.splice(
        this.#variables.findLastIndex((each) => each.name === name),
        1,
      );
    this.#variables.push(variableOf(name, literal, where));
    if (twin && twin.replaceAll(' ', '') !== name.replaceAll(' ', ''))
      this.#variables.push(variableOf(twin, literal, where));
    this.#values.set(name, literal);
  }

  /** Lists without names are the rows of one table. */
  #addRows(literal: Literal, where: Token): void {
    const last = this.#variables.at(-1);
    if (!last || last.name !== undefined)
      return void this.#variables.push(variableOf(undefined, literal, where));
    const rows = (last.rowsAre ? [last.rows.flat()] : last.rows) as Variable['rows'][number][];
    const own = rowsOf(literal, where);
    for (const row of isList(literal) && literal.isOfLines ? [own.flat()] : own) rows.push(row);
    this.#variables[this.#variables.length - 1] = { line: last.line, rows };
  }

  /** Words about the filter. What follows a list, or names a variable, may change it. */
  #isProse({ tokens, target, value, operator }: Statement): boolean {
    const touches = value.some((token) => this.#namesValue(token));
    const changes = operator && this.#values.has(target[0]?.text ?? '');
    const calls =
      operator?.text === '=' && value.some((token) => nesting(token) > 0 && !token.isSpaced);
    const isElement =
      operator &&
      numbering(spelling(target)) &&
      value.length > 0 &&
      !/^(filter|stage|section)/i.test(at(tokens, 0).text);
    return (
      isTitle(spelling(tokens).split(' ')) &&
      !hasList(value) &&
      !touches &&
      !changes &&
      !calls &&
      !isElement
    );
  }

  /** What cannot be followed stops the read, unless it plainly leaves the lists as they are. */
  #passOver({ tokens, target, value, operator }: Statement, error: InputError): void {
    const { variable, variableFlag, warn } = this.#reading;
    const lists = this.#variables.filter(({ isScalar, name }) => !isScalar && name !== undefined);
    const kept = lists.filter(({ name }) => variable === undefined || name === variable);
    const names = ({ text }: Token): boolean =>
      kept.some(({ name }) => text.replace(/\..*/, '') === name);
    const isOwn =
      target.some(({ text }) => text === variable) || numbering(spelling(target)) !== undefined;
    if (
      isOwn ||
      (operator ? target : tokens).some(names) ||
      /^(load|eval|exec)$/.test(at(tokens, 0).text)
    )
      throw error;
    for (const { text } of target) this.#values.delete(text);
    if (variable !== undefined || MEASURES.test(value[0]?.text ?? '')) return;
    if (!hasList(value) && !value.some(names) && this.#syntax !== 'script')
      return warn(`${lineHas(whole(tokens))}, which was not followed.`);
    const other = lists[0]?.name;
    throw other
      ? new InputError(
          `${error.message} To use ${other} as it stands, give ${variableFlag} ${other}.`,
        )
      : error;
  }
}

/** Lists and assignments as MATLAB and Python write and print them, with any titles between. */
export function readScript(reading: Reading): Contents {
  const syntax = SYNTAXES[reading.extension] ?? 'script';
  const reader = new ScriptReader(reading, syntax);
  for (const statement of statementsOf(tokenise(reading.text, syntax))) reader.read(statement);
  return { format: 'text', variables: reader.finish() };
}
