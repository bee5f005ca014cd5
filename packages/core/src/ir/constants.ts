import { at } from '../lists.js';
import { wrapValue } from '../range.js';
import { evaluate, isLogic } from './evaluate.js';
import { operandsOf } from './operands.js';
import type { Circuit, Memory, Node, Operation, RegisterOperation, Storage } from './types.js';

/** What never changes in a circuit once some of its inputs are tied, and what that leaves of the rest. */
export class Constants {
  readonly #values: (bigint | undefined)[];

  /** `startOf` gives a register's value at power-up, if it has one. */
  constructor(
    { nodes }: Circuit,
    tied: ReadonlyMap<string, bigint>,
    startOf: (register: Node) => bigint | undefined,
  ) {
    // Every register is taken to keep its first value, until something shows that it may not.
    this.#values = nodes.map((node) => {
      if (node.operation.op === 'input') return tied.get(node.name);
      return node.operation.op === 'register' && !node.section.steersSynthesis
        ? startOf(node)
        : undefined;
    });
    for (let isSettled = false; !isSettled;) {
      isSettled = true;
      for (const node of nodes) if (isLogic(node)) this.#values[node.index] = this.#logic(node);
      for (const node of nodes) {
        const { operation } = node;
        if (operation.op !== 'register' || this.valueOf(node) === undefined) continue;
        if (this.#keeps(operation, this.valueOf(node))) continue;
        this.#values[node.index] = undefined;
        isSettled = false;
      }
    }
  }

  valueOf({ index }: Node): bigint | undefined {
    return this.#values[index];
  }

  /** A node's operation without the operands that make no difference. */
  operationOf(node: Node): Operation<Node, Memory> {
    const { operation } = node;
    const copyOf = (source: Node): Operation<Node, Memory> => ({ op: 'slice', source, offset: 0 });
    switch (operation.op) {
      case 'register':
        return {
          ...operation,
          enable: this.#unless(1n, operation.enable),
          reset: this.#unless(0n, operation.reset),
        };
      case 'select': {
        const chosen = this.#chosen(operation.selector, operation.choices);
        return chosen ? copyOf(chosen) : operation;
      }
      case 'and':
      case 'or':
      case 'xor': {
        const neutral = operation.op === 'and' ? wrapValue(-1n, node) : 0n;
        const operands = operation.operands.filter((each) => this.valueOf(each) !== neutral);
        return operands.length > 1 ? { ...operation, operands } : copyOf(at(operands, 0));
      }
      default:
        return operation;
    }
  }

  storageOf({ storage }: Memory): Storage<Node> {
    if (storage.kind === 'table') return storage;
    if (storage.kind === 'shift-register')
      return { ...storage, enable: this.#unless(1n, storage.enable) };
    const writes = storage.writes.map((port) => ({
      ...port,
      enable: this.#unless(1n, port.enable),
    }));
    return { ...storage, writes };
  }

  #unless(idle: bigint, control: Node | undefined): Node | undefined {
    return control && this.valueOf(control) === idle ? undefined : control;
  }

  #chosen(selector: Node, choices: readonly Node[]): Node | undefined {
    const index = this.valueOf(selector);
    return index === undefined ? undefined : (choices[Number(index)] ?? at(choices, -1));
  }

  #keeps({ enable, reset, next, initial }: RegisterOperation<Node>, value?: bigint): boolean {
    const mayReset = this.#unless(0n, reset) !== undefined && initial !== value;
    const holds = enable !== undefined && this.valueOf(enable) === 0n;
    return !mayReset && (holds || this.valueOf(next) === value);
  }

  #logic(node: Node): bigint | undefined {
    const { operation } = node;
    if (operation.op === 'select') {
      const chosen = this.#chosen(operation.selector, operation.choices);
      const values = new Set(
        (chosen ? [chosen] : operation.choices).map((each) => this.valueOf(each)),
      );
      return values.size === 1 ? [...values][0] : undefined;
    }
    const values = operandsOf(operation).map((each) => this.valueOf(each));
    if (operation.op === 'and' || operation.op === 'or') {
      const decisive = operation.op === 'and' ? 0n : wrapValue(-1n, node);
      if (values.includes(decisive)) return decisive;
    }
    if (values.includes(undefined)) return undefined;
    return evaluate(node, (operand) => this.valueOf(operand) as bigint);
  }
}
