import { at, InputError } from '@tapwright/core';
import type { Warn } from '@tapwright/core';
import type { Value } from '../text/numbers.js';
import { findOutside, nesting, spelling } from '../text/tokens.js';
import type { CodeToken } from '../text/tokens.js';
import type { WordFormat } from '../text/words.js';
import { statedFormat } from '../variables/stated.js';
import type { Reading, Variable } from '../variables/types.js';
import { shapedRows, warnOfMisfit } from './arrays.js';
import { assignmentsOf } from './assignments.js';
import type { Assignment, Language } from './assignments.js';
import { typeNamed } from './conversions.js';
import { evaluate, tryToEvaluate } from './expression.js';
import type { Context } from './expression.js';
import { isList, refused, rowsOf, variableOf } from './literals.js';
import type { Literal } from './literals.js';
import { doubtful } from './preprocessor.js';
import type { Preprocessed } from './preprocessor.js';

/** Makes variables of the assignments in C, Verilog or VHDL, in their order. */
export class DeclarationReader {
  readonly #variables: Variable[] = [];
  readonly #reading: Reading;
  readonly #language: Language;
  readonly #doubts: Preprocessed['doubts'];
  readonly #statedWords: WordFormat;
  readonly #scalars = new Map<string, Literal>();
  readonly #used = new Set<string>();
  /** Arrays that no statement can change. */
  readonly #constants = new Set<string>();

  constructor(reading: Reading, language: Language, { doubts }: Preprocessed) {
    this.#reading = reading;
    this.#language = language;
    this.#doubts = doubts;
    this.#statedWords = statedFormat(reading.text).words;
  }

  read(assignment: Assignment): void {
    if (assignment.declarator.some(({ text }) => text === 'enum')) return;
    if (assignment.isAggregate) this.#readArray(assignment);
    else this.#readScalar(assignment);
  }

  readBareList(tokens: readonly CodeToken[]): void {
    this.#requireNoDoubt(tokens.slice(1));
    const { rows } = variableOf(undefined, evaluate(tokens, this.#context([])), at(tokens, 0));
    this.#variables.push({ rows, rowsAre: 'rows' });
  }

  readMacro(name: string, body: readonly CodeToken[]): void {
    const [first] = body;
    if (!first) return;
    const literal = tryToEvaluate(body, this.#context([]));
    if (literal instanceof InputError) {
      if (first.text === '{') throw literal;
      return;
    }
    if (isList(literal)) this.#requireNoDoubt(body);
    const variable = variableOf(name, literal, first);
    this.#variables.push(
      isList(literal) ? { ...variable, rowsAre: 'rows' } : { ...variable, standing: 'aside' },
    );
  }

  /** Scalars that went into a list have had their effect. */
  finish(): Variable[] {
    return this.#variables.filter(({ name = '', isScalar }) => !isScalar || !this.#used.has(name));
  }

  #context(declarator: readonly CodeToken[], warn: Warn = this.#reading.warn): Context {
    const text = spelling(declarator);
    const { width, signed } = typeNamed(text);
    const saysSign = this.#language !== 'C' && /\b(un)?signed\b/.test(text);
    return {
      syntax: this.#language === 'VHDL' ? 'vhdl' : 'c',
      wordRule: { ...this.#reading.wordRule, warn },
      type: {
        width: this.#statedWords.width ?? width,
        signed: this.#statedWords.signed ?? (saysSign ? !text.includes('unsigned') : signed),
      },
      valueOf: (name) => {
        if (this.#scalars.has(name)) this.#used.add(name);
        return this.#scalars.get(name);
      },
    };
  }

  #requireNoDoubt(tokens: readonly CodeToken[]): void {
    const doubt = tokens.map((token) => this.#doubts.get(token)).find(Boolean);
    if (doubt) throw doubtful(doubt);
  }

  #readArray(assignment: Assignment): void {
    const { declarator, name, suffix, value } = assignment;
    const stray = declarator[findOutside(declarator, 0, ({ kind }) => kind === 'number')];
    if (stray && !declarator.some(({ text }) => text === '<'))
      throw refused(stray, 'which is outside any list');
    const downwards = declarator[declarator.findIndex(({ text }) => text === '(') + 2];
    if (
      /downto/i.test(spelling(declarator).replace(/\).*/, '')) &&
      !/signed|vector/i.test(spelling(declarator))
    )
      throw refused(downwards ?? name, 'in a range that counts down');
    this.#requireNoDoubt(value.slice(1));
    if (this.#isStructure(assignment)) {
      for (const member of assignmentsOf(value.slice(1, -1), 'C'))
        if (member.isAggregate) this.#readArray({ ...member, declarator: [] });
      return;
    }
    if (declarator.some(({ text }) => text === 'const')) this.#constants.add(name.text);
    const literal = tryToEvaluate(value, this.#context(declarator));
    if (literal instanceof InputError) {
      if (this.#holdsNoValues(assignment)) return;
      throw literal;
    }
    if (!isList(literal)) return this.#readScalar(assignment);

    const rows = shapedRows(
      name,
      rowsOf(literal, name),
      this.#dimensionsOf(suffix),
      this.#reading.warn,
    );
    this.#warnOfType(assignment, rows);
    this.#variables.push({
      name: name.text,
      line: name.line,
      rows,
      rowsAre: 'rows',
      fraction: typeNamed(spelling(declarator)).fraction,
      standing: rows.flat().every((each) => each === 0) ? 'incidental' : undefined,
    });
  }

  /** It has no dimensions, and names or other members beside any list. */
  #isStructure({ declarator, suffix, value }: Assignment): boolean {
    if (this.#language !== 'C' || suffix.length > 0 || /std::|^$/.test(spelling(declarator)))
      return false;
    const hasInnerList = value.slice(1).some(({ text }) => text === '{') && value[1]?.text !== '{';
    return hasInnerList || value.some(({ kind }) => kind === 'name');
  }

  /** A table of names, a signal's start, or what the user did not pick. */
  #holdsNoValues({ declarator, name, value }: Assignment): boolean {
    const { variable = name.text } = this.#reading;
    const isOfNames =
      !value.some(({ kind }) => kind === 'number') && /\*|\bchar\b/.test(spelling(declarator));
    return isOfNames || value[1]?.text === 'others' || variable !== name.text;
  }

