import { at, InputError } from '@tapwright/core';
import { lineHas, spelling } from '../text/tokens.js';
import type { CodeToken, Token } from '../text/tokens.js';

/** The code that is left when the directives have been followed. */
export interface Preprocessed {
  readonly tokens: readonly CodeToken[];
  /** The macros without arguments that were never used, and what they stand for. */
  unusedMacros(): [name: string, tokens: CodeToken[]][];
  /**
   * For a token, a directive just before it that may change what follows: an `#include`, or a branch
   * that the file alone does not decide, of which all sides are kept.
   */
  readonly doubts: ReadonlyMap<CodeToken, Token>;
}

interface Branch {
  /** Missing if it depends on something outside the file. */
  isTaken: boolean | undefined;
  wasTaken: boolean;
  isInDoubt: boolean;
}

const MOST_TOKENS = 2 ** 21;
const DEEPEST_MACRO = 16;

export function doubtful(directive: Token): InputError {
  return new InputError(
    `${lineHas(directive)}, so the values depend on a condition or a file that is not here. ` +
      'Keep only the branch that you mean, or #define its condition above.',
  );
}

class Preprocessor implements Preprocessed {
  readonly tokens: CodeToken[] = [];
  readonly #macros = new Map<string, readonly CodeToken[]>();
  readonly #expanded = new Set<string>();
  readonly doubts = new Map<CodeToken, Token>();
  readonly #branches: Branch[] = [];
  /** Macros that are defined in more than one branch. */
  readonly #doubtfulMacros = new Map<string, Token>();
  #doubt: Token | undefined;

  get #isActive(): boolean {
    return this.#branches.every(({ isTaken }) => isTaken !== false);
  }

  follow(directive: readonly CodeToken[]): void {
    const [, word, ...rest] = directive;
    const where = { text: spelling(directive), line: at(directive, 0).line };
    const keyword = word?.text ?? '';
    if (/^if(n?def)?$/.test(keyword))
      this.#branches.push({ isTaken: false, wasTaken: !this.#isActive, isInDoubt: false });
    if (/^(if(n?def)?|elif|else|endif)$/.test(keyword)) this.#branch(keyword, rest, where);
    else if (!this.#isActive) return;
    else if (keyword === 'define') this.#define(rest, where);
    else if (keyword === 'undef') this.#macros.delete(rest[0]?.text ?? '');
    else if (keyword === 'include') this.#doubt = where;
  }

  unusedMacros(): [name: string, tokens: CodeToken[]][] {
    const bodies = [...this.#macros].map(([name, body]): [string, CodeToken[]] => {
      const { length } = this.tokens;
      this.#doubt = this.#doubtfulMacros.get(name);
      for (const token of body) this.add(token, 1);
      return [name, this.tokens.splice(length)];
    });
    return bodies.filter(([name]) => !this.#expanded.has(name));
  }

  add(token: CodeToken, depth = 0): void {
    if (!this.#isActive) return;
    const body =
      token.kind === 'name' && depth < DEEPEST_MACRO ? this.#macros.get(token.text) : undefined;
    if (body) {
      this.#doubt ??= this.#doubtfulMacros.get(token.text);
      this.#expanded.add(token.text);
      body.forEach((each, index) =>
        this.add(
          { ...each, line: token.line, isSpaced: index === 0 ? token.isSpaced : each.isSpaced },
          depth + 1,
        ),
      );
      return;
    }
    if (this.tokens.push(token) > MOST_TOKENS) {
      throw new InputError(
        `The macros on line ${token.line} give over ${MOST_TOKENS} tokens. Write out the values.`,
      );
    }
    if (this.#doubt) this.doubts.set(token, this.#doubt);
    this.#doubt = undefined;
  }

  #define([name, ...body]: readonly CodeToken[], where: Token): void {
    if (!name || (body[0]?.text === '(' && !body[0].isSpaced)) return;
    const earlier = this.#macros.get(name.text);
    if (earlier && spelling(earlier) !== spelling(body)) this.#doubtfulMacros.set(name.text, where);
    this.#macros.set(name.text, body);
  }

  #branch(keyword: string, condition: readonly CodeToken[], where: Token): void {
    const branch = this.#branches.at(-1);
    if (!branch) throw new InputError(`${lineHas(where)}, with no #if before it. Remove it.`);
    if (keyword === 'endif') {
      this.#branches.pop();
    } else {
      const holds = keyword === 'else' ? true : this.#decide(keyword, spelling(condition));
      branch.isTaken = branch.wasTaken ? false : holds;
      branch.wasTaken ||= holds === true;
      branch.isInDoubt ||= branch.isTaken === undefined;
    }
    if (branch.isInDoubt) this.#doubt ??= where;
  }

  #decide(keyword: string, condition: string): boolean | undefined {
    const text = keyword.endsWith('def')
      ? `${keyword === 'ifndef' ? '!' : ''}defined ${condition}`
      : condition;
    const bare = text.replace(/[()]/g, ' ').trim();
    const [, not, defined, name = '', relation, other = ''] =
      /^(!?) *(defined +)?(\w+) *(?:([=!]=) *(\w+))?$/.exec(bare) ?? [];
    const numberOf = (word: string): number | undefined => {
      const digits = this.#doubtfulMacros.has(word)
        ? ''
        : spelling(this.#macros.get(word) ?? []) || word;
      return /^\(?\d+\)?$/.test(digits) ? Number(digits.replace(/[()]/g, '')) : undefined;
    };
    if (defined) return this.#macros.has(name) ? !not : undefined;
    const [left, right] = [numberOf(name), relation ? numberOf(other) : 0];
    if (left === undefined || right === undefined || (not && relation)) return undefined;
    return ((left === right) === (relation === '==')) !== Boolean(not);
  }
}

/** Follows `#define` and the plainest of `#if`. */
export function preprocess(tokens: readonly CodeToken[]): Preprocessed {
  const preprocessor = new Preprocessor();
  for (let index = 0; index < tokens.length; index++) {
    const token = at(tokens, index);
    if (token.text !== '#' || !token.startsLine || tokens[index + 1]?.text === '(') {
      preprocessor.add(token);
      continue;
    }
    const directive = [token];
    while (tokens[index + 1]?.startsLine === false) directive.push(at(tokens, ++index));
    preprocessor.follow(directive);
  }
  return preprocessor;
}
