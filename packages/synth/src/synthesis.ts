import { groupBy } from '@tapwright/core';
import type { Circuit, Estimate, TargetName } from '@tapwright/core';
import { logicDepth } from './depth.js';
import { FAMILIES } from './families.js';
import type { Family } from './families.js';
import { importNetlist } from './netlist.js';
import { SynthesisError } from './yosys.js';
import type { Yosys } from './yosys.js';
import type { Netlist } from './yosys-json.js';

/** A Verilog file with one module in it. */
export interface Source {
  readonly top: string;
  readonly verilog: string;
}

const SOURCE = 'core.v';
const RESULT = 'result.json';

/** Leaves only plain flip-flops, whole memories and word-level logic for the importer. */
const SIMPLIFY = 'opt_clean; memory_collect; async2sync; dffunmap';

async function run(
  yosys: Yosys,
  { top, verilog }: Source,
  commands: string,
  moreFiles: Family['shortcuts'] = {},
): Promise<string> {
  if (!/^\w+$/.test(top)) throw new SynthesisError(`${JSON.stringify(top)} is no module name.`);
  const script = `read_verilog ${SOURCE}; hierarchy -check -top ${top}; ${commands}`;
  const files = await yosys({
    script,
    inputs: { [SOURCE]: verilog, ...moreFiles },
    outputs: [RESULT],
  });
  return files[RESULT] ?? '';
}

export interface SynthesisOptions {
  /** More flags for the family's synthesis command, such as `-nodsp`. */
  readonly flags?: string;
}

function commandFor(target: TargetName, { flags = '' }: SynthesisOptions): string {
  if (!/^[-\w ]*$/.test(flags)) throw new SynthesisError(`${JSON.stringify(flags)} are no flags.`);
  return `${FAMILIES[target].command} ${flags}`.trim();
}

function synthesisScript(command: string, { top }: Source): string {
  return `${command} -top ${top}; hierarchy -purge_lib; write_json ${RESULT}`;
}

/** The netlist that synthesis makes for a family, in Yosys's JSON. */
export function synthesise(
  yosys: Yosys,
  source: Source,
  target: TargetName,
  options: SynthesisOptions = {},
): Promise<string> {
  return run(yosys, source, synthesisScript(commandFor(target, options), source));
}

/** How a family is synthesised and counted, as text that changes whenever an estimate might. */
export function synthesisRecipe(target: TargetName): string {
  const { command, shortcuts, rules } = FAMILIES[target];
  return JSON.stringify([
    synthesisScript(command, { top: '', verilog: '' }),
    shortcuts,
    rules.map(String),
  ]);
}

/** Synthesises for a family, and counts the cells. */
export async function estimate(
  yosys: Yosys,
  source: Source,
  target: TargetName,
  options: SynthesisOptions = {},
): Promise<Estimate> {
  const family = FAMILIES[target];
  const { rules } = family;
  const command = commandFor(target, options);
  const { creator, modules } = JSON.parse(
    await run(yosys, source, synthesisScript(command, source), family.shortcuts),
  ) as Netlist;
  const module = modules[source.top] ?? { ports: {}, cells: {}, netnames: {} };
  const cells = [...groupBy(Object.values(module.cells), ({ type }) => type)]
    .filter(([type]) => type !== '$scopeinfo')
    .map(([type, { length }]) => [type, length] as const)
    .sort();
  if (cells.length === 0) throw new SynthesisError(`Yosys left no cells for ${target}.`);

  const resources = { luts: 0, flipFlops: 0, carries: 0, dsps: 0, blockRams: 0 };
  for (const [type, count] of cells) {
    const matching = rules.filter(([pattern]) => pattern.test(type));
    if (matching.length === 0) {
      throw new SynthesisError(`Yosys left ${type} cells, which cannot be counted for ${target}.`);
    }
    for (const [, resource, amount = 1] of matching) {
      if (resource) resources[resource] += count * amount;
    }
  }
  const yosysVersion = /\d+\.\d+\S*/.exec(creator)?.[0] ?? creator;
  return {
    target,
    ...resources,
    logicDepth: logicDepth(module, family),
    yosysVersion,
    command,
    cells: Object.fromEntries(cells),
  };
}

/** The circuit that Yosys reads from Verilog text, without any optimisation. */
export async function readBack(yosys: Yosys, source: Source): Promise<Circuit> {
  return importNetlist(
    await run(yosys, source, `proc; ${SIMPLIFY}; write_json ${RESULT}`),
    source.top,
  );
}

/** The circuit that synthesis makes, with each cell replaced by Yosys's own model of it. */
export async function readMapped(
  yosys: Yosys,
  source: Source,
  target: TargetName,
): Promise<Circuit> {
  const { command, readModels, shortcuts } = FAMILIES[target];
  const commands = [
    `${command} -top ${source.top}`,
    // A trip through text drops the placeholders that synthesis left for the cells.
    'write_verilog -noattr mapped.v; design -reset; read_verilog mapped.v',
    readModels,
    `hierarchy -top ${source.top}; proc; flatten -wb; opt_expr -keepdc`,
    // Word-wide gates in a model can look like loops that their single bits are not.
    'simplemap t:$and t:$or t:$xor t:$not',
    `hierarchy -top ${source.top} -purge_lib`,
    SIMPLIFY,
    // A flip-flop whose INIT is left open powers up as zero in every family.
    'setundef -zero -init',
    `write_json ${RESULT}`,
  ];
  // The one family with shortcuts has no model of its block RAMs, so their contents are never read.
  return importNetlist(await run(yosys, source, commands.join('; '), shortcuts), source.top);
}
