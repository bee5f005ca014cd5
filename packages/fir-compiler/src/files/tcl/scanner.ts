import { at } from '@tapwright/core';
import { malformed, requireShallow } from './refusals.js';
import type { Budget } from './refusals.js';

export type Part =
  | { readonly text: string }
  | { readonly variable: string }
  | { readonly commands: readonly Command[] };

export interface Word {
  /** As it is written, with its braces or quotes. */
  readonly source: string;
  readonly line: number;
  readonly quoting: 'braces' | 'quotes' | 'none';
  readonly parts: readonly Part[];
  /** It has `{*}` in front, which makes a word of each of its items. */
  readonly isExpanded: boolean;
}

export type Command = readonly Word[];

const SPACES = /[ \t\v\f]+|\\\n/y;
const WORD_END = /[ \t\v\f\n]|\\\n|$/y;
const PLAIN_TEXT = /[^ \t\v\f\n;"\\$[\]]+/y;
const VARIABLE = /\$(?:\{([^{}]*)\}|((?:\w|::){1,256}(?:\([^()\n]*\))?))/y;
const ESCAPE = /\\(?:\n[ \t]*|x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}|[0-7]{1,3}|[^])/y;
const CONTROLS = new Map(
  Object.entries({ a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' }),
);

/** Without its braces or quotes, and otherwise as written. */
export function contentOf({ source, quoting }: Word): string {
  return quoting === 'none' ? source : source.slice(1, -1);
}

/** Splits text into words by the rules of Tcl. */
export class Scanner {
  readonly #text: string;
  readonly #budget: Budget;
  #position = 0;
  #openBrackets = 0;
  #line: number;
  #linesCountedTo = 0;

  constructor(text: string, firstLine: number, budget: Budget) {
    this.#text = text;
    this.#line = firstLine;
    this.#budget = budget;
  }

  /** The commands up to the end of the text, or of the brackets that are open. */
  commands(): Command[] {
    const commands: Command[] = [];
    let words: Word[] = [];
    for (;;) {
      this.#skipSpaces();
      if (words.length === 0 && this.#next === '#') this.#skipComment();
      if (!this.#isAtCommandEnd()) {
        words.push(this.#word(() => this.#isAtCommandEnd() || this.#isAtSpace(), true));
        continue;
      }
      if (words.length > 0) {
        commands.push(words);
        words = [];
      }
      if (this.#next === undefined || this.#next === ']') return commands;
      this.#position++;
    }
  }

  /** The items of a list, in which `$` and `[` are plain characters unless it `substitutes`. */
  items(substitutes: boolean): Word[] {
    const words: Word[] = [];
    for (;;) {
      this.#skipSpaces();
      if (this.#next === undefined) return words;
      if (this.#next === '\n') this.#position++;
      else words.push(this.#word(() => this.#isAtSpace(), substitutes));
    }
  }

  /** The commands that an expression has in brackets. */
  commandsOfExpression(): Command[] {
    const parts: Part[][] = [];
    while (this.#next !== undefined) {
      if (this.#next === '{') this.#braced();
      else if (this.#next === '"') parts.push(this.#quoted(true));
      else if (this.#next === '[') parts.push([this.#bracketed()]);
      else this.#position += this.#next === '\\' ? 2 : 1;
    }
    return parts.flat().flatMap((part) => ('commands' in part ? part.commands : []));
  }

  get #next(): string | undefined {
    return this.#text[this.#position];
  }

  #lineHere(): number {
    for (; this.#linesCountedTo < this.#position; this.#linesCountedTo++) {
      if (this.#text[this.#linesCountedTo] === '\n') this.#line++;
    }
    return this.#line;
  }

  #take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.#position;
    const match = pattern.exec(this.#text) ?? undefined;
    if (match) this.#position = pattern.lastIndex;
    return match;
  }

  #isAtSpace(): boolean {
    WORD_END.lastIndex = this.#position;
    return WORD_END.test(this.#text);
  }

  #isAtCommandEnd(): boolean {
    const next = this.#next ?? '\n';
    return next === '\n' || next === ';' || (next === ']' && this.#openBrackets > 0);
  }

  #skipSpaces(): void {
    while (this.#take(SPACES));
  }

  /** A backslash at the end of a comment carries it into the next line. */
  #skipComment(): void {
    while (this.#next !== undefined && this.#next !== '\n') {
      this.#position += this.#next === '\\' ? 2 : 1;
    }
  }

  #word(isAtEnd: () => boolean, substitutes: boolean): Word {
    const line = this.#lineHere();
    let isExpanded = false;
    if (substitutes && this.#text.startsWith('{*}', this.#position)) {
      this.#position += '{*}'.length;
      isExpanded = !isAtEnd();
      if (!isExpanded) this.#position -= '{*}'.length;
    }
    const start = this.#position;
    const quoting = this.#next === '{' ? 'braces' : this.#next === '"' ? 'quotes' : 'none';
    const parts = {
      braces: () => [this.#braced()],
      quotes: () => this.#quoted(substitutes),
      none: () => this.#parts(isAtEnd, substitutes),
    }[quoting]();
    if (!isAtEnd()) {
      throw malformed(this.#lineHere(), `A space must follow the closing of ${quoting}.`);
    }
    return { source: this.#text.slice(start, this.#position), line, quoting, parts, isExpanded };
  }

  #braced(): Part {
    const line = this.#lineHere();
    const start = this.#position;
    let level = 0;
    do {
      const next = this.#next;
      if (next === undefined) throw malformed(line, 'A brace is opened and never closed.');
      if (next === '{') requireShallow(++level, line);
      else if (next === '}') level--;
      this.#position += next === '\\' ? 2 : 1;
    } while (level > 0);
    const content = this.#text.slice(start + 1, this.#position - 1);
    this.#budget.spend(1 + content.length / 64, line);
    return { text: content.replace(/\\\n[ \t]*/g, ' ') };
  }

  #quoted(substitutes: boolean): Part[] {
    const line = this.#lineHere();
    this.#position++;
    const parts = this.#parts(() => (this.#next ?? '"') === '"', substitutes);
    if (this.#next === undefined) throw malformed(line, 'A quote is opened and never closed.');
    this.#position++;
    return parts;
  }

  #bracketed(): Part {
    const line = this.#lineHere();
    this.#budget.spend(1, line);
    requireShallow(++this.#openBrackets, line);
    this.#position++;
    const commands = this.commands();
    if (this.#next === undefined) throw malformed(line, 'A bracket is opened and never closed.');
    this.#position++;
    this.#openBrackets--;
    return { commands };
  }

  #parts(isAtEnd: () => boolean, substitutes: boolean): Part[] {
    const parts: Part[] = [];
    let text = '';
    do {
      this.#budget.spend(1, this.#lineHere());
      if (isAtEnd()) break;
      const substitution = substitutes ? this.#substitution() : undefined;
      if (substitution) {
        if (text !== '') parts.push({ text });
        parts.push(substitution);
        text = '';
      } else {
        text += this.#characters();
      }
    } while (!isAtEnd());
    return text === '' && parts.length > 0 ? parts : [...parts, { text }];
  }

  #substitution(): Part | undefined {
    if (this.#next === '[') return this.#bracketed();
    const match = this.#take(VARIABLE);
    return match && { variable: match[1] ?? match[2] ?? '' };
  }

  #characters(): string {
    const escape = this.#take(ESCAPE)?.[0];
    if (escape !== undefined) return unescaped(escape.slice(1));
    return this.#take(PLAIN_TEXT)?.[0] ?? at(this.#text, this.#position++);
  }
}

function unescaped(escape: string): string {
  if (escape.startsWith('\n')) return ' ';
  if (/^[xu]./.test(escape)) return String.fromCharCode(parseInt(escape.slice(1), 16));
  if (/^[0-7]/.test(escape)) return String.fromCharCode(parseInt(escape, 8));
  return CONTROLS.get(escape) ?? escape;
}
