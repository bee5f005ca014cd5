import { at, CircuitError, formatOf, hull, rangeOf } from '@tapwright/core';
import type { Memory, Node } from '@tapwright/core';
import { addressWidth } from '../hdl/state.js';
import type { Usage } from '../hdl/usage.js';
import { piecesOf, wiredBitsOf } from '../hdl/wiring.js';
import type { Piece, Sum } from '../hdl/wiring.js';
import { argument, converted, gateInput, primary } from './expression.js';
import type { Expression } from './expression.js';
import type { Helpers } from './helpers.js';
import { bitString, fitsInteger, literal, numberIn, numberType, typeOf } from './syntax.js';
import type { NumberType } from './syntax.js';

/** Tables of narrower words hold integers, which read better than bits. */
export function holdsIntegers({ width, storage }: Memory): boolean {
  return storage.kind === 'table' && width > 1 && width < 32;
}

/** The number of bits wanted, and their type if they are more than one. */
interface Shape {
  readonly width: number;
  readonly type: NumberType;
}

const BIT: Shape = { width: 1, type: 'unsigned' };

/**
 * Writes expressions modulo the width of their result, in which `signed` and `unsigned` agree. No
 * value passes through an `integer` that could not hold it.
 */
export class ExpressionWriter {
  readonly #usage: Usage;
  readonly #helpers: Helpers;

  constructor(usage: Usage, helpers: Helpers) {
    this.#usage = usage;
    this.#helpers = helpers;
  }

  /** What to assign to a target so that it takes the value of a node. */
  value(node: Node, target: Pick<Node, 'width' | 'signed'>): Expression {
    return this.#bits(node, { width: target.width, type: numberType(target) });
  }

  /** The right-hand side that computes a node. */
  definition(node: Node): Expression {
    return this.#compute(node, { width: node.width, type: numberType(node) });
  }

  /** Such as `step = '1'`. */
  condition(node: Node): string {
    return `${primary(this.#bits(node, BIT))} = '1'`;
  }

  /** A node that must have a name, because a statement of its own drives it. */
  named(node: Node): string {
    return this.#selection(node, 0, node.width).text;
  }

  index(address: Node, memory: Memory): string {
    const bits = this.#number(address, { width: addressWidth(memory), type: 'unsigned' });
    return this.#helpers.call('index', [argument(bits), memory.depth]);
  }

