// Most commands have nothing to do with filters. These checks catch the ones that may.
import { quoted } from '@tapwright/core';
import { FILTER_KEY } from './configure.js';
import type { Call, Reader } from './reader.js';
import { unreadable } from './refusals.js';
import { isKnown } from './spellings.js';
import { NO_TARGETS, unknown } from './values.js';
import type { Meaning, Value } from './values.js';

const CHANGES_NOTHING =
  /^(get_|report_|list_|common::|(puts|error|format|string|info|file|lsearch|lindex|llength|join|split)$)/;
const GIVES_OTHER_OBJECTS =
  /^(get|create|current)_(bd_|files|runs?$|project|ports|pins|nets|cells|design)/;
const HOLDS_COMMANDS =
  /\b(create_ip|create_bd_cell|set_property|ad_ip_instance|ad_ip_parameter)\s|\bcell[ \t]+[\w.]+:/;
const FILTER_DEFINITION = /^[\w.]+:ip:fir_compiler(:[\d.]*)?$/;
const COMMON_KEY =
  /\bconfig\.\w|\b(data_width|output_width|filter_type|\w{1,16}_rate|number_(channels|paths))\b/i;

export function readOtherCommand(call: Call, reader: Reader): Meaning | undefined {
  if (GIVES_OTHER_OBJECTS.test(call.name)) return { ...unknown(), targets: NO_TARGETS };
  if (CHANGES_NOTHING.test(call.name)) return undefined;
  const isScript = ({ word, spelling }: Value): boolean =>
    word?.quoting === 'braces' && HOLDS_COMMANDS.test(spelling);
  const data = call.args.filter((arg) => !isScript(arg));
  refuseHiddenFilter({ ...call, args: data }, reader);
  for (const { spelling } of data) {
    // It may change a list of settings through the variable's name.
    const meaning = reader.variables.peek(spelling);
    if (meaning && holdsKeys(meaning)) reader.variables.forget(spelling);
  }
  for (const script of call.args.filter(isScript)) {
    reader.design.move('hierarchy');
    reader.perhaps(() => reader.body(script));
    reader.design.move('hierarchy');
  }
  return undefined;
}

function holdsKeys(meaning: Meaning): boolean {
  return [meaning, ...(meaning.items?.slice(0, 16) ?? [])].some(
    ({ spelling }) => COMMON_KEY.test(spelling) || FILTER_KEY.test(spelling),
  );
}

function refuseHiddenFilter({ name, args, line }: Call, { design }: Reader): void {
  const command = isKnown(name) ? `The unknown command ${quoted(name)}` : 'A computed command';
  if (args.some(({ spelling }) => FILTER_DEFINITION.test(spelling))) {
    throw unreadable(line, `${command} may make a FIR Compiler.`);
  }
  if (!args.some(holdsKeys)) return;
  const filter = args
    .flatMap(({ targets, spelling }) => (targets ?? design.find(spelling, undefined, line)).sure)
    .find(({ ip }) => ip === 'FIR Compiler');
  if (filter) throw unreadable(line, `${command} may configure ${quoted(filter.name.source)}.`);
}
