import { at, CircuitError, formatOf, hull, rangeOf } from '@tapwright/core';
import type { Memory, Node, SumTerm } from '@tapwright/core';
import { addressWidth } from '../hdl/state.js';
import type { Usage } from '../hdl/usage.js';
import { piecesOf, wiredBitsOf } from '../hdl/wiring.js';
import type { Piece, Sum } from '../hdl/wiring.js';
import { literal } from './syntax.js';

/** Verilog text, and whether it needs brackets to be an operand. */
interface Expression {
  readonly text: string;
  readonly compound?: boolean;
}

const GATES = { and: '&', or: '|', xor: '^' } as const;

/** `name`, `name[3]` or `name[7:4]`. */
export function selection(node: Node, low: number, width: number): string {
  if (width === node.width) return node.name;
  return width === 1 ? `${node.name}[${low}]` : `${node.name}[${low + width - 1}:${low}]`;
}

/**
 * Writes expressions in which every operand has exactly the width of the result. Then neither
 * Verilog's sizing rules nor its rules for signs can change a value, and lint has nothing to say.
 */
export class ExpressionWriter {
  readonly #usage: Usage;

  constructor(usage: Usage) {
    this.#usage = usage;
  }

  /** What to assign to a target of some width so that it takes the value of a node. */
  value(node: Node, width = node.width): string {
    const pieces = piecesOf(node, 0, width);
    const only = pieces.length === 1 ? at(pieces, 0) : undefined;
    if (only?.kind === 'bits' && only.low === 0 && this.#canInline(only.node, width, true)) {
      return this.definition(only.node, width);
    }
    return this.#concatenation(pieces).text;
  }

  /** The right-hand side that computes a node, or its low bits. */
  definition(node: Node, width = node.width): string {
    const { operation } = node;
    if (operation.op === 'slice' && operation.offset === 0) {
      return this.value(operation.source, width);
    }
    if (operation.op === 'multiply') return this.#product(operation.left, operation.right, width);
    const plain = operation.op === 'sum' ? this.#plainSum(operation, width) : undefined;
    return plain ?? this.#compute(node, width).text;
  }

  /** An address by name. Icarus would not let a sum wrap inside the brackets of an index. */
  index(address: Node, memory: Memory): string {
    return this.#namedBits(address, addressWidth(memory));
  }

