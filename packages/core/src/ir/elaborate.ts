import { CircuitError } from '../errors.js';
import type { Namespace } from '../identifiers.js';
import { at } from '../lists.js';
import { draftOf } from './draft.js';
import type { DraftMemory, DraftOperation, DraftSignal } from './draft.js';
import {
  combinationalOperands,
  mapOperation,
  mapStorage,
  operandsOf,
  storageOperands,
} from './operands.js';
import type { Circuit, Memory, Node, Section } from './types.js';

interface DraftCircuit {
  readonly name: string;
  readonly clock: string;
  readonly inputs: readonly DraftSignal[];
  readonly outputs: readonly DraftSignal[];
  /** The named signals, in the order of their declaration. */
  readonly signals: readonly DraftSignal[];
  readonly sections: readonly Section[];
  readonly names: Namespace;
}

interface Label {
  readonly name: string;
  readonly section: Section;
}

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

/** How a made-up name ends, where the operation's own name would read badly. */
const NAME_ENDINGS: Partial<Record<DraftOperation['op'], string>> = {
  multiply: 'product',
  select: 'choice',
  slice: 'bits',
  concat: 'bits',
  read: 'word',
};

/** Checks a draft and turns its live part into ordered, named nodes. */
export function elaborate(draft: DraftCircuit): Circuit {
  for (const signal of draft.signals) operationOf(signal);
  const live = reachableFrom([...draft.inputs, ...draft.outputs]);
  const labels = labelSignals(draft, live);
  // Registers go first, to keep the order of their declaration. Dead signals are ordered too,
  // because a loop is a fault even where nothing reads it.
  const registers = draft.signals.filter((signal) => operationOf(signal).op === 'register');
  const everything = inEvaluationOrder([...registers, ...draft.signals, ...live]);
  const ordered = everything.filter((signal) => live.has(signal));

  const nodes = new Map<DraftSignal, Mutable<Node>>();
  const nodeOf = (signal: DraftSignal): Mutable<Node> => required(nodes, signal);
  ordered.forEach((signal, index) => {
    const { width, signed, range } = signal;
    const { name, section } = required(labels, signal);
    const anonymous = signal.name === undefined;
    const operation = { op: 'input' } as const;
    nodes.set(signal, { index, name, anonymous, section, width, signed, range, operation });
  });

  const memories = new Map<DraftMemory, Memory>();
  const memoryOf = (memory: DraftMemory): Memory => {
    if (!memories.has(memory)) {
      memories.set(memory, { ...memory, storage: mapStorage(memory.storage, nodeOf) });
    }
    return required(memories, memory);
  };
  // Registers refer to later nodes, so operations are filled in once all nodes exist.
  for (const signal of ordered) {
    nodeOf(signal).operation = mapOperation(operationOf(signal), nodeOf, memoryOf);
  }

  const used = new Set([...labels.values(), ...memories.values()].map(({ section }) => section));
  return {
    name: draft.name,
    clock: draft.clock,
    inputs: draft.inputs.map(nodeOf),
    outputs: draft.outputs.map(nodeOf),
    nodes: [...nodes.values()],
    memories: [...memories.values()],
    sections: draft.sections.filter((section) => used.has(section)),
  };
}

function required<Key extends { name?: string }, Value>(map: Map<Key, Value>, key: Key): Value {
  const value = map.get(key);
  if (value === undefined) throw new CircuitError(`${key.name} belongs to another circuit.`);
  return value;
}

function operationOf(signal: DraftSignal): DraftOperation {
  if (!signal.operation) throw new CircuitError(`${signal.name} is declared but never driven.`);
  return signal.operation;
}

/** Everything that can affect a signal, on this clock or a later one. */
function sourcesOf(signal: DraftSignal): DraftSignal[] {
  const operation = operationOf(signal);
  if (operation.op !== 'read') return operandsOf(operation);
  const writers = storageOperands(operation.memory.storage);
  if (operation.memory.storage.kind === 'ram' && writers.length === 0) {
    throw new CircuitError(`${operation.memory.name} is read but never written.`);
  }
  return [operation.address, ...writers];
}

function reachableFrom(roots: readonly DraftSignal[]): Set<DraftSignal> {
  const reached = new Set(roots);
  // A set's iterator also visits what is added on the way.
  for (const signal of reached) for (const source of sourcesOf(signal)) reached.add(source);
  return reached;
}

/** Names each expression after the first named signal that uses it. */
function labelSignals(draft: DraftCircuit, live: Set<DraftSignal>): Map<DraftSignal, Label> {
  const labels = new Map<DraftSignal, Label>();
  for (const owner of draft.signals) {
    const { name, section } = owner;
    if (!live.has(owner) || name === undefined || section === undefined) continue;
    labels.set(owner, { name, section });
    const pending = sourcesOf(owner);
    for (const signal of pending) {
      if (signal.name !== undefined || labels.has(signal)) continue;
      const { op } = operationOf(signal);
      labels.set(signal, { name: draft.names.claim(`${name}_${NAME_ENDINGS[op] ?? op}`), section });
      for (const source of sourcesOf(signal)) pending.push(source);
    }
  }
  return labels;
}

/** A depth-first walk on a stack of its own, because chains of logic can be very long. */
function inEvaluationOrder(roots: readonly DraftSignal[]): DraftSignal[] {
  const ordered = new Set<DraftSignal>();
  const onPath = new Set<DraftSignal>();
  const path: { signal: DraftSignal; waitingFor: DraftSignal[] }[] = [];
  const enter = (signal: DraftSignal): void => {
    if (ordered.has(signal)) return;
    if (onPath.has(signal)) throw loopError([...onPath], signal);
    onPath.add(signal);
    path.push({ signal, waitingFor: combinationalOperands(operationOf(signal)).reverse() });
  };

  for (const root of roots) {
    enter(root);
    while (path.length > 0) {
      const { signal, waitingFor } = at(path, -1);
      const operand = waitingFor.pop();
      if (operand) {
        enter(draftOf(operand));
      } else {
        path.pop();
        onPath.delete(signal);
        ordered.add(signal);
      }
    }
  }
  return [...ordered];
}

function loopError(path: readonly DraftSignal[], repeated: DraftSignal): CircuitError {
  const names = path.slice(path.indexOf(repeated)).flatMap(({ name }) => name ?? []);
  const loop = [at(names, 0), ...names.reverse()].join(' -> ');
  return new CircuitError(`Combinational loop: ${loop}. Break it with a register.`);
}
