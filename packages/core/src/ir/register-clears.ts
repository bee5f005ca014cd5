import { at } from '../lists.js';
import { draftOf } from './draft.js';
import type { DraftSignal } from './draft.js';
import { and, constantValue } from './operators.js';
import type { Section, Signal } from './types.js';

/** Gives a value a name in a section. */
export type Naming = (section: Section, name: string, value: Signal) => Signal;

/**
 * A Xilinx flip-flop's reset overrides its enable. For `if (enable) q <= clear ? 0 : d`, Yosys
 * therefore ANDs the two, in a LUT of its own for every bit. This makes that one shared signal.
 */
export function shareRegisterClears(signals: readonly DraftSignal[], naming: Naming): void {
  const shared = new Map<Signal, Map<Signal, Signal>>();
  for (const signal of [...signals]) {
    const { operation, section } = signal;
    if (operation?.op !== 'register' || operation.initial !== undefined) continue;
    const { enable, next } = operation;
    const choice = next.name === undefined ? draftOf(next).operation : undefined;
    if (!enable || !section || choice?.op !== 'select' || choice.choices.length !== 2) continue;
    const [whenLow, whenHigh] = choice.choices.map(constantValue);
    if (whenHigh === undefined || whenLow !== undefined) continue;

    const { selector } = choice;
    const clears = shared.get(enable) ?? new Map<Signal, Signal>();
    const reset =
      clears.get(selector) ??
      naming(section, `clear_on_${selector.name ?? signal.name}`, and(enable, selector));
    shared.set(enable, clears.set(selector, reset));
    signal.operation = { ...operation, next: at(choice.choices, 0), reset, initial: whenHigh };
  }
}