  /** Signed operators are right only as a whole right-hand side, where no context overrides them. */
  #canInline(node: Node, width: number, isWholeSide: boolean): boolean {
    return this.#usage.canInline(node, width) && (isWholeSide || node.operation.op !== 'multiply');
  }

  #operand(node: Node, width: number, low = 0): string {
    return bracketed(this.#concatenation(piecesOf(node, low, width)));
  }

  /** A node's bits by name, for where the text has to mention it more than once. */
  #namedBits(node: Node, width: number, low = 0): string {
    return this.#concatenation(piecesOf(node, low, width), false).text;
  }

  #concatenation(pieces: readonly Piece[], mayInline = true): Expression {
    if (pieces.length === 1) return this.#piece(at(pieces, 0), mayInline);
    // Within braces, only single gates read well without a name.
    const texts = pieces
      .toReversed()
      .map((piece) => this.#piece(piece, mayInline && piece.width === 1).text);
    return { text: `{${texts.join(', ')}}` };
  }

  #piece(piece: Piece, mayInline: boolean): Expression {
    const { width } = piece;
    if (piece.kind === 'constant') {
      const text = literal(piece.value, width);
      return { text, compound: text.startsWith('-') };
    }
    const { node, low } = piece;
    if (piece.kind === 'repeat') {
      this.#usage.refer(node, low, 1);
      const bit = selection(node, low, 1);
      return { text: width === 1 ? bit : `{${width}{${bit}}}` };
    }
    if (mayInline && low === 0 && this.#canInline(node, width, false)) {
      return this.#usage.inline(() => this.#compute(node, width));
    }
    this.#usage.refer(node, low, width);
    return { text: selection(node, low, width) };
  }

  #compute(node: Node, width: number): Expression {
    const { operation } = node;
    switch (operation.op) {
      case 'sum':
        return this.#sum(operation, width);
      case 'and':
      case 'or':
      case 'xor': {
        const operands = operation.operands.map((operand) => this.#operand(operand, width));
        return { text: operands.join(` ${GATES[operation.op]} `), compound: true };
      }
      case 'not':
        return { text: `~${this.#operand(operation.source, width).replace(/^~.*/, '($&)')}` };
      case 'equal':
      case 'less':
        return this.#comparison(operation.op, operation.left, operation.right);
      case 'select':
        return this.#choice(operation.selector, operation.choices, width);
      case 'read': {
        const { memory } = operation;
        if (memory.storage.kind !== 'table') {
          return { text: `${memory.name}[${this.index(operation.address, memory)}]` };
        }
        const address = this.#concatenation(piecesOf(operation.address, 0, addressWidth(memory)));
        return { text: `${memory.name}(${address.text})` };
      }
      case 'slice':
        return this.#concatenation(piecesOf(operation.source, operation.offset, width));
      case 'concat':
        return this.#concatenation(piecesOf({ ...node, anonymous: true }, 0, width));
      default:
        throw new CircuitError(`${node.name} is a ${operation.op}, which is no expression.`);
    }
  }

  /** `a + b` as an engineer writes it, where Verilog's own extension by a bit is right. */
  #plainSum({ terms, carry }: Sum, width: number): string | undefined {
    const [left, right] = terms;
    if (!left || !right || terms.length > 2 || carry || left.negate) return undefined;
    const isPlain = ({ signal, shift }: SumTerm<Node>): boolean =>
      !signal.anonymous &&
      shift === 0 &&
      signal.signed === left.signal.signed &&
      [width, width - 1].includes(signal.width);
    if (!terms.every(isPlain)) return undefined;
    for (const { signal } of terms) this.#usage.refer(signal);
    return `${left.signal.name} ${right.negate ? '-' : '+'} ${right.signal.name}`;
  }

  /** Low bits that only one operand has need no adder, and are written as wires beside it. */
  #sum(sum: Sum, width: number): Expression {
    const { terms, carry } = sum;
    const { term: lowest, width: wired = 0 } = wiredBitsOf(sum, width) ?? {};
    const adderWidth = width - wired;

    const addends = terms.map(({ signal, shift, negate }, index) => {
      const operand =
        wired > 0 && shift < wired
          ? this.#namedBits(signal, adderWidth, wired - shift)
          : this.#operand(signal, adderWidth, wired - shift);
      if (index === 0) return negate ? `-(${operand})` : operand;
      return ` ${negate ? '-' : '+'} ${operand}`;
    });
    if (carry) addends.push(` + ${this.#operand(carry, width)}`);
    const text = addends.join('');
    if (!lowest) return { text, compound: true };
    return { text: `{${text}, ${this.#namedBits(lowest.signal, wired, -lowest.shift)}}` };
  }

  /** Operands keep their own widths, so that synthesis sees the smallest multiplier. */
  #product(left: Node, right: Node, width: number): string {
    const isSigned = left.signed || right.signed;
    const factors = [left, right].map((factor) => {
      const ownWidth = factor.width + Number(isSigned && !factor.signed);
      const text = this.#namedBits(factor, Math.min(ownWidth, width));
      const isDeclaredSigned = factor.signed && text === factor.name;
      if (isSigned) return isDeclaredSigned ? text : `$signed(${text})`;
      return /^\w+$/.test(text) && text !== factor.name ? `$unsigned(${text})` : text;
    });
    return factors.join(' * ');
  }

  #comparison(op: 'equal' | 'less', left: Node, right: Node): Expression {
    const { width, signed } = formatOf(hull([rangeOf(left), rangeOf(right)]));
    const sides = [left, right].map((side) => {
      const text = this.#operand(side, width);
      return op === 'equal' ? text : `${signed ? '$signed' : '$unsigned'}(${text})`;
    });
    return { text: sides.join(op === 'equal' ? ' == ' : ' < '), compound: true };
  }

  #choice(selector: Node, choices: readonly Node[], width: number): Expression {
    if (selector.width === 1) {
      const [low, high] = choices.map((choice) => this.#operand(choice, width));
      return { text: `${this.#operand(selector, 1)} ? ${high} : ${low}`, compound: true };
    }
    // A tree on the selector's bits maps onto wide multiplexers, which a chain of tests does not.
    const among = (first: number, bits: number): Expression => {
      const last = choices.length - 1;
      if (bits === 0 || first >= last) {
        return this.#concatenation(piecesOf(at(choices, Math.min(first, last)), 0, width), false);
      }
      const [low, high] = [first, first + 2 ** (bits - 1)].map((from) =>
        bracketed(among(from, bits - 1)),
      );
      return {
        text: `${this.#namedBits(selector, 1, bits - 1)} ? ${high} : ${low}`,
        compound: true,
      };
    };
    return among(0, selector.width);
  }
}

function bracketed({ text, compound }: Expression): string {
  return compound ? `(${text})` : text;
}
