import { at, groupBy, isPlainShift, operandsOf, signedWidth } from '@tapwright/core';
import type { Circuit, Memory, Node, Resources, SumTerm, Target, WritePort } from '@tapwright/core';

/** A guess at what synthesis will make of a circuit. */
export type Prediction = Pick<Resources, 'luts' | 'dsps' | 'blockRams'>;

/** Larger memories go to block RAM. For a RAM, that depends on the inputs of a LUT. */
const MOST_TABLE_BITS_IN_LUTS = 8192;
const MOST_LUTS_AS_RAM = { wide: 72, narrow: 200 };
const BLOCK_RAM_BITS = 16_384;
const BLOCK_RAM_WIDTH = 36;
/** Narrower products stay in logic. */
const NARROWEST_DSP_PRODUCT = 9;

/**
 * Predicts resources from the IR in milliseconds, for any plugin's circuit. It is meant to rank
 * architectures, not to replace an estimate by Yosys.
 */
export function predictResources(circuit: Circuit, target: Target): Prediction {
  const predictor = new Predictor(circuit, target);
  const parts = [
    ...circuit.nodes.map((node) => predictor.node(node)),
    ...circuit.memories.map((memory) => predictor.memory(memory)),
  ];
  const total = (kind: keyof Prediction): number =>
    Math.round(parts.reduce((sum, part) => sum + (part[kind] ?? 0), 0));
  return { luts: total('luts'), dsps: total('dsps'), blockRams: total('blockRams') };
}

/** The node behind any slices. */
function origin(node: Node): Node {
  return node.operation.op === 'slice' ? origin(node.operation.source) : node;
}

/** The logic in front of a register, or the node itself. */
function beforeRegister(node: Node): Node {
  const { operation } = origin(node);
  return operation.op === 'register' ? origin(operation.next) : origin(node);
}

function isPowerOfTwo({ range: { min, max } }: Node): boolean {
  return min === max && isPlainShift(min);
}

class Predictor {
  readonly #target: Target;
  /** Logic that costs no LUTs of its own: it is inside a DSP block, or shares an adder's LUTs. */
  readonly #absorbed = new Set<Node>();
  readonly #reads: ReadonlyMap<Memory | undefined, Node[]>;

