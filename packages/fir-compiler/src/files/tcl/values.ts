import { at, chunks } from '@tapwright/core';
import { SETTINGS_FILE_LIMITS } from '../limits.js';
import type { Cell } from './design.js';
import type { Budget } from './refusals.js';
import { contentOf, Scanner } from './scanner.js';
import type { Word } from './scanner.js';
import { isKnown, newGap } from './spellings.js';

/** The cells that a word stands for. A pin, a file or a run stands for none. */
export interface Targets {
  readonly sure: readonly Cell[];
  readonly possible: readonly Cell[];
}

/** What reading can tell of a value. */
export interface Meaning {
  readonly spelling: string;
  /** Of a list that commands have built. */
  readonly items?: readonly Value[];
  /** The word that it came from, which may be read again as a list or a script. */
  readonly word?: Word;
  readonly targets?: Targets;
  /** The name of the variable that it came from, if the script never sets that. */
  readonly unsetVariable?: string;
}

/** A meaning at the place where it is used. */
export interface Value extends Meaning {
  readonly source: string;
  readonly line: number;
  /** It is written out there, with no variable or command. */
  readonly isLiteral: boolean;
}

export const NO_TARGETS: Targets = { sure: [], possible: [] };

export function unknown(): Meaning {
  return { spelling: newGap() };
}

/** A list, unless its items are unknown or too many to be settings. */
export function listOf(items: readonly Value[] | undefined): Meaning {
  if (!items || items.length > SETTINGS_FILE_LIMITS.tclListItems) return unknown();
  return { ...unknown(), items };
}

/**
 * The items of a list, if they can be told. The text of a list that `substitutes` has its
 * variables and commands replaced before it is split, even those in braces.
 */
export function itemsOf(
  { items, word }: Meaning,
  budget: Budget,
  substitutes = false,
): readonly Value[] | undefined {
  if (items) budget.spend(items.length / 16, items[0]?.line ?? 1);
  if (items || !word) return items;
  const content = contentOf(word);
  // Outside braces, a backslash would be replaced twice.
  if (word.quoting !== 'braces' && /\\[^\n]/.test(content)) return undefined;
  const isSubstituted = substitutes || word.quoting !== 'braces';
  const words = new Scanner(content, word.line, budget).items(isSubstituted);
  if (words.length > SETTINGS_FILE_LIMITS.tclListItems) return undefined;
  return words.map((item) => {
    const { source, line, parts } = item;
    const first = at(parts, 0);
    if (!('text' in first) || (isSubstituted && /[$[]/.test(source))) {
      return { ...unknown(), source, line, isLiteral: false };
    }
    return { spelling: first.text, word: item, source, line, isLiteral: true };
  });
}

/** What is left of a value that is one of several, or `undefined` where it was never set. */
export function oneOf(choices: readonly (Meaning | undefined)[], budget: Budget): Meaning {
  const set = choices.filter((choice) => choice !== undefined);
  const [first] = set;
  if (!first) return unknown();
  if (set.every(({ targets }) => targets)) return { ...unknown(), targets: commonTargets(set) };
  if (set.length < choices.length) return unknown();
  if (set.every(({ spelling }) => spelling === first.spelling)) return first;
  return listOf(commonSettings(set, budget));
}

function commonTargets(choices: readonly Meaning[]): Targets {
  const all = choices.map(({ targets }) => targets ?? NO_TARGETS);
  const cells = [...new Set(all.flatMap(({ sure, possible }) => [...sure, ...possible]))];
  const isSure = (cell: Cell): boolean => all.every(({ sure }) => sure.includes(cell));
  return { sure: cells.filter(isSure), possible: cells.filter((cell) => !isSure(cell)) };
}

/** Several lists of keys and values as one, in which values that differ are no longer literal. */
function commonSettings(choices: readonly Meaning[], budget: Budget): Value[] | undefined {
  const byKey = new Map<string, { key: Value; values: Map<number, Value> }>();
  for (const [index, choice] of choices.entries()) {
    const mayBeSettings = choice.items ?? /^\s*(config\.|$)/i.test(choice.spelling);
    const items = mayBeSettings ? itemsOf(choice, budget) : undefined;
    if (!items || items.length % 2 !== 0) return undefined;
    for (const pair of chunks(items, 2)) {
      const key = at(pair, 0);
      if (!isKnown(key.spelling)) return undefined;
      const entry = byKey.get(key.spelling.toLowerCase()) ?? { key, values: new Map() };
      entry.values.set(index, at(pair, 1));
      byKey.set(key.spelling.toLowerCase(), entry);
    }
  }
  return [...byKey.values()].flatMap(({ key, values }) => {
    const all = [...values.values()];
    const last = at(all, -1);
    const agree = all.every(({ isLiteral, spelling }) => isLiteral && spelling === last.spelling);
    if (agree && all.length === choices.length) return [key, last];
    const sources = all.map(({ source }) => source);
    return [key, { ...unknown(), source: undecided(sources), line: last.line, isLiteral: false }];
  });
}

const UNDECIDED = ', depending on how the script runs';

/** Stands in for the source of a value that a condition, a loop or an unclear target decides. */
export function undecided(sources: readonly string[]): string {
  const choices = sources.flatMap((source) =>
    source.endsWith(UNDECIDED)
      ? source.slice(0, -UNDECIDED.length).split(' or ')
      : [shortened(source)],
  );
  const distinct = new Set(choices);
  const shown = [...distinct].slice(0, 4);
  return `${shown.join(' or ')}${shown.length < 2 ? ' or another value' : ''}${UNDECIDED}`;
}

function shortened(source: string): string {
  return source.length > 40 ? `${source.slice(0, 37)}...` : source;
}
