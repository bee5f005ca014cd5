import type { Circuit, Memory, Node, RegisterOperation } from '@tapwright/core';
import type { Layout, Slot } from './layout.js';
import { condition, copy, limb } from './limbs.js';
import { wordIndex } from './logic.js';
import type { LogicCompiler } from './logic.js';
import { I64, i64, ifElse, load, store } from './wasm.js';
import type { Code } from './wasm.js';

function guarded(enable: Slot | undefined, code: Code): Code {
  return enable ? ifElse(condition(enable), code) : code;
}

function writeCode(memory: Memory, layout: Layout, logic: LogicCompiler): Code {
  const { storage, width, signed } = memory;
  const bank = layout.bank(memory);
  const write = (data: Node, position: Code): Code =>
    copy({ address: bank.address, width, signed }, logic.operand(data), wordIndex(bank, position));
  switch (storage.kind) {
    case 'table':
      return [];
    case 'ram':
      return storage.writes.map(({ address, data, enable }) =>
        guarded(enable && logic.operand(enable), write(data, limb(logic.operand(address), 0))),
      );
    case 'shift-register':
      return guarded(storage.enable && logic.operand(storage.enable), [
        store(bank.head, [load(bank.head), i64(1), I64.sub]),
        write(storage.data, load(bank.head)),
      ]);
  }
}

/** A register with every operand resolved to a slot that still holds its value before the edge. */
interface Update {
  readonly register: Slot;
  readonly next: Slot;
  readonly initial: bigint;
}

/** Neighbouring registers with the same enable and reset, which are tested once for all. */
interface UpdateGroup {
  readonly enable?: Slot;
  readonly reset?: Slot;
  readonly updates: Update[];
}

const LARGEST_GROUP = 256;

/**
 * Registers change in place. Pipelines are declared from their source on, so going backwards
 * updates most readers before what they read. The few others read a copy made before the edge.
 */
export function* tickCode(circuit: Circuit, layout: Layout, logic: LogicCompiler): Iterable<Code> {
  for (const memory of circuit.memories) yield writeCode(memory, layout, logic);

  const updated = new Set<Slot>();
  const snapshots = new Map<Slot, Slot>();
  const beforeEdge = (node: Node): Slot => {
    const slot = layout.slot(node);
    if (!updated.has(slot)) return slot;
    const snapshot = snapshots.get(slot) ?? layout.allocate(slot);
    snapshots.set(slot, snapshot);
    return snapshot;
  };

  const groups: UpdateGroup[] = [];
  for (const [node, operation] of registersOf(circuit).reverse()) {
    const enable = operation.enable && beforeEdge(operation.enable);
    const reset = operation.reset && beforeEdge(operation.reset);
    let group = groups.at(-1);
    if (!group || group.enable !== enable || group.reset !== reset || isFull(group)) {
      group = { enable, reset, updates: [] };
      groups.push(group);
    }
    const register = layout.slot(node);
    const next = logic.operand(operation.next, beforeEdge);
    group.updates.push({ register, next, initial: operation.initial ?? 0n });
    updated.add(register);
  }

  for (const [slot, snapshot] of snapshots) yield copy(snapshot, slot);
  for (const group of groups) yield groupCode(group);
}

function isFull({ updates }: UpdateGroup): boolean {
  return updates.length >= LARGEST_GROUP;
}

function registersOf({ nodes }: Circuit): [Node, RegisterOperation<Node>][] {
  return nodes.flatMap((node) =>
    node.operation.op === 'register' ? [[node, node.operation]] : [],
  );
}

function groupCode({ enable, reset, updates }: UpdateGroup): Code {
  const step = guarded(
    enable,
    updates.map(({ register, next }) => copy(register, next)),
  );
  if (!reset) return step;
  const restart = updates.map(({ register, initial }) =>
    copy(register, { ...register, value: initial }),
  );
  return ifElse(condition(reset), restart, step);
}
