import { at } from '../lists.js';
import { wrapValue } from '../range.js';
import type { Node } from './types.js';

function exactValue({ operation }: Node, valueOf: (operand: Node) => bigint): bigint {
  switch (operation.op) {
    case 'constant':
      return operation.value;
    case 'sum':
      return operation.terms.reduce(
        (all, { signal, shift, negate }) =>
          all + (negate ? -1n : 1n) * (valueOf(signal) << BigInt(shift)),
        operation.carry ? valueOf(operation.carry) : 0n,
      );
    case 'multiply':
      return valueOf(operation.left) * valueOf(operation.right);
    case 'and':
      return operation.operands.reduce((all, each) => all & valueOf(each), -1n);
    case 'or':
      return operation.operands.reduce((all, each) => all | valueOf(each), 0n);
    case 'xor':
      return operation.operands.reduce((all, each) => all ^ valueOf(each), 0n);
    case 'not':
      return ~valueOf(operation.source);
    case 'equal':
      return BigInt(valueOf(operation.left) === valueOf(operation.right));
    case 'less':
      return BigInt(valueOf(operation.left) < valueOf(operation.right));
    case 'select': {
      const { selector, choices } = operation;
      return valueOf(choices[Number(valueOf(selector))] ?? at(choices, -1));
    }
    case 'slice':
      return valueOf(operation.source) >> BigInt(operation.offset);
    case 'concat':
      return operation.parts.reduceRight(
        (high, part) => (high << BigInt(part.width)) | BigInt.asUintN(part.width, valueOf(part)),
        0n,
      );
    default:
      throw new TypeError(`The value of a ${operation.op} does not follow from its operands.`);
  }
}

/** Whether a node's value follows from its operands alone, within a clock. */
export function isLogic({ operation: { op } }: Node): boolean {
  return op !== 'input' && op !== 'register' && op !== 'read';
}

/** The value of a node that `isLogic`. */
export function evaluate(node: Node, valueOf: (operand: Node) => bigint): bigint {
  return wrapValue(exactValue(node, valueOf), node);
}