  constructor({ nodes }: Circuit, target: Target) {
    this.#target = target;
    this.#reads = groupBy(nodes, ({ operation }) =>
      operation.op === 'read' ? operation.memory : undefined,
    );
    for (const node of nodes) {
      if (target.dsp?.hasAdders) this.#absorbIntoDsp(node);
      const { operation } = node;
      if (operation.op === 'register' && this.#isClear(origin(operation.next))) {
        this.#absorbed.add(origin(operation.next));
      }
      if (operation.op !== 'sum' || target.subtractorTableInputs === 0) continue;
      for (const { signal, negate } of operation.terms)
        if (negate) this.#absorbIntoSubtractor(signal);
    }
  }

  node(node: Node): Partial<Prediction> {
    const { operation, width } = node;
    if (this.#absorbed.has(node)) return {};
    const { lutInputs } = this.#target;
    switch (operation.op) {
      case 'sum':
        return { luts: adderLuts(operation.terms, width) };
      case 'multiply':
        return this.#multiplier(node, operation.left, operation.right);
      case 'select':
        return {
          luts: width * Math.ceil((operation.choices.length - 1) / (lutInputs >= 6 ? 3 : 1)),
        };
      case 'equal':
      case 'less':
        return { luts: operation.left.width / (lutInputs - 2) };
      case 'and':
      case 'or':
      case 'xor':
        // Several single gates fit one LUT.
        return { luts: width > 1 ? width : 0.5 };
      default:
        return {};
    }
  }

  memory(memory: Memory): Partial<Prediction> {
    const { depth, width, storage } = memory;
    const { lutInputs, hasShiftRegisterLuts, hasLutRam } = this.#target;
    const ports = (this.#reads.get(memory) ?? []).filter(
      (read) => !this.#absorbed.has(read),
    ).length;
    if (storage.kind === 'shift-register') {
      return {
        luts:
          ports * width * (hasShiftRegisterLuts ? Math.ceil(depth / 32) : depth / (lutInputs - 2)),
      };
    }
    const abreast = Math.ceil(width / BLOCK_RAM_WIDTH);
    const inBlockRam = {
      blockRams: ports * Math.max(abreast, Math.ceil((depth * width) / BLOCK_RAM_BITS)),
    };
    if (storage.kind === 'ram') {
      const luts = this.#lutRam(memory, storage.writes);
      return hasLutRam && luts <= abreast * MOST_LUTS_AS_RAM[lutInputs >= 6 ? 'wide' : 'narrow']
        ? { luts: ports * luts }
        : inBlockRam;
    }
    if (depth * width > MOST_TABLE_BITS_IN_LUTS) return inBlockRam;
    // The columns of a tiny table are wires, or repeat each other.
    const columns = depth <= 2 ? 0 : Math.min(width, depth <= 4 ? 4 : Infinity);
    return { luts: ports * columns * Math.ceil(depth / 2 ** lutInputs) };
  }

  /** The LUTs of a RAM with one read port. A write port of its own takes some more. */
  #lutRam(memory: Memory, writes: readonly WritePort<Node>[]): number {
    const { lutInputs } = this.#target;
    const plain = memory.width * Math.ceil(memory.depth / 2 ** lutInputs);
    if (lutInputs < 6) return 1.5 * plain;
    const isSinglePort = (this.#reads.get(memory) ?? []).every((read) =>
      writes.every(({ address }) => operandsOf(read.operation).includes(address)),
    );
    // A six-input LUT holds two bits of 32 words.
    return plain * (isSinglePort ? 1 : 1.5) * (memory.depth <= 32 ? 0.5 : 1);
  }

  #multiplier(product: Node, left: Node, right: Node): Partial<Prediction> {
    if (isPowerOfTwo(left) || isPowerOfTwo(right)) return {};
    const dsps = this.#dspsFor(product);
    if (dsps > 0) return { dsps, luts: (dsps - 1) * product.width * 0.5 };
    const isConstant = [left, right].some(({ operation }) => operation.op === 'constant');
    return { luts: left.width * right.width * (isConstant ? 1 : 2.5) };
  }

  #dspsFor({ operation, width }: Node): number {
    const { dsp } = this.#target;
    if (!dsp || operation.op !== 'multiply' || width < NARROWEST_DSP_PRODUCT) return 0;
    const factors = [operation.left, operation.right];
    if (factors.some(isPowerOfTwo)) return 0;
    return factors
      .map(({ range }) => signedWidth([range.min, range.max]))
      .sort((a, b) => b - a)
      .reduce(
        (blocks, bits, port) =>
          blocks * Math.ceil((bits - 1) / (at(dsp.factorWidths, port) - 1) || 1),
        1,
      );
  }

  #absorbIntoDsp(node: Node): void {
    const { operation } = node;
    if (this.#dspsFor(node) === 1) {
      for (const factor of operandsOf(operation).map(beforeRegister)) {
        const adds =
          factor.operation.op === 'sum' && factor.operation.terms.every(({ negate }) => !negate);
        if (adds) this.#absorbed.add(factor);
      }
    }
    if (operation.op !== 'sum') return;
    const addends = operandsOf(operation);
    if (!addends.some((addend) => this.#dspsFor(beforeRegister(addend)) === 1)) return;
    this.#absorbed.add(node);
    for (const addend of addends.map(origin))
      if (addend.operation.op === 'select') this.#absorbed.add(addend);
  }

  #absorbIntoSubtractor(subtrahend: Node): void {
    const node = origin(subtrahend);
    const { operation } = node;
    if (operation.op === 'concat')
      for (const part of operation.parts) this.#absorbIntoSubtractor(part);
    const isSmallTable =
      operation.op === 'read' &&
      operation.memory.storage.kind === 'table' &&
      operation.memory.depth <= 2 ** this.#target.subtractorTableInputs;
    if (isSmallTable || operation.op === 'xor') this.#absorbed.add(node);
  }

  /** A choice of a constant in front of a register is the flip-flops' own reset. */
  #isClear({ operation }: Node): boolean {
    return (
      operation.op === 'select' &&
      operation.choices.some((choice) => choice.operation.op === 'constant')
    );
  }
}

/** A LUT for each bit from the second-lowest operand up. Bits below are wires, unless negated. */
function adderLuts(terms: readonly SumTerm<Node>[], width: number): number {
  const [lowest, second] = terms.toSorted((a, b) => a.shift - b.shift);
  if (!lowest || !second) return width / 2;
  // Too short for a carry chain, so each result bit takes a LUT.
  if (width <= 2) return width;
  const top = Math.min(width, Math.max(...terms.map(({ signal, shift }) => signal.width + shift)));
  const bits = Math.max(1, top - (lowest.negate ? lowest : second).shift);
  const hasConstant = terms.some(({ signal }) => signal.operation.op === 'constant');
  return bits * (2 * terms.length - 3) * (hasConstant ? 0.5 : 1);
}
