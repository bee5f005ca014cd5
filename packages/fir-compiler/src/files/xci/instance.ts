import { InputError, quoted } from '@tapwright/core';
import { SETTINGS_FILE_LIMITS } from '../limits.js';
import type { Instance } from '../types.js';

export type Entries = readonly (readonly [key: string, text: string])[];

/** What both layouts of an .xci hold, with the keys as they are written. */
export interface Xci {
  /** Which IP it is, such as `fir_compiler`. */
  readonly ip: string;
  readonly name: string;
  readonly settings: Entries;
  readonly derived: Entries;
  readonly part: Entries;
  readonly userSet: readonly string[];
}

export function damaged(cause: string): InputError {
  return new InputError(`${cause} Let Vivado write the .xci again, and give that.`);
}

export function tooDeep(): InputError {
  return damaged(`The file is nested more than ${SETTINGS_FILE_LIMITS.nesting} levels deep.`);
}

/** A parser takes long over millions of small items, so they are counted first. */
export function requireFewItems(text: string, itemMark: RegExp): void {
  const marks = text.matchAll(itemMark);
  for (let count = 1; !marks.next().done; count++) {
    if (count > SETTINGS_FILE_LIMITS.xciItems) {
      throw damaged(`The file has more than ${SETTINGS_FILE_LIMITS.xciItems} items.`);
    }
  }
}

export function instanceOf(xci: Xci): Instance {
  if (xci.ip.toLowerCase() !== 'fir_compiler') {
    throw new InputError(
      `The file is an .xci of the IP ${quoted(xci.ip)}. Give the .xci of a FIR Compiler.`,
    );
  }
  const settings = byKey(xci.settings);
  if (settings.size === 0) throw damaged('The file holds no settings.');
  const name = xci.name || settings.get('component_name');
  if (!name) throw damaged('The file does not name its FIR Compiler.');
  return {
    name,
    settings: new Map([...settings].map(([key, text]) => [key, { text }])),
    derived: byKey(xci.derived),
    part: byKey(xci.part),
    isInBlockDesign: false,
    userSet: new Set(xci.userSet.map((key) => key.toLowerCase())),
  };
}

function byKey(entries: Entries): Map<string, string> {
  const texts = new Map<string, string>();
  for (const [key, padded] of entries) {
    const text = padded.trim();
    const earlier = texts.get(key.toLowerCase()) ?? text;
    if (earlier !== text) {
      throw damaged(`${quoted(key)} is given twice, as ${quoted(earlier)} and ${quoted(text)}.`);
    }
    texts.set(key.toLowerCase(), text);
  }
  return texts;
}
