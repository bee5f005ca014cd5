// Turns keys and values into the settings of the cells that they are meant for.
import { at, chunks, quoted } from '@tapwright/core';
import { SETTINGS_FILE_LIMITS } from '../limits.js';
import type { Setting } from '../types.js';
import type { Settings } from './design.js';
import type { Reader } from './reader.js';
import { malformed, unreadable } from './refusals.js';
import { isKnown } from './spellings.js';
import { itemsOf } from './values.js';
import type { Targets, Value } from './values.js';

export interface Properties {
  /** The keys and values in turn, or a word that holds them. */
  readonly pairs: readonly Value[] | Value;
  /** Keys need no `CONFIG.` in front. Otherwise a key without it is no setting. */
  readonly hasBareKeys?: boolean;
  /** The command replaces variables and commands in the list, even within braces. */
  readonly substitutes?: boolean;
  readonly line: number;
}

const CONFIG = /^config\./i;
/** Keys that tell a FIR Compiler from other IP. */
export const FILTER_KEY = /\bcoefficient(vector|source|_file)\b/i;

/** The cells that a word stands for, be it the result of a command or a name. */
export function targetsOf(value: Value, reader: Reader): Targets {
  const { targets, items, unsetVariable, spelling, line } = value;
  if (targets) return targets;
  if (items) {
    reader.budget.spend(items.length, line);
    // A list within a list is not followed, so it may be any cell.
    return allOf(items.map((item) => targetsOf({ ...item, items: undefined }, reader)));
  }
  // By custom, the variable that holds a cell has the cell's name.
  const namesake = unsetVariable ? reader.design.find(unsetVariable, undefined, line) : undefined;
  return namesake?.sure.length ? namesake : reader.design.find(spelling, undefined, line);
}

export function allOf(targets: readonly Targets[]): Targets {
  return {
    sure: [...new Set(targets.flatMap(({ sure }) => sure))],
    possible: [...new Set(targets.flatMap(({ possible }) => possible))],
  };
}

export function configure(targets: Targets, properties: Properties, reader: Reader): void {
  const { pairs, substitutes, line } = properties;
  const cells = [...targets.sure, ...targets.possible].filter(({ ip }) => ip !== 'other');
  if (cells.length === 0) return;
  const items = 'source' in pairs ? itemsOf(pairs, reader.budget, substitutes) : pairs;
  const filters = cells.filter(({ ip }) => ip === 'FIR Compiler');
  if (filters.length < cells.length && items?.some(({ spelling }) => FILTER_KEY.test(spelling))) {
    const { name } = cells.find(({ ip }) => ip === 'unknown') ?? at(cells, 0);
    throw unreadable(
      name.line,
      `${quoted(name.source)} is given taps, but which IP it is cannot be told.`,
    );
  }
  if (filters.length === 0) return;
  const filter = quoted(at(filters, 0).name.source);
  if (!items) {
    throw unreadable(
      line,
      `The settings in ${quoted((pairs as Value).source)} may be for ${filter}, but are computed, ` +
        `or more than ${SETTINGS_FILE_LIMITS.tclListItems / 2}.`,
    );
  }
  const settings = settingsOf(items, properties, filter);
  for (const cell of filters) {
    reader.design.configure(cell, settings, targets.sure.includes(cell), line);
  }
}

function settingsOf(
  items: readonly Value[],
  { hasBareKeys }: Properties,
  filter: string,
): Settings {
  const settings = new Map<string, Setting>();
  for (const pair of chunks(items, 2)) {
    const { spelling, source, line } = at(pair, 0);
    const value = pair[1];
    if (!isKnown(spelling)) {
      throw unreadable(line, `The key ${quoted(source)} may be for ${filter}, but is computed.`);
    }
    if (!/^[a-z][\w.]*$/i.test(spelling)) {
      throw malformed(line, `${quoted(source)} stands where a key of ${filter} should.`);
    }
    if (!value) throw malformed(line, `The key ${quoted(source)} of ${filter} has no value.`);
    if (!hasBareKeys && !CONFIG.test(spelling)) continue;
    settings.set(
      spelling.replace(CONFIG, '').toLowerCase(),
      value.isLiteral
        ? { text: value.spelling.trim(), line: value.line }
        : { computed: value.source, line: value.line },
    );
  }
  return settings;
}
