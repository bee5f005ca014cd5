import { InputError } from '@tapwright/core';
import { extensionOf, naming, requireSize, textOf } from '@tapwright/formats';
import type { ByteSource } from '@tapwright/formats';
import { SETTINGS_FILE_LIMITS } from './limits.js';
import { readScript } from './tcl/read.js';
import type { Instance } from './types.js';
import { instanceOf } from './xci/instance.js';
import { readJsonXci } from './xci/json.js';
import { readXmlXci } from './xci/xml.js';

export { SETTINGS_FILE_LIMITS } from './limits.js';
export type { Instance, Setting } from './types.js';

const ADVICE = 'Give the .xci of one FIR Compiler, or a Tcl script that makes one.';
const MAKES_IP = /(^|[[;{])[ \t]*((create_ip|create_bd_cell|ad_ip_instance)\s|cell[ \t]+[\w.]+:)/m;

/** Whether a file is an .xci or a Tcl script, by its extension or else by its content. */
export function isSettingsFile(name: string, text: string): boolean {
  if (['xci', 'tcl'].includes(extensionOf(name))) return true;
  const layout = layoutOf(text);
  if (layout === 'xml') return /<(\w+:)?componentRef\s/.test(text);
  if (layout === 'json') return /"ip_inst"\s*:\s*\{/.test(text);
  return MAKES_IP.test(text.trimStart());
}

/** All the FIR Compilers of a file, in its order. A file without one is refused. */
export function readInstances(source: ByteSource): Instance[] {
  try {
    requireSize(source, SETTINGS_FILE_LIMITS.bytes, ADVICE);
    const text = settingsText(source);
    const layout = layoutOf(text);
    if (layout === 'xml') return [instanceOf(readXmlXci(text))];
    if (layout === 'json') return [instanceOf(readJsonXci(text))];
    if (extensionOf(source.name) === 'xci' && !MAKES_IP.test(text)) {
      throw new InputError(`The file is neither XML nor JSON, as an .xci is. ${ADVICE}`);
    }
    return readScript(text);
  } catch (error) {
    throw naming(source, error);
  }
}

function layoutOf(text: string): 'xml' | 'json' | 'tcl' {
  const first = /\S/.exec(text)?.[0];
  if (first === '<') return 'xml';
  return first === '{' ? 'json' : 'tcl';
}

function settingsText(source: ByteSource): string {
  const notText = new InputError(
    `The file is not text in UTF-8 or UTF-16. If it is an archive, such as an .xcix, unpack it. ${ADVICE}`,
  );
  let text: string;
  try {
    text = textOf(source);
  } catch (error) {
    // Its own advice, to save the file as CSV, is for tables.
    throw error instanceof InputError ? notText : error;
  }
  if (text.includes('\0')) throw notText;
  if (text.trim() === '') throw new InputError(`The file is empty. ${ADVICE}`);
  return text;
}
