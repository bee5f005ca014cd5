import { InputError, quoted } from '@tapwright/core';
import { parseJson, sourceOf } from '@tapwright/formats';
import { SETTINGS_FILE_LIMITS } from '../limits.js';
import { damaged, requireFewItems, tooDeep } from './instance.js';
import type { Entries, Xci } from './instance.js';

/** The layout that Vivado writes from 2022.2 on. */
export function readJsonXci(text: string): Xci {
  requireModestStructure(text);
  const instance = member(parseJson(sourceOf('', text)), 'ip_inst');
  const reference = member(instance, 'component_reference');
  if (typeof reference !== 'string') {
    throw new InputError(
      'The file is JSON, but no .xci, which has ip_inst.component_reference. ' +
        'Give the .xci of a FIR Compiler.',
    );
  }
  const group = (name: string): [string, unknown[]][] =>
    Object.entries(member(member(instance, 'parameters'), `${name}_parameters`) ?? {}).map(
      ([key, entries]) => [key, [entries].flat()],
    );
  const values = (name: string): Entries =>
    group(name).map(([key, entries]) => [key, joinedPieces(key, entries)]);
  const name = member(instance, 'xci_name');
  return {
    ip: reference.split(':')[2] ?? reference,
    name: typeof name === 'string' ? name.trim() : '',
    settings: values('component'),
    derived: values('model'),
    part: values('project'),
    userSet: group('component')
      .filter(([, [entry]]) => member(entry, 'value_src') === 'user')
      .map(([key]) => key),
  };
}

function member(object: unknown, key: string): unknown {
  const has = typeof object === 'object' && object !== null && Object.hasOwn(object, key);
  return has ? (object as Record<string, unknown>)[key] : undefined;
}

/** Vivado cuts a long value anywhere, even within a number, so nothing goes between the pieces. */
function joinedPieces(key: string, entries: readonly unknown[]): string {
  const value = entries.length === 1 ? member(entries[0], 'value') : undefined;
  if (['number', 'bigint', 'boolean'].includes(typeof value)) return String(value);
  const pieces = entries.flatMap((entry) => member(entry, 'value'));
  if (entries.length > 0 && pieces.every((piece) => typeof piece === 'string')) {
    return pieces.join('');
  }
  throw damaged(`The value of ${quoted(key)} is neither text nor a list of pieces of text.`);
}

function requireModestStructure(text: string): void {
  const outsideStrings = text.replace(/\\./g, '').replace(/"[^"]*"/g, '');
  let level = 0;
  for (const character of outsideStrings) {
    if (character === '{' || character === '[') level++;
    else if (character === '}' || character === ']') level--;
    if (level > SETTINGS_FILE_LIMITS.nesting) throw tooDeep();
  }
  requireFewItems(outsideStrings, /[{[,]/g);
}
