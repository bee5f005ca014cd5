import {
  addRanges,
  at,
  contains,
  hull,
  operandsOf,
  rangeOf,
  scaleRange,
  shiftRange,
  storageOperands,
} from '@tapwright/core';
import type { Circuit, Memory, Node, Range } from '@tapwright/core';
import { comparison, longProductCode, longSumCode, shortSum } from './arithmetic.js';
import { LIMB_BITS, LIMB_BYTES, limbCount } from './layout.js';
import type { Bank, Layout, Slot } from './layout.js';
import { assign, extended, fold, limb, window } from './limbs.js';
import type { Limbs } from './limbs.js';
import { I32, I64, i64, load, SELECT } from './wasm.js';
import type { Code } from './wasm.js';

/** Finds where a stored node's value is to be read. */
export type Locate = (node: Node) => Slot;

/** Keeps expressions, and the recursion that writes them, shallow. */
const DEEPEST_INLINING = 8;

/** Compiles combinational nodes. One that has no name and one reader is never stored. */
export class LogicCompiler {
  readonly #layout: Layout;
  readonly #inlined = new Set<Node>();

  constructor(circuit: Circuit, layout: Layout) {
    this.#layout = layout;
    const readers = circuit.nodes.map(() => 0);
    const operands = circuit.nodes.flatMap(({ operation }) => operandsOf(operation));
    for (const { index } of operands) readers[index] = at(readers, index) + 1;
    // A copy reads its source's slot, and registers are grouped by the slots of their controls.
    // What writes a memory is stored so that it can be watched.
    const mustStore = new Set([
      ...circuit.memories.flatMap(({ storage }) => storageOperands(storage)),
      ...circuit.nodes.flatMap((node) => {
        const { operation } = node;
        return operation.op === 'register'
          ? [operation.enable, operation.reset]
          : [layout.copiedFrom(node)];
      }),
    ]);

    const depths = new Map<Node, number>();
    for (const node of circuit.nodes) {
      const { operation } = node;
      // A RAM is written before the registers take what was read from it.
      const readsState = operation.op === 'read' && operation.memory.storage.kind !== 'table';
      const isSimple =
        node.anonymous && limbCount(node) === 1 && operation.op !== 'constant' && !readsState;
      if (!isSimple || readers[node.index] !== 1 || mustStore.has(node) || layout.copiedFrom(node))
        continue;
      const depth =
        1 + Math.max(0, ...operandsOf(operation).map((operand) => depths.get(operand) ?? 0));
      if (depth > DEEPEST_INLINING) continue;
      depths.set(node, depth);
      this.#inlined.add(node);
    }
  }

  /** A node as an operand, with the stored nodes that it comes from found by `locate`. */
  operand(node: Node, locate: Locate = (stored) => this.#layout.slot(stored)): Slot {
    if (!this.#inlined.has(node)) return locate(node);
    const code = (this.#limbsOf(node, locate) as Limbs)(0);
    return { ...this.#layout.slot(node), code: canOverflow(node) ? extended(code, node) : code };
  }

  /** The statements that bring a node's slot up to date. */
  statements(node: Node): Code {
    if (this.#inlined.has(node) || this.#layout.copiedFrom(node)) return [];
    const { operation } = node;
    const result = this.#layout.slot(node);
    if (limbCount(node) > 1 && operation.op === 'sum') {
      const terms = operation.terms.map((term) => ({ ...term, signal: this.operand(term.signal) }));
      return longSumCode(result, terms, operation.carry && this.operand(operation.carry));
    }
    if (limbCount(node) > 1 && operation.op === 'multiply') {
      return longProductCode(result, this.operand(operation.left), this.operand(operation.right));
    }
    const limbs = this.#limbsOf(node);
    return limbs ? assign(result, limbs) : [];
  }

  #limbsOf({ operation }: Node, locate?: Locate): Limbs | undefined {
    const slot = (operand: Node): Slot => this.operand(operand, locate);
    switch (operation.op) {
      case 'input':
      case 'constant':
      case 'register':
        return undefined;
      case 'sum': {
        const terms = operation.terms.map((term) => ({ ...term, signal: slot(term.signal) }));
        return () => shortSum(terms, operation.carry && slot(operation.carry));
      }
      case 'multiply':
        return () => [limb(slot(operation.left), 0), limb(slot(operation.right), 0), I64.mul];
      case 'equal':
      case 'less':
        return () => comparison(operation.op, slot(operation.left), slot(operation.right));
      case 'and':
      case 'or':
      case 'xor':
        return (index) =>
          fold(
            operation.operands.map((operand) => limb(slot(operand), index)),
            I64[operation.op],
          );
      case 'not':
        return (index) => [limb(slot(operation.source), index), i64(-1), I64.xor];
      case 'select':
        return selection(slot(operation.selector), operation.choices.map(slot));
      case 'slice':
        return (index) => window(slot(operation.source), index * LIMB_BITS + operation.offset);
      case 'concat':
        return concatenation(operation.parts.map(slot));
      case 'read':
        return reading(
          operation.memory,
          this.#layout.bank(operation.memory),
          slot(operation.address),
        );
    }
  }
}

/** Whether some values of the operands' formats would need wrapping. A range is only a promise. */
function canOverflow(node: Node): boolean {
  const { operation } = node;
  const exceeds = (range: Range): boolean => !contains(rangeOf(node), range);
  switch (operation.op) {
    case 'sum': {
      const terms = operation.terms.map(({ signal, shift, negate }) =>
        scaleRange(shiftRange(rangeOf(signal), shift), negate ? -1n : 1n),
      );
      return exceeds(addRanges([...terms, { min: 0n, max: operation.carry ? 1n : 0n }]));
    }
    case 'slice':
      return exceeds(shiftRange(rangeOf(operation.source), -operation.offset));
    case 'select':
      return exceeds(hull(operation.choices.map(rangeOf)));
    case 'concat':
      return node.signed;
    default:
      return operation.op === 'not' || operation.op === 'multiply';
  }
}

/** Each `select` keeps what is on the stack unless the selector names the next choice. */
function selection(selector: Slot, choices: readonly Slot[]): Limbs {
  const differsFrom = (value: number): Code => [limb(selector, 0), i64(value), I64.xor, I32.wrap];
  return (index) => [
    limb(at(choices, -1), index),
    choices.slice(0, -1).map((choice, value) => [limb(choice, index), differsFrom(value), SELECT]),
  ];
}

function concatenation(parts: readonly Slot[]): Limbs {
  let end = 0;
  const placed = parts.map((part) => ({ part, start: end, end: (end += part.width) }));
  return (index) => {
    const low = index * LIMB_BITS;
    const pieces = placed
      .filter(({ start, end }) => start < low + LIMB_BITS && end > low)
      .map(({ part, start, end }) => {
        const bits = window(part, low - start);
        // A signed part's sign must not spill into its neighbours.
        return part.signed ? [bits, i64((1n << BigInt(end - low)) - 1n), I64.and] : bits;
      });
    return fold(pieces, I64.or);
  };
}

/** The offset in bytes of a word, as a 32-bit index. */
export function wordIndex({ words, wordBytes }: Bank, position: Code): Code {
  return [position, i64(words - 1), I64.and, i64(wordBytes), I64.mul, I32.wrap];
}

function reading({ storage }: Memory, bank: Bank, address: Slot): Limbs {
  const isRing = storage.kind === 'shift-register';
  const position = isRing ? [limb(address, 0), load(bank.head), I64.add] : limb(address, 0);
  return (index) => load(bank.address + index * LIMB_BYTES, wordIndex(bank, position));
}