  #warnOfType({ declarator, name, suffix, value }: Assignment, rows: readonly Value[][]): void {
    const { wordRule, warn } = this.#reading;
    if (this.#language === 'Verilog' && suffix.length === 0) {
      warn(
        `${name.text} is a packed vector, and was read from the left, where its highest bits are.`,
      );
    }
    if (wordRule.given.signed !== undefined) return;
    const type = typeNamed(spelling(declarator));
    const { width = 0, signed } = type;
    warnOfMisfit(name, rows, type, warn);
    const hasHex = value.some(({ text }) => /^0x/i.test(text));
    if (signed === false && hasHex && rows.flat().some((each) => each >= 2 ** (width - 1))) {
      warn(
        `${name.text} has an unsigned type, so its hex words were read without a sign. ` +
          `${wordRule.widthFlag} ${width} reads them as two's complement.`,
      );
    }
  }

  /** Those that are no plain numbers are missing. */
  #dimensionsOf(suffix: readonly CodeToken[]): (number | undefined)[] {
    const dimensions: (number | undefined)[] = [];
    const context = { ...this.#context([]), valueOf: (name: string) => this.#scalars.get(name) };
    for (let start = 0; suffix[start]?.text === '[';) {
      const end = findOutside(suffix, start + 1, (token) => nesting(token) < 0);
      const inner = suffix.slice(start + 1, end);
      if (/^(?!0:).*: ?0$/.test(spelling(inner)))
        throw refused(at(suffix, start), 'a range that counts down');
      const size = inner.length > 0 ? tryToEvaluate(inner, context) : undefined;
      dimensions.push(size && 'value' in size ? Number(size.value) : undefined);
      start = end + 1;
    }
    return dimensions;
  }

  /** A constant, or one element of a list. Other statements matter only if they change a list. */
  #readScalar({ declarator, name, suffix, operator, value }: Assignment): void {
    const index = spelling(suffix).replaceAll(' ', '');
    const isElement = /^[[(]\d+[\])]$/.test(index);
    const literal = tryToEvaluate(
      value,
      this.#context(declarator, isElement ? undefined : () => undefined),
    );
    const isPlain =
      /^[:<]?=$/.test(operator?.text ?? '') && !(literal instanceof InputError) && !isList(literal);
    const isMember = declarator[declarator.indexOf(name as CodeToken) - 1]?.text === '>';
    if (isMember || this.#constants.has(name.text)) return;
    const owner = this.#variables.find((each) => each.name?.replace(/[[(].*/, '') === name.text);
    const changesList = owner?.isScalar
      ? index !== '' && !(isPlain && isElement)
      : owner && !owner.standing;
    if (changesList || (isElement && !isPlain && value[0]?.kind === 'number')) {
      const text = `${name.text}${index} ${operator?.text ?? ''} ${spelling(value)}`;
      throw refused({ text, line: name.line }, 'which changes a list, or gives it no plain value');
    }
    if (!isPlain || (index !== '' && !isElement)) return;
    if (isElement) this.#requireNoDoubt([...declarator, ...value]);
    else this.#scalars.set(name.text, literal);
    this.#variables.push({ ...variableOf(name.text + index, literal, name), standing: 'aside' });
  }
}
