import { at } from '@tapwright/core';
import type { Circuit, Memory, Node, RegisterOperation } from '@tapwright/core';
import { comparisonCode, productCode, sumCode } from './arithmetic.js';
import { copiedFrom, Layout, LIMB_BITS, LIMB_BYTES } from './layout.js';
import type { Bank, Slot } from './layout.js';
import { assign, condition, copy, fold, limb, window } from './limbs.js';
import { assemble, I32, I64, i64, ifElse, load, SELECT, store } from './wasm.js';
import type { Code } from './wasm.js';

/** A circuit as WebAssembly. `settle` evaluates the logic, and `tick` is a rising clock edge. */
export interface Program {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly layout: Layout;
}

export function compileProgram(circuit: Circuit): Program {
  const layout = new Layout(circuit);
  const routines = { settle: settleCode(circuit, layout), tick: tickCode(circuit, layout) };
  return { bytes: assemble(routines, () => layout.bytes), layout };
}

function* settleCode(circuit: Circuit, layout: Layout): Iterable<Code> {
  for (const node of circuit.nodes) if (!copiedFrom(node)) yield nodeCode(node, layout);
}

function nodeCode(node: Node, layout: Layout): Code {
  const slot = (operand: Node): Slot => layout.slot(operand);
  const result = slot(node);
  const { operation } = node;
  switch (operation.op) {
    case 'input':
    case 'constant':
    case 'register':
      return [];
    case 'sum': {
      const terms = operation.terms.map((term) => ({ ...term, signal: slot(term.signal) }));
      return sumCode(result, terms, operation.carry && slot(operation.carry));
    }
    case 'multiply':
      return productCode(result, slot(operation.left), slot(operation.right));
    case 'equal':
    case 'less':
      return comparisonCode(result, operation.op, slot(operation.left), slot(operation.right));
    case 'and':
    case 'or':
    case 'xor':
      return assign(result, (index) =>
        fold(
          operation.operands.map((operand) => limb(slot(operand), index)),
          I64[operation.op],
        ),
      );
    case 'not':
      return assign(result, (index) => [limb(slot(operation.source), index), i64(-1), I64.xor]);
    case 'select':
      return selectCode(result, slot(operation.selector), operation.choices.map(slot));
    case 'slice':
      return assign(result, (index) =>
        window(slot(operation.source), index * LIMB_BITS + operation.offset),
      );
    case 'concat':
      return concatCode(result, operation.parts.map(slot));
    case 'read':
      return readCode(result, operation.memory, slot(operation.address), layout);
  }
}

/** Each `select` keeps what is on the stack unless the selector names the next choice. */
function selectCode(result: Slot, selector: Slot, choices: readonly Slot[]): Code {
  return assign(result, (index) => [
    limb(at(choices, -1), index),
    choices
      .slice(0, -1)
      .map((choice, value) => [
        limb(choice, index),
        [limb(selector, 0), i64(value), I64.xor, I32.wrap],
        SELECT,
      ]),
  ]);
}

function concatCode(result: Slot, parts: readonly Slot[]): Code {
  let end = 0;
  const placed = parts.map((part) => ({ part, start: end, end: (end += part.width) }));
  return assign(result, (index) => {
    const low = index * LIMB_BITS;
    const pieces = placed
      .filter(({ start, end }) => start < low + LIMB_BITS && end > low)
      .map(({ part, start, end }) => {
        const bits = window(part, low - start);
        // A signed part's sign must not spill into its neighbours.
        return part.signed ? [bits, i64((1n << BigInt(end - low)) - 1n), I64.and] : bits;
      });
    return fold(pieces, I64.or);
  });
}

/** The offset in bytes of a word, as a 32-bit index. */
function wordIndex({ words, wordBytes }: Bank, position: Code): Code {
  return [position, i64(words - 1), I64.and, i64(wordBytes), I64.mul, I32.wrap];
}

function readCode(result: Slot, memory: Memory, address: Slot, layout: Layout): Code {
  const bank = layout.bank(memory);
  const isRing = memory.storage.kind === 'shift-register';
  const position = isRing ? [limb(address, 0), load(bank.head), I64.add] : limb(address, 0);
  return assign(result, (index) =>
    load(bank.address + index * LIMB_BYTES, wordIndex(bank, position)),
  );
}

function guarded(enable: Slot | undefined, code: Code): Code {
  return enable ? ifElse(condition(enable), code) : code;
}

function writeCode(memory: Memory, layout: Layout): Code {
  const { storage, width, signed } = memory;
  const bank = layout.bank(memory);
  const write = (data: Node, position: Code): Code =>
    copy({ address: bank.address, width, signed }, layout.slot(data), wordIndex(bank, position));
  switch (storage.kind) {
    case 'table':
      return [];
    case 'ram':
      return storage.writes.map(({ address, data, enable }) =>
        guarded(enable && layout.slot(enable), write(data, limb(layout.slot(address), 0))),
      );
    case 'shift-register':
      return guarded(storage.enable && layout.slot(storage.enable), [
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
function* tickCode(circuit: Circuit, layout: Layout): Iterable<Code> {
  for (const memory of circuit.memories) yield writeCode(memory, layout);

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
    const next = beforeEdge(operation.next);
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
