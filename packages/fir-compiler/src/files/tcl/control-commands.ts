// Tcl's conditions and loops. Every branch is read, and a loop's body once.
import { at, chunks } from '@tapwright/core';
import type { Call, Handler, Reader } from './reader.js';
import { unreadable } from './refusals.js';
import { itemsOf, NO_TARGETS, unknown } from './values.js';
import type { Value } from './values.js';

const ASSIGNMENT = /\b(?:set|lappend|append|incr|lset)[ \t]+([\w:]+)/g;
const ABOUT_FILTERS = /config\.|fir_compiler/i;

function readIf({ args }: Call, reader: Reader): void {
  const words = args.filter(({ source }) => !['then', 'elseif', 'else'].includes(source));
  const bodies: (Value | undefined)[] = [];
  let isExhaustive = false;
  for (const clause of chunks(words, 2)) {
    const condition = clause.length === 2 ? at(clause, 0) : undefined;
    // `if {0}` is how a block of Tcl is commented out.
    const stated = condition?.isLiteral ? condition.spelling.trim() : '';
    if (stated === '0' || stated === 'false') continue;
    if (condition) reader.expression(condition);
    bodies.push(at(clause, -1));
    isExhaustive = !condition || stated === '1' || stated === 'true';
    if (isExhaustive) break;
  }
  readOneOf(bodies, isExhaustive, reader);
}

function readSwitch({ args, line }: Call, reader: Reader): void {
  const subject = args.findIndex(({ source }) => !source.startsWith('-'));
  const rest = args.slice(subject + 1);
  const arms = rest.length === 1 ? itemsOf(at(rest, 0), reader.budget) : rest;
  if (!arms) throw unreadable(line, 'The branches of this switch cannot be told.');
  const bodies = arms.filter(({ source }, index) => index % 2 === 1 && source !== '-');
  readOneOf(bodies, arms.at(-2)?.spelling === 'default', reader);
}

function readOneOf(
  bodies: readonly (Value | undefined)[],
  isExhaustive: boolean,
  reader: Reader,
): void {
  const choices = isExhaustive ? bodies : [undefined, ...bodies];
  reader.either(choices.map((body) => () => reader.body(body)));
}

function readLoop(bodies: readonly Value[], reader: Reader): void {
  const { design, variables } = reader;
  const { cellsBeforeExit } = design;
  const exits = reader.returned.length;
  reader.perhaps(() => {
    // What one round leaves to the next is unknown.
    for (const { spelling } of bodies) {
      for (const match of spelling.matchAll(ASSIGNMENT)) variables.forget(at(match, 1));
    }
    for (const body of bodies) reader.body(body);
  });
  // A `break` or `continue` reaches no further than its loop, but a `return` does.
  if (reader.returned.length === exits) design.cellsBeforeExit = cellsBeforeExit;
}

export const readForeach: Handler = ({ args }, reader) => {
  for (const [names, list] of chunks(args.slice(0, -1), 2)) {
    const cells = list?.targets && [...list.targets.sure, ...list.targets.possible];
    for (const { spelling } of (names && itemsOf(names, reader.budget)) ?? []) {
      const targets = cells && { ...NO_TARGETS, possible: cells };
      reader.variables.set(spelling, { ...unknown(), targets });
    }
  }
  readLoop(args.slice(-1), reader);
};

const readEval: Handler = ({ args, line }, reader) => {
  const [script, ...others] = args;
  if (script?.word?.quoting === 'braces' && others.length === 0) return reader.body(script);
  const words = args.flatMap((arg) => [arg, ...(arg.items ?? [])]);
  if (
    words.some(({ source, spelling, word }) => ABOUT_FILTERS.test(source + spelling + word?.source))
  ) {
    throw unreadable(line, 'A command that may configure a FIR Compiler is put together here.');
  }
  return undefined;
};

const leaveLoop: Handler = (_, { design }) => {
  design.cellsBeforeExit = design.count;
};

export const CONTROL_COMMANDS: Readonly<Record<string, Handler>> = {
  if: readIf,
  switch: readSwitch,
  foreach: readForeach,
  lmap: readForeach,
  for({ args: [start, , ...stepAndBody] }, reader) {
    reader.body(start);
    readLoop(stepAndBody.reverse(), reader);
  },
  while: ({ args }, reader) => readLoop(args.slice(1), reader),
  break: leaveLoop,
  continue: leaveLoop,
  expr: ({ args }, reader) => args.forEach((arg) => reader.expression(arg)),
  catch({ args: [body, ...results] }, reader) {
    reader.body(body);
    for (const { spelling } of results) reader.variables.forget(spelling);
  },
  try({ args }, reader) {
    reader.body(args[0]);
    for (const [index, { source }] of args.entries()) {
      if (source === 'finally') reader.body(args[index + 1]);
      if (source === 'on' || source === 'trap') reader.perhaps(() => reader.body(args[index + 3]));
    }
  },
  namespace({ args: [action, , body] }, reader) {
    if (action?.spelling === 'eval') reader.body(body);
  },
  eval: readEval,
  uplevel(call, reader) {
    const args = call.args.filter(({ source }, index) => index > 0 || !/^#?\d+$/.test(source));
    return reader.variables.inCallersFrame(() => readEval({ ...call, args }, reader));
  },
};
