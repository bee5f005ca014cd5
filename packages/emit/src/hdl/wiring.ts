import { at } from '@tapwright/core';
import type { Memory, Node, Operation, SumTerm } from '@tapwright/core';

/** A run of bits in a concatenation. */
export type Piece =
  | { readonly kind: 'constant'; readonly value: bigint; readonly width: number }
  | { readonly kind: 'bits'; readonly node: Node; readonly low: number; readonly width: number }
  /** One bit, `width` times over. */
  | { readonly kind: 'repeat'; readonly node: Node; readonly low: number; readonly width: number };

/** Unnamed slices and concatenations are written as selections of the signals behind them. */
export function isWiring({ anonymous, operation }: Node): boolean {
  return anonymous && (operation.op === 'slice' || operation.op === 'concat');
}

/** `width` bits of a node from bit `low` up, the lowest piece first. They may lie outside it. */
export function piecesOf(node: Node, low: number, width: number): Piece[] {
  return merged(resolve(node, low, width));
}

function resolve(node: Node, low: number, width: number): Piece[] {
  const { operation } = node;
  if (width <= 0) return [];
  if (operation.op === 'constant') {
    return [{ kind: 'constant', value: operation.value >> BigInt(low), width }];
  }
  if (low < 0) {
    const zeros = Math.min(-low, width);
    return [{ kind: 'constant', value: 0n, width: zeros }, ...resolve(node, 0, width - zeros)];
  }
  if (low + width > node.width) {
    const inside = Math.max(0, node.width - low);
    return [...resolve(node, low, inside), extension(node, width - inside)];
  }
  if (node.anonymous && operation.op === 'slice') {
    return resolve(operation.source, low + operation.offset, width);
  }
  if (node.anonymous && operation.op === 'concat') return partPieces(operation.parts, low, width);
  return [{ kind: 'bits', node, low, width }];
}

/** The pieces for a window on a concatenation. */
function partPieces(parts: readonly Node[], low: number, width: number): Piece[] {
  let start = 0;
  return parts.flatMap((part) => {
    const from = Math.max(low, start) - start;
    const to = Math.min(low + width - start, part.width);
    start += part.width;
    return resolve(part, from, to - from);
  });
}

function extension(node: Node, width: number): Piece {
  if (!node.signed) return { kind: 'constant', value: 0n, width };
  const sign = at(resolve(node, node.width - 1, 1), 0);
  if (sign.kind === 'constant') return { kind: 'constant', value: -(sign.value & 1n), width };
  return { ...sign, kind: 'repeat', width };
}

function merged(pieces: readonly Piece[]): Piece[] {
  const result: Piece[] = [];
  for (const piece of pieces) {
    const lower = result.at(-1);
    const joined = lower && join(lower, piece);
    if (joined) result[result.length - 1] = joined;
    else result.push(piece);
  }
  return result;
}

function join(lower: Piece, upper: Piece): Piece | undefined {
  const width = lower.width + upper.width;
  if (lower.kind === 'constant' && upper.kind === 'constant') {
    const value = (upper.value << BigInt(lower.width)) | BigInt.asUintN(lower.width, lower.value);
    return { kind: 'constant', value, width };
  }
  if (lower.kind === 'constant' || upper.kind === 'constant') return undefined;
  if (lower.node !== upper.node) return undefined;
  const isExtendedBit = upper.kind === 'repeat' && lower.width === 1 && lower.low === upper.low;
  if (isExtendedBit) return { ...upper, width };
  if (lower.kind !== upper.kind) return undefined;
  const continuesAt = lower.kind === 'bits' ? lower.low + lower.width : lower.low;
  return upper.low === continuesAt ? { ...lower, width } : undefined;
}

export type Sum = Extract<Operation<Node, Memory>, { op: 'sum' }>;

/** The low bits of a sum that only one operand has, if there are any. They need no adder. */
export function wiredBitsOf(
  { terms, carry }: Sum,
  width: number,
): { readonly term: SumTerm<Node>; readonly width: number } | undefined {
  const [lowest, second] = terms.toSorted((a, b) => a.shift - b.shift);
  if (!lowest || !second || lowest.negate || carry) return undefined;
  const isWired = second.shift > lowest.shift && second.shift < width;
  return isWired ? { term: lowest, width: second.shift } : undefined;
}
