// The commands that make and configure IP: Vivado's own, and two common sets of shorthands.
import { quoted } from '@tapwright/core';
import { allOf, configure, targetsOf } from './configure.js';
import type { Cell, Home } from './design.js';
import type { Call, Handler, Reader } from './reader.js';
import { malformed, unreadable } from './refusals.js';
import { isKnown, mayBeEqual } from './spellings.js';
import { itemsOf, NO_TARGETS, unknown } from './values.js';
import type { Meaning, Targets, Value } from './values.js';

interface Arguments {
  readonly options: ReadonlyMap<string, Value>;
  readonly operands: readonly Value[];
}

const FILTER_IP = 'fir_compiler';
const OTHER_PROPERTY = /^(?!config\.)\w[\w. -]*$/;
const IP_OPTIONS = ['-name', '-vlnv', '-module_name', '-vendor', '-library', '-version', '-dir'];
const CELL_OPTIONS = ['-vlnv', '-type', '-reference', '-revision'];

/** A word such as `-3,1,-3` is a value, so only a dash before a letter makes a flag. */
function argumentsOf({ args }: Call, optionsWithValue: readonly string[]): Arguments {
  const options = new Map<string, Value>();
  const operands: Value[] = [];
  const words = args.values();
  for (const word of words) {
    if (!/^-[a-z]\w*$/.test(word.spelling)) {
      operands.push(word);
      continue;
    }
    // Vivado takes any start of an option's name.
    const option = optionsWithValue.find((name) => name.startsWith(word.spelling));
    options.set(option ?? word.spelling, (option ? words.next().value : undefined) ?? word);
  }
  return { options, operands };
}

/** From an IP's name, or its vendor, library, name and version. */
function ipOf(definition: Value | undefined): Cell['ip'] {
  if (!definition) return 'other';
  const fields = definition.spelling.toLowerCase().split(':');
  const name = fields[2] ?? fields.at(-1) ?? '';
  if (name === FILTER_IP) return 'FIR Compiler';
  if (isKnown(name) || !mayBeEqual(name, FILTER_IP)) return 'other';
  // As in `[get_ipdefs *:fir_compiler:*]`.
  return definition.source.includes(FILTER_IP) ? 'FIR Compiler' : 'unknown';
}

function create(
  call: Call,
  [definition, name]: readonly (Value | undefined)[],
  home: Home,
  { design }: Reader,
): Meaning & { readonly targets: Targets } {
  const ip = ipOf(definition);
  if (!name && ip === 'FIR Compiler') throw malformed(call.line, 'The FIR Compiler has no name.');
  const sure = name ? [design.create(name, home, ip)] : [];
  return { ...unknown(), targets: { sure, possible: [] } };
}

/** For `COMMAND IP NAME {KEY value ...}`. */
function shorthand(substitutes: boolean): Handler {
  return (call, reader) => {
    const cell = create(call, call.args, 'block design', reader);
    const [, , pairs = []] = call.args;
    configure(cell.targets, { pairs, hasBareKeys: true, substitutes, line: call.line }, reader);
    return cell;
  };
}

function finding(home: Home): Handler {
  return (call, { design, budget }) => {
    const { options, operands } = argumentsOf(call, ['-filter', '-of_objects']);
    const isSearch = [...options.keys()].some((option) => !['-quiet', '-verbose'].includes(option));
    if (isSearch) {
      const possible = design.reachableFilters(call.line).filter((cell) => cell.home === home);
      return { ...unknown(), targets: { sure: [], possible } };
    }
    const names = operands.flatMap((name) =>
      name.items || /\s/.test(name.spelling) ? (itemsOf(name, budget) ?? [name]) : [name],
    );
    const found = (names.length > 0 ? names : [{ spelling: '*', targets: undefined }]).map(
      ({ spelling, targets }) => targets ?? design.find(spelling, home, call.line),
    );
    return { ...unknown(), targets: allOf(found) };
  };
}

function notePart(part: Value | undefined, { design }: Reader): void {
  if (part) design.parts.add(part.spelling);
}

const setProperty: Handler = (call, reader) => {
  const { options, operands } = argumentsOf(call, ['-dict', '-name', '-value', '-objects']);
  const words = [...operands];
  const take = (option: string): Value[] => {
    const word = options.get(option) ?? words.shift();
    return word ? [word] : [];
  };
  const dictionary = options.get('-dict');
  const pair = dictionary ? [] : [...take('-name'), ...take('-value')];
  const objects = [...take('-objects'), ...words];
  const [key, value] = pair;
  const targets = allOf(objects.map((object) => targetsOf(object, reader)));
  const property = key?.spelling.toLowerCase();
  if (property === 'part') notePart(value, reader);
  if (property === 'name' && value) {
    for (const cell of targets.sure) reader.design.addName(cell, value);
  }
  if (property && OTHER_PROPERTY.test(property)) return;
  if (objects.length === 0 && reader.design.filters.length > 0) {
    throw malformed(call.line, 'This set_property does not say what it is for.');
  }
  configure(targets, { pairs: dictionary ?? pair, line: call.line }, reader);
};

const copy: Handler = (call, reader) => {
  const copied = call.args.flatMap((arg) => [arg, ...(arg.items ?? [])]);
  const filter = copied
    .flatMap(({ targets }) => targets?.sure ?? [])
    .find(({ ip }) => ip === 'FIR Compiler');
  if (filter) throw unreadable(call.line, `${quoted(filter.name.source)} is copied here.`);
  const name = argumentsOf(call, ['-name']).options.get('-name');
  return create(call, [undefined, name], 'project', reader);
};

const moveToDesign: Handler = (call, reader) => {
  notePart(argumentsOf(call, ['-part']).options.get('-part'), reader);
  reader.design.move('design');
  return { ...unknown(), targets: NO_TARGETS };
};

export const VIVADO_COMMANDS: Readonly<Record<string, Handler>> = {
  create_ip(call, reader) {
    const { options } = argumentsOf(call, IP_OPTIONS);
    const definition = options.get('-vlnv') ?? options.get('-name');
    return create(call, [definition, options.get('-module_name')], 'project', reader);
  },
  create_bd_cell(call, reader) {
    const { options, operands } = argumentsOf(call, CELL_OPTIONS);
    return create(call, [options.get('-vlnv'), operands[0]], 'block design', reader);
  },
  cell: shorthand(true),
  ad_ip_instance: shorthand(false),
  ad_ip_parameter({ args: [name, ...pairs], line }, reader) {
    if (name) configure(targetsOf(name, reader), { pairs, hasBareKeys: true, line }, reader);
  },
  set_property: setProperty,
  reset_property(call, reader) {
    const [key, ...objects] = argumentsOf(call, []).operands;
    if (!key) return;
    const { line } = call;
    const value = { ...unknown(), source: call.name, line, isLiteral: false };
    const targets = allOf(objects.map((object) => targetsOf(object, reader)));
    configure(targets, { pairs: [key, value], line }, reader);
  },
  get_ips: finding('project'),
  get_bd_cells: finding('block design'),
  get_bd_cell: finding('block design'),
  copy_ip: copy,
  copy_bd_objs: copy,
  create_project: moveToDesign,
  create_bd_design: moveToDesign,
  set_part: (call, reader) => notePart(argumentsOf(call, []).operands[0], reader),
  current_bd_instance({ args }, { design }) {
    if (args.some(({ source }) => source !== '.')) design.move('hierarchy');
    return { ...unknown(), targets: NO_TARGETS };
  },
};
