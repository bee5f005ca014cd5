import { at, InputError } from '@tapwright/core';
import { findOutside, lineHas, nesting, spelling } from '../text/tokens.js';
import type { CodeToken, Syntax, Token } from '../text/tokens.js';
import type { WordFormat, WordRule } from '../text/words.js';
import { constantReader } from './constants.js';
import { CONVERSIONS, converted } from './conversions.js';
import {
  finite,
  isList,
  mapScalars,
  negative,
  power,
  product,
  quotient,
  refused,
  transposed,
} from './literals.js';
import type { List, Literal, Scalar } from './literals.js';
import { ListBuilder } from './list-builder.js';

export interface Context {
  readonly syntax: Syntax;
  readonly wordRule: WordRule;
  /** Of the variable that is being declared. */
  readonly type?: WordFormat;
  readonly valueOf: (name: string) => Literal | undefined;
}

const CLOSERS: Readonly<Record<string, string>> = { '[': ']', '(': ')', '{': '}' };
const DEEPEST = 40;
const TWO = { value: 2, isInteger: true };

/** NumPy leaves a plain list as it is. */
function transposedByNumPy(literal: Literal, where: Token): Literal {
  return isList(literal) && literal.items.some(isList) ? transposed(literal, where) : literal;
}

/** Reads numbers and lists, with signs, factors and transposes. It uses every token, or refuses it by name. */
class Parser {
  readonly #tokens: readonly CodeToken[];
  readonly #context: Context;
  readonly #constant: (token: CodeToken) => Scalar;
  #next = 0;
  #depth = 0;

  constructor(tokens: readonly CodeToken[], context: Context) {
    this.#tokens = tokens;
    this.#context = context;
    this.#constant = constantReader(tokens, context.syntax, context.wordRule, context.type ?? {});
  }

  /** Several values without brackets are a list too. */
  all(): Literal {
    const list = this.#elements(undefined);
    return list.items.length === 1 ? at(list.items, 0) : list;
  }

