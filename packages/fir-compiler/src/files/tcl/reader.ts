import { at } from '@tapwright/core';
import { Design } from './design.js';
import { Budget, requireShallow } from './refusals.js';
import { contentOf, Scanner } from './scanner.js';
import type { Command, Part, Word } from './scanner.js';
import { itemsOf, unknown } from './values.js';
import type { Meaning, Value } from './values.js';
import { Variables } from './variables.js';

/** A command, with what can be told of its words. */
export interface Call {
  readonly name: string;
  readonly line: number;
  readonly args: readonly Value[];
}

/** Notes what a command does, and returns what can be told of its result. */
export type Handler = (call: Call, reader: Reader) => Meaning | void;

export interface Procedure {
  readonly parameters: Value;
  readonly body: Value;
  isRead: boolean;
  openCalls: number;
}

/** No name is longer, and text that is doubled again and again must not fill the memory. */
const LONGEST_JOINED_TEXT = 1024;

/** Goes through a script in its order without running it: it decides no condition. */
export class Reader {
  readonly budget = new Budget();
  readonly design = new Design(this.budget);
  readonly variables = new Variables(this.budget);
  readonly procedures = new Map<string, Procedure[]>();
  /** What the procedure that is being read may return. */
  returned: Meaning[] = [];
  /** Another script has been sourced, and may have set any variable. */
  hasSourced = false;
  readonly #handle: Handler;
  #level = 0;

  constructor(handle: Handler) {
    this.#handle = handle;
  }

  script(text: string, firstLine: number): Meaning {
    return this.#commands(new Scanner(text, firstLine, this.budget).commands());
  }

  /** Reads a word that holds a script. One that is put together is handled as `eval` would be. */
  body(value: Value | undefined): Meaning {
    if (!value) return unknown();
    const { word, line } = value;
    if (word?.quoting === 'braces' || (word && !/[$[\\]/.test(word.source))) {
      return this.script(contentOf(word), word.line);
    }
    return this.#handle({ name: 'eval', line, args: [value] }, this) ?? unknown();
  }

  expression({ word }: Value): void {
    if (word?.quoting !== 'braces') return;
    this.#commands(new Scanner(contentOf(word), word.line, this.budget).commandsOfExpression());
  }

  /** Reads branches of which exactly one runs. */
  either(branches: readonly (() => void)[]): void {
    const { meanings } = this.variables;
    const { settings } = this.design;
    const changedSettings: ReturnType<typeof settings.changesOf>[] = [];
    const changedMeanings = branches.map((branch) =>
      meanings.changesOf(() => changedSettings.push(settings.changesOf(branch))),
    );
    meanings.join(changedMeanings);
    settings.join(changedSettings);
  }

  /** Reads what may or may not run. */
  perhaps(branch: () => void): void {
    this.either([() => undefined, branch]);
  }

  #commands(commands: readonly Command[]): Meaning {
    let result = unknown();
    for (const command of commands) {
      const { line } = at(command, 0);
      requireShallow(this.#level++, line);
      const [name, ...args] = command.flatMap((word) => this.#values(word));
      const call = { name: name?.spelling.replace(/^::/, '') ?? '', line, args };
      result = this.#handle(call, this) ?? unknown();
      this.#level--;
    }
    return result;
  }

  #values(word: Word): readonly Value[] {
    const { source, line, parts } = word;
    const meanings = parts.map((part) => this.#meaningOf(part));
    const isLiteral = parts.every((part) => 'text' in part);
    const meaning = meanings.length === 1 ? at(meanings, 0) : joined(meanings);
    const isOwnText = isLiteral || (word.quoting === 'quotes' && meanings.length > 1);
    const value = { ...meaning, ...(isOwnText && { word }), source, line, isLiteral };
    this.budget.spend(1 + value.spelling.length / 256, line);
    if (!word.isExpanded) return [value];
    // An unknown list stands in for two items, so that one of them falls on the place of a key.
    const hidden = { ...unknown(), source: `{*}${source}`, line, isLiteral: false };
    return itemsOf(value, this.budget) ?? [hidden, hidden];
  }

  #meaningOf(part: Part): Meaning {
    if ('text' in part) return { spelling: part.text };
    return 'variable' in part ? this.variables.get(part.variable) : this.#commands(part.commands);
  }
}

function joined(meanings: readonly Meaning[]): Meaning {
  let spelling = '';
  for (const meaning of meanings) {
    spelling += meaning.spelling;
    if (spelling.length > LONGEST_JOINED_TEXT) return unknown();
  }
  return { spelling };
}
