// A procedure is read where it is called, so that its settings come in their true order.
import type { Handler, Procedure, Reader } from './reader.js';
import { itemsOf, listOf, oneOf, unknown } from './values.js';
import type { Meaning, Value } from './values.js';

/** Namespaces are not followed, so a procedure goes by the last part of its name. */
export function procedureName(name: string): string {
  return name.slice(name.lastIndexOf(':') + 1);
}

export const PROCEDURE_COMMANDS: Readonly<Record<string, Handler>> = {
  proc({ args: [name, parameters, body] }, { procedures }) {
    if (!name || !parameters || !body) return;
    const key = procedureName(name.spelling);
    const namesakes = procedures.get(key) ?? [];
    namesakes.push({ parameters, body, isRead: false, openCalls: 0 });
    procedures.set(key, namesakes);
  },
  return({ args }, reader) {
    // After an error nothing is built.
    if (args[0]?.source === '-code' && args[1]?.spelling === 'error') return undefined;
    const result = args.at(-1) ?? unknown();
    reader.returned.push(result);
    reader.design.cellsBeforeExit = reader.design.count;
    return result;
  },
};

/** Reads a call of a name that may have been defined more than once. */
export function readCall(
  namesakes: readonly Procedure[],
  args: readonly Value[],
  reader: Reader,
): Meaning {
  const results: Meaning[] = [];
  reader.either(
    namesakes.map((procedure) => () => {
      // One round with unknown arguments stands for all the deeper rounds of a recursion.
      if (procedure.openCalls > 1) return;
      results.push(readBody(procedure, procedure.openCalls === 0 ? args : undefined, reader));
    }),
  );
  return oneOf(results, reader.budget);
}

/** A script may only define procedures, for another to call. Their FIR Compilers count too. */
export function readUncalled(reader: Reader, isBuiltIn: (name: string) => boolean): void {
  const { design, procedures } = reader;
  const mentioned = new Set<string>();
  for (const { body, isRead } of [...procedures.values()].flat()) {
    for (const [word] of isRead ? [] : body.spelling.matchAll(/\w+/g)) {
      if (procedures.has(word)) mentioned.add(word);
    }
  }
  // Callers go first, because they know the arguments of the others.
  const inOrder = [...procedures]
    .filter(([name]) => !isBuiltIn(name))
    .sort(([one], [other]) => Number(mentioned.has(one)) - Number(mentioned.has(other)));
  for (const procedure of inOrder.flatMap(([, namesakes]) => namesakes)) {
    if (procedure.isRead) continue;
    design.move('hierarchy');
    design.firstReachable = design.count;
    reader.perhaps(() => readBody(procedure, undefined, reader));
  }
}

function readBody(
  procedure: Procedure,
  args: readonly Value[] | undefined,
  reader: Reader,
): Meaning {
  const { design, returned } = reader;
  const { cellsBeforeExit } = design;
  reader.budget.spend(1 + procedure.body.source.length / 256, procedure.body.line);
  procedure.isRead = true;
  procedure.openCalls++;
  reader.returned = [];
  const last = reader.variables.inNewFrame(() => {
    bindParameters(procedure, args, reader);
    return reader.body(procedure.body);
  });
  const result = oneOf([...reader.returned, last], reader.budget);
  reader.returned = returned;
  design.cellsBeforeExit = cellsBeforeExit;
  procedure.openCalls--;
  return result;
}

function bindParameters(
  { parameters }: Procedure,
  args: readonly Value[] | undefined,
  { variables, budget }: Reader,
): void {
  for (const [index, parameter] of (itemsOf(parameters, budget) ?? []).entries()) {
    const [name = parameter, fallback] = itemsOf(parameter, budget) ?? [];
    const given = name.spelling === 'args' ? listOf(args?.slice(index)) : args?.[index];
    variables.set(name.spelling, (args && (given ?? fallback)) ?? unknown());
  }
}
