import type { Operation, Storage } from './types.js';

/** The same operation on other operands. */
export function mapOperation<S, M, T, N>(
  operation: Operation<S, M>,
  map: (operand: S) => T,
  mapMemory: (memory: M) => N,
): Operation<T, N> {
  switch (operation.op) {
    case 'input':
    case 'constant':
      return operation;
    case 'sum':
      return {
        op: 'sum',
        terms: operation.terms.map((term) => ({ ...term, signal: map(term.signal) })),
        carry: mapOptional(operation.carry, map),
      };
    case 'multiply':
    case 'equal':
    case 'less':
      return { op: operation.op, left: map(operation.left), right: map(operation.right) };
    case 'and':
    case 'or':
    case 'xor':
      return { op: operation.op, operands: operation.operands.map((operand) => map(operand)) };
    case 'not':
    case 'slice':
      return { ...operation, source: map(operation.source) };
    case 'select':
      return {
        op: 'select',
        selector: map(operation.selector),
        choices: operation.choices.map((choice) => map(choice)),
      };
    case 'concat':
      return { op: 'concat', parts: operation.parts.map((part) => map(part)) };
    case 'read':
      return { op: 'read', memory: mapMemory(operation.memory), address: map(operation.address) };
    case 'register':
      return {
        op: 'register',
        next: map(operation.next),
        enable: mapOptional(operation.enable, map),
        reset: mapOptional(operation.reset, map),
        initial: operation.initial,
      };
  }
}

/** The same storage, written by other signals. */
export function mapStorage<S, T>(storage: Storage<S>, map: (operand: S) => T): Storage<T> {
  switch (storage.kind) {
    case 'table':
      return storage;
    case 'ram':
      return {
        ...storage,
        writes: storage.writes.map(({ address, data, enable }) => ({
          address: map(address),
          data: map(data),
          enable: mapOptional(enable, map),
        })),
      };
    case 'shift-register':
      return { ...storage, data: map(storage.data), enable: mapOptional(storage.enable, map) };
  }
}

function mapOptional<S, T>(operand: S | undefined, map: (operand: S) => T): T | undefined {
  return operand === undefined ? undefined : map(operand);
}

/** Every signal that an operation reads, once for each use. */
export function operandsOf<S, M>(operation: Operation<S, M>): S[] {
  const operands: S[] = [];
  mapOperation(
    operation,
    (operand) => operands.push(operand),
    (memory) => memory,
  );
  return operands;
}

/** The operands that reach the result without a clock edge. */
export function combinationalOperands<S, M>(operation: Operation<S, M>): S[] {
  return operation.op === 'register' ? [] : operandsOf(operation);
}

/** Every signal that a memory's write side reads. */
export function storageOperands<S>(storage: Storage<S>): S[] {
  const operands: S[] = [];
  mapStorage(storage, (operand) => operands.push(operand));
  return operands;
}