  #peek(ahead = 0): CodeToken | undefined {
    return this.#tokens[this.#next + ahead];
  }

  #take(): CodeToken {
    const token = this.#tokens[this.#next++];
    if (token) return token;
    throw new InputError(
      `Line ${at(this.#tokens, -1).line} ends within an expression. Is the file cut short?`,
    );
  }

  #takeIf(pattern: RegExp): CodeToken | undefined {
    const token = this.#peek();
    return token?.kind === 'symbol' && pattern.test(token.text) ? this.#take() : undefined;
  }

  #product(): Literal {
    let left = this.#signed();
    for (let operator; (operator = this.#takeIf(/^(\.?[*/]|<<)$/));) {
      left = this.#scaled(left, operator, this.#signed());
    }
    return left;
  }

  #scaled(left: Literal, operator: CodeToken, right: Literal): Literal {
    const { syntax } = this.#context;
    const [list, factor] =
      isList(right) && operator.text.endsWith('*') ? [right, left] : [left, right];
    if (isList(list) && list.roundsResults)
      throw refused(
        operator,
        'an operator on integers of a fixed width, which rounds and saturates',
      );
    if (isList(factor)) throw refused(operator, 'an operator with a list where a factor must be');
    if (operator.text === '*' && isList(list) && list.mayRepeat && factor.isInteger) {
      throw refused(operator, 'an operator that scales a list in MATLAB, but repeats it in Python');
    }
    if (operator.text === '<<' && /^[*/]$/.test(this.#peek()?.text ?? ''))
      throw refused(operator, 'within a product');
    return mapScalars(list, (scalar) => {
      if (operator.text === '<<') return product(scalar, power(TWO, factor, operator), operator);
      if (operator.text.endsWith('*')) return product(scalar, factor, operator);
      const result = quotient(scalar, factor, operator);
      const truncates =
        (syntax === 'c' || syntax === 'vhdl') && scalar.isInteger && factor.isInteger;
      if (truncates && !result.isInteger)
        throw refused(operator, 'a division of integers, which drops the remainder');
      return result;
    });
  }

  #signed(): Literal {
    if (++this.#depth > DEEPEST) throw refused(this.#take(), 'which is nested too deeply');
    const sign = this.#takeIf(/^[+-]$/);
    const literal = sign ? this.#signed() : this.#power();
    this.#depth--;
    return sign?.text === '-' ? negative(literal) : literal;
  }

  #power(): Literal {
    const base = this.#transposes(this.#atom());
    const isMatlabLike = this.#context.syntax === 'matlab' || this.#context.syntax === 'script';
    const operator = this.#takeIf(isMatlabLike ? /^(\.?\^|\*\*)$/ : /^\*\*$/);
    if (!operator) return base;
    if (/^\.?\^$/.test(this.#peek(1)?.text ?? '')) throw refused(operator, 'a power of a power');
    const exponent = this.#signed();
    if (isList(base) || isList(exponent)) throw refused(operator, 'a power of a list');
    return power(base, exponent, operator);
  }

  #transposes(literal: Literal): Literal {
    for (let result = literal; ;) {
      const token = this.#peek();
      if (!token || token.isSpaced) return result;
      if (/^\.?'$/.test(token.text)) {
        result = transposed(result, this.#take());
      } else if (token.text === '.' && this.#peek(1)?.text === 'T') {
        this.#next += 2;
        result = transposedByNumPy(result, token);
      } else {
        return result;
      }
    }
  }

  #atom(): Literal {
    const token = this.#take();
    if (token.kind === 'number' || token.kind === 'string') return this.#constant(token);
    if (token.kind === 'name') return this.#named(token);
    // SystemVerilog writes '{ for an array.
    if (token.text === "'" && this.#peek()?.text === '{') return this.#atom();
    if (token.text === '...') {
      throw new InputError(
        `${lineHas(token)} where values were left out. Save the list with numpy.savetxt.`,
      );
    }
    if (nesting(token) <= 0) throw refused(token, 'an operator where a value should be');
    const cast = token.text === '(' ? this.#cast() : undefined;
    if (cast) return converted(this.#signed(), cast);
    const list = this.#elements(token);
    const isGroup =
      token.text === '(' &&
      list.items.length === 1 &&
      at(this.#tokens, this.#next - 2).text !== ',';
    return isGroup ? at(list.items, 0) : list;
  }

  /** The type in a cast of C's, behind its opening bracket. */
  #cast(): Token | undefined {
    if (this.#context.syntax !== 'c') return undefined;
    let count = 0;
    const isTypeName = (token?: CodeToken): boolean =>
      token?.kind === 'name' && !this.#context.valueOf(token.text);
    while (isTypeName(this.#peek(count))) count++;
    if (count === 0 || this.#peek(count)?.text !== ')') return undefined;
    const names = this.#tokens.slice(this.#next, (this.#next += count + 1) - 1);
    const text = spelling(names);
    // Before a sign, an unknown name may as well be a number.
    if (/^[A-Z\d_]+$/.test(text) && /^[-+*/,}]$/.test(this.#peek()?.text ?? ''))
      throw refused(at(names, 0), 'which the file gives no value');
    return { text, line: at(names, 0).line };
  }

  #named(name: CodeToken): Literal {
    const bracket = this.#peek();
    if (bracket?.text !== '(' || (bracket.isSpaced && this.#context.valueOf(name.text))) {
      const source = name.text.endsWith('.T')
        ? this.#context.valueOf(name.text.slice(0, -2))
        : undefined;
      const known = source ? transposedByNumPy(source, name) : this.#context.valueOf(name.text);
      if (known && (bracket?.isSpaced !== false || bracket.text !== '[')) return known;
      const cause = known
        ? 'of which it picks a part'
        : 'which is no number, and which the file gives no value';
      throw refused(name, cause);
    }
    const isRoot = /^(\w+\.)?sqrt$/.test(name.text);
    if (!isRoot && !CONVERSIONS.test(name.text)) throw refused(name, 'a function in an expression');
    this.#take();
    const argument = this.#product();
    const end = findOutside(this.#tokens, this.#next, (token) => nesting(token) < 0);
    const rest = spelling(this.#tokens.slice(this.#next, end));
    if (
      !/^(, ?(dtype ?= ?)?['"\w.]+|, ?shape ?= ?\([\d, ]*\))*,?$/.test(rest) ||
      (isRoot && rest !== '')
    ) {
      throw refused(this.#take(), `within ${name.text}`);
    }
    this.#next = end;
    this.#take();
    if (!isRoot) return converted(argument, { ...name, text: `${name.text}${rest}` });
    return mapScalars(argument, ({ value }) => finite(Math.sqrt(Number(value)), name));
  }

  /** What lies between a bracket and its closer, or else runs to the end. */
  #elements(bracket: CodeToken | undefined): List {
    const list = new ListBuilder(bracket, this.#context.syntax);
    const closer = bracket && CLOSERS[bracket.text];
    for (let token = this.#peek(); token?.text !== closer; token = this.#peek()) {
      if (!token) {
        throw new InputError(
          `The ${bracket?.text} on line ${bracket?.line} is never closed. Is the file cut short?`,
        );
      }
      if (this.#takeIf(/^[,;]$/)) {
        list.separate(token);
      } else {
        if (!list.isSeparated) this.#requireNewElement(token);
        list.add(token, this.#product(), at(this.#tokens, this.#next - 1));
      }
    }
    if (bracket) this.#take();
    return list.finish(at(this.#tokens, -1).text === ';');
  }

  /** After a value and a space, `-2` is the next one, but `- 2` and `-` without a space subtract. */
  #requireNewElement(token: CodeToken): void {
    const isSign = /^[+-]$/.test(token.text) && this.#peek(1)?.isSpaced === false;
    const startsValue =
      token.kind !== 'symbol' || isSign || nesting(token) > 0 || token.text === '...';
    if (token.isSpaced && startsValue) return;
    if (token.text === '.') throw refused(this.#peek(1) ?? token, 'a function in an expression');
    throw refused(
      token,
      nesting(token) < 0 ? 'a bracket that closes nothing' : 'an operator after the value',
    );
  }
}

/** The value of the tokens, of which there is at least one. */
export function evaluate(tokens: readonly CodeToken[], context: Context): Literal {
  return new Parser(tokens, context).all();
}

/** The same, or the refusal. */
export function tryToEvaluate(
  tokens: readonly CodeToken[],
  context: Context,
): Literal | InputError {
  try {
    return evaluate(tokens, context);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
