// Tcl's commands for variables and lists.
import { chunks } from '@tapwright/core';
import { readForeach } from './control-commands.js';
import type { Handler, Reader } from './reader.js';
import { itemsOf, listOf, unknown } from './values.js';
import type { Meaning, Value } from './values.js';

function appended(reader: Reader, variable: Value, added: readonly Value[]): Meaning {
  const { variables, budget } = reader;
  const before = variables.peek(variable.spelling);
  // A variable that was never set here may have been filled by a script that this one sources.
  const isNew = !before && !reader.hasSourced;
  const items = isNew ? [] : before && itemsOf(before, budget);
  return variables.set(variable.spelling, listOf(items && [...items, ...added]));
}

function concatenated(lists: readonly Value[], reader: Reader): Meaning {
  const isList = ({ items, spelling }: Value): boolean =>
    items !== undefined || /^\s*(\w[\w.]*\s|$)/.test(spelling);
  const items = lists.map((list) => (isList(list) ? itemsOf(list, reader.budget) : undefined));
  return items.every((each) => each !== undefined) ? listOf(items.flat()) : unknown();
}

/** For a command that changes the variables among these arguments in ways that are not followed. */
function forgetting(start: number, end?: number): Handler {
  return ({ args }, { variables }) => {
    for (const { spelling } of args.slice(start, end)) variables.forget(spelling);
  };
}

export const DATA_COMMANDS: Readonly<Record<string, Handler>> = {
  set({ args: [name, value] }, { variables }) {
    if (!name) return undefined;
    return value ? variables.set(name.spelling, value) : variables.get(name.spelling);
  },
  list: ({ args }) => listOf(args),
  lappend: ({ args: [name, ...added] }, reader) => name && appended(reader, name, added),
  concat: ({ args }, reader) => concatenated(args, reader),
  subst({ args: [text, ...others] }, { budget }) {
    const isSettings = text && others.length === 0 && /^\s*config\./i.test(text.spelling);
    return isSettings ? listOf(itemsOf(text, budget, true)) : undefined;
  },
  dict(call, reader) {
    const [action, ...args] = call.args;
    const [name, ...added] = args;
    if (action?.spelling === 'create') return listOf(args);
    if (action?.spelling === 'merge') return concatenated(args, reader);
    if (action?.spelling === 'set' && name && added.length === 2) {
      return appended(reader, name, added);
    }
    if (['for', 'map', 'with', 'update'].includes(action?.spelling ?? '')) {
      readForeach({ ...call, args }, reader);
    }
    if (name?.isLiteral) reader.variables.forget(name.spelling);
    return undefined;
  },
  unset({ args }, { variables }) {
    for (const { spelling } of args) variables.set(spelling, listOf([]));
  },
  global({ args }, { variables }) {
    for (const { spelling } of args) variables.link(spelling, spelling, 'top');
  },
  variable(call, reader) {
    for (const [name, value] of chunks(call.args, 2)) {
      if (!name) continue;
      reader.variables.link(name.spelling, name.spelling, 'top');
      if (value) reader.variables.set(name.spelling, value);
    }
  },
  upvar({ args }, { variables }) {
    const hasLevel = args.length % 2 === 1;
    const owner = hasLevel && args[0]?.spelling === '#0' ? 'top' : 'caller';
    for (const [other, own] of chunks(args.slice(hasLevel ? 1 : 0), 2)) {
      if (other && own) variables.link(own.spelling, other.spelling, owner);
    }
  },
  source(_, reader) {
    reader.hasSourced = true;
  },
  append: forgetting(0, 1),
  incr: forgetting(0, 1),
  lset: forgetting(0, 1),
  gets: forgetting(1),
  lassign: forgetting(1),
  scan: forgetting(2),
  regexp: forgetting(2),
  regsub: forgetting(3),
};
