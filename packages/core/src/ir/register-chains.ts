import { contains } from '../range.js';
import { draftOf } from './draft.js';
import type { DraftOperation, DraftSignal } from './draft.js';
import { operandsOf } from './operands.js';
import { constantValue } from './operators.js';
import type { Signal } from './types.js';

const LONGEST_SAFE_CHAIN = 2;

/** The operands of which some bit may reach the result as a plain wire, once synthesis is done. */
function mayPassThrough(operation: DraftOperation): Signal[] {
  if (operation.op === 'multiply') return [];
  if (operation.op !== 'select') return operandsOf(operation);
  const isFixed = operation.choices.every((choice) => constantValue(choice) !== undefined);
  return isFixed ? [operation.selector] : [];
}

/**
 * Yosys packs three or more flip-flops in a row into a Xilinx shift-register LUT, and many releases,
 * 0.55 among them, lose the clock enable on the way. A reset keeps a flip-flop out of such a row and
 * costs nothing there, so this gives one to each register that could be the third. One with an
 * initial value is meant to ignore resets, and only gets one that `isNeverHigh`.
 */
export function breakRegisterChains(
  signals: readonly DraftSignal[],
  reset: Signal,
  isNeverHigh = false,
): void {
  const lengths = new Map<Signal, number>();
  const chainBefore = (signal: Signal): number => {
    const { operation } = draftOf(signal);
    if (!operation) return 0;
    if (operation.op === 'register') {
      // A register that has not been seen yet closes a loop, which can be any length.
      return operation.reset || !operation.enable ? 0 : (lengths.get(signal) ?? LONGEST_SAFE_CHAIN);
    }
    let length = lengths.get(signal);
    if (length === undefined) {
      lengths.set(signal, 0);
      length = mayPassThrough(operation).reduce(
        (most, each) => Math.max(most, chainBefore(each)),
        0,
      );
      lengths.set(signal, length);
    }
    return length;
  };

  for (const signal of signals) {
    const { operation, range } = signal;
    if (operation?.op !== 'register' || operation.reset || !operation.enable) continue;
    const length = chainBefore(operation.next) + 1;
    lengths.set(signal, length);
    if (length <= LONGEST_SAFE_CHAIN || (operation.initial !== undefined && !isNeverHigh)) continue;
    const { initial = contains(range, 0n) ? 0n : range.min } = operation;
    signal.operation = { ...operation, reset, initial };
  }
}
