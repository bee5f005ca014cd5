import { InputError } from '@tapwright/core';
import type { Instance, Setting } from '../types.js';
import { CONTROL_COMMANDS } from './control-commands.js';
import { DATA_COMMANDS } from './data-commands.js';
import type { Cell, Design } from './design.js';
import { readOtherCommand } from './other-commands.js';
import { PROCEDURE_COMMANDS, procedureName, readCall, readUncalled } from './procedures.js';
import { Reader } from './reader.js';
import type { Handler } from './reader.js';
import { malformed } from './refusals.js';
import { isKnown } from './spellings.js';
import { VIVADO_COMMANDS } from './vivado-commands.js';

const VALUE_SOURCE = '.value_src';

const COMMANDS = new Map(
  Object.entries({
    ...DATA_COMMANDS,
    ...CONTROL_COMMANDS,
    ...PROCEDURE_COMMANDS,
    ...VIVADO_COMMANDS,
  }),
);

const readCommand: Handler = (call, reader) => {
  const handler = COMMANDS.get(call.name);
  if (handler) return handler(call, reader);
  const procedure = reader.procedures.get(procedureName(call.name));
  return procedure ? readCall(procedure, call.args, reader) : readOtherCommand(call, reader);
};

export function readScript(text: string): Instance[] {
  const colourCode = text.indexOf('\x1b');
  if (colourCode >= 0) {
    const line = text.slice(0, colourCode).split('\n').length;
    throw malformed(line, "The text holds a terminal's colour codes.");
  }
  const reader = new Reader(readCommand);
  // Text that was pasted from a page has spaces that do not break.
  reader.script(text.replace(/[\u00a0\u202f\u3000\ufeff]/g, ' '), 1);
  reader.design.cellsBeforeExit = 0;
  readUncalled(reader, (name) => COMMANDS.has(name));
  const { design } = reader;
  if (design.filters.length === 0) {
    throw new InputError(
      'The script makes no FIR Compiler with create_ip, create_bd_cell, cell or ad_ip_instance. ' +
        'Scripts that it sources are not read. Give the one that makes the filter, or its .xci.',
    );
  }
  // A procedure that is called twice may make the same filter twice.
  const distinct = new Map<string, Instance>();
  for (const cell of design.filters.toSorted((one, other) => one.name.line - other.name.line)) {
    const instance = instanceOf(cell, design);
    distinct.set(JSON.stringify([cell.name.line, instance.name, [...instance.settings]]), instance);
  }
  return [...distinct.values()];
}

function instanceOf(cell: Cell, design: Design): Instance {
  const all = [...(design.settings.get(cell) ?? [])];
  const settings = new Map<string, Setting>(all.filter(([key]) => !key.endsWith(VALUE_SOURCE)));
  const userSet = new Set<string>();
  for (const [longKey, source] of all.filter(([key]) => key.endsWith(VALUE_SOURCE))) {
    const key = longKey.slice(0, -VALUE_SOURCE.length);
    if ('computed' in source) {
      settings.set(key, { ...source, computed: `VALUE_SRC ${source.computed}` });
    } else if (source.text.toLowerCase() === 'user') {
      userSet.add(key);
    }
  }
  const [part, anotherPart] = design.parts;
  return {
    name: isKnown(cell.name.spelling) ? cell.name.spelling : cell.name.source,
    settings,
    derived: new Map(),
    part: new Map(part && isKnown(part) && !anotherPart ? [['device', part]] : []),
    isInBlockDesign: cell.home === 'block design',
    userSet,
  };
}