  #bits(node: Node, shape: Shape, low = 0, mayInline = true): Expression {
    return this.#join(piecesOf(node, low, shape.width), shape, mayInline);
  }

  /** A vector, even if it has one bit. */
  #number(node: Node, shape: Shape, low = 0, mayInline = true): Expression {
    return converted(this.#bits(node, shape, low, mayInline), shape.type);
  }

  #join(pieces: readonly Piece[], shape: Shape, mayInline: boolean): Expression {
    const { width, type } = shape;
    if (pieces.length === 1) return this.#piece(at(pieces, 0), type, mayInline);
    const extension = extensionOf(pieces);
    const isLoneZero = extension === 'unsigned' && type === 'signed' && at(pieces, -1).width === 1;
    if (extension && !isLoneZero) {
      const inner = { width: width - at(pieces, -1).width, type: extension };
      const value = converted(this.#join(pieces.slice(0, -1), inner, false), extension);
      return converted({ text: `resize(${argument(value)}, ${width})`, type: extension }, type);
    }
    // Beside `&`, only single gates read well without a name.
    const texts = pieces
      .toReversed()
      .map((piece) =>
        piece.kind === 'constant'
          ? bitString(piece.value, piece.width)
          : primary(this.#piece(piece, type, mayInline && piece.width === 1)),
      );
    return { text: texts.join(' & '), type, form: 'untyped' };
  }

  #piece(piece: Piece, type: NumberType, mayInline: boolean): Expression {
    const { width } = piece;
    if (piece.kind === 'constant') {
      return width === 1
        ? { text: bitString(piece.value, 1), type: 'std_logic', form: 'untyped' }
        : { text: literal(piece.value, width, type), type };
    }
    const { node, low } = piece;
    if (piece.kind === 'repeat' && width > 1) {
      return {
        text: `${type}'(${width - 1} downto 0 => ${this.#selection(node, low, 1).text})`,
        type,
      };
    }
    const isInline =
      mayInline && piece.kind === 'bits' && low === 0 && this.#usage.canInline(node, width);
    if (isInline) return this.#usage.inline(() => this.#compute(node, { width, type }));
    const selection = this.#selection(node, low, width);
    return width === 1 ? selection : converted(selection, type);
  }

  #selection(node: Node, low: number, width: number): Expression {
    this.#usage.refer(node, low, width);
    const type = typeOf(node, node.operation.op === 'input');
    if (width === node.width) return { text: node.name, type };
    if (width === 1) return { text: `${node.name}(${low})`, type: 'std_logic' };
    return { text: `${node.name}(${low + width - 1} downto ${low})`, type };
  }

  #compute(node: Node, shape: Shape): Expression {
    const { operation } = node;
    const type = shape.width === 1 ? 'std_logic' : shape.type;
    const gate = (operator: string, operands: readonly Expression[]): Expression => ({
      text: operands.map(gateInput).join(` ${operator} `),
      type,
      form: 'compound',
    });
    switch (operation.op) {
      case 'sum': {
        if (shape.width > 1) return this.#sum(operation, shape);
        const { terms, carry } = operation;
        const lowest = terms.map(({ signal, shift }) => this.#bits(signal, BIT, -shift));
        return gate('xor', carry ? [...lowest, this.#bits(carry, BIT)] : lowest);
      }
      case 'multiply': {
        const factors = [operation.left, operation.right];
        if (shape.width > 1) return converted(this.#product(factors, shape.width), shape.type);
        return gate(
          'and',
          factors.map((factor) => this.#bits(factor, BIT)),
        );
      }
      case 'and':
      case 'or':
      case 'xor':
        return gate(
          operation.op,
          operation.operands.map((operand) => this.#bits(operand, shape)),
        );
      case 'not':
        return {
          text: `not ${primary(this.#bits(operation.source, shape))}`,
          type,
          form: 'negation',
        };
      case 'equal':
      case 'less':
        return this.#comparison(
          operation.op === 'equal' ? '=' : '<',
          operation.left,
          operation.right,
        );
      case 'select':
        return this.#choice(operation.selector, operation.choices, shape);
      case 'read':
        return this.#read(operation.memory, operation.address, shape);
      case 'slice':
        return this.#bits(operation.source, shape, operation.offset);
      case 'concat':
        return this.#bits({ ...node, anonymous: true }, shape);
      default:
        throw new CircuitError(`${node.name} is a ${operation.op}, which is no expression.`);
    }
  }

  /** The first operand sets the width. `numeric_std` extends the others by itself. */
  #sum(sum: Sum, { width, type }: Shape): Expression {
    const wired = wiredBitsOf(sum, width);
    const low = wired?.width ?? 0;
    const adder = { width: width - low, type };
    const terms = sum.carry
      ? [...sum.terms, { signal: sum.carry, shift: 0, negate: false }]
      : sum.terms;
    const addends = terms.map((term, index) => {
      const { signal, shift, negate } = term;
      const mayInline = term !== wired?.term;
      if (index > 0)
        return ` ${negate ? '-' : '+'} ${this.#narrowOperand(signal, adder, low - shift, mayInline)}`;
      return `${negate ? '0 - ' : ''}${primary(this.#number(signal, adder, low - shift, mayInline))}`;
    });
    const text = addends.join('');
    if (!wired) return { text, type, form: 'compound' };
    const wires = this.#bits(wired.term.signal, { width: low, type }, -wired.term.shift, false);
    return { text: `(${text}) & ${primary(wires)}`, type, form: 'untyped' };
  }

  /** An operand beside one of the full width: a plain integer, or a number without its extension. */
  #narrowOperand(node: Node, { width, type }: Shape, low: number, mayInline: boolean): string {
    const pieces = piecesOf(node, low, width);
    const top = at(pieces, -1);
    if (pieces.length === 1 && top.kind === 'constant') {
      const number = numberIn(top.value, width, type);
      if (fitsInteger(number)) return number < 0n ? `(${number})` : String(number);
    }
    const extension = extensionOf(pieces);
    // Beside a signed number, an unsigned one keeps a zero for its sign.
    const isImplied = extension === 'unsigned' || extension === type;
    const needed = isImplied ? width - top.width + Number(extension !== type) : width;
    return primary(this.#number(node, { width: needed, type }, low, mayInline));
  }

  /** Operands keep their own widths, so that synthesis sees the smallest multiplier. */
  #product(factors: readonly Node[], width: number): Expression {
    const type = numberType({ signed: factors.some(({ signed }) => signed) });
    const widths = factors.map((factor) =>
      Math.min(width, factor.width + Number(type === 'signed' && !factor.signed)),
    );
    const text = factors
      .map((factor, index) =>
        primary(this.#number(factor, { width: at(widths, index), type }, 0, false)),
      )
      .join(' * ');
    const productWidth = widths.reduce((sum, each) => sum + each);
    if (productWidth === width) return { text, type, form: 'compound' };
    const losesSign = type === 'signed' && productWidth > width;
    return {
      text: losesSign ? this.#helpers.call('low_bits', [text, width]) : `resize(${text}, ${width})`,
      type,
    };
  }

  #comparison(operator: '=' | '<', left: Node, right: Node): Expression {
    const format = formatOf(hull([rangeOf(left), rangeOf(right)]));
    const shape = { width: format.width, type: numberType(format) };
    const sides =
      operator === '=' && shape.width === 1
        ? [primary(this.#bits(left, BIT)), argument(this.#bits(right, BIT, 0, false))]
        : [primary(this.#number(left, shape)), this.#narrowOperand(right, shape, 0, true)];
    return { text: this.#helpers.call('flag', [sides.join(` ${operator} `)]), type: 'std_logic' };
  }

  /** A tree on the selector's bits maps onto wide multiplexers, which a chain of tests does not. */
  #choice(selector: Node, choices: readonly Node[], shape: Shape): Expression {
    const last = choices.length - 1;
    const mayInline = selector.width === 1;
    const among = (first: number, bits: number): Expression => {
      if (bits === 0 || first >= last)
        return this.#bits(at(choices, Math.min(first, last)), shape, 0, mayInline);
      const [low, high] = [among(first, bits - 1), among(first + 2 ** (bits - 1), bits - 1)];
      const operands = [this.#bits(selector, BIT, bits - 1, mayInline), high, low].map(argument);
      return { text: this.#helpers.call('pick', operands, low.type), type: low.type };
    };
    return among(0, selector.width);
  }

  #read(memory: Memory, address: Node, { width, type }: Shape): Expression {
    const word = `${memory.name}(${this.index(address, memory)})`;
    if (width === 1) return { text: word, type: 'std_logic' };
    const text = holdsIntegers(memory) ? `to_${numberType(memory)}(${word}, ${width})` : word;
    return converted({ text, type: numberType(memory) }, type);
  }
}

/** The type as which the lower pieces extend to the top one, if it is zeros or their sign. */
function extensionOf(pieces: readonly Piece[]): NumberType | undefined {
  const [top, below] = [at(pieces, -1), pieces.at(-2)];
  if (!below) return undefined;
  if (top.kind === 'constant')
    return BigInt.asUintN(top.width, top.value) === 0n ? 'unsigned' : undefined;
  const repeatsSign =
    top.kind === 'repeat' &&
    below.kind === 'bits' &&
    below.node === top.node &&
    below.low + below.width - 1 === top.low;
  return repeatsSign ? 'signed' : undefined;
}
