import { Tables } from '@tapwright/blocks/storage';
import { at, bits, select, shiftRight, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { placeOf } from './slicing.js';
import type { Slicing } from './slicing.js';

/** The digit of an operand's coefficient that one slice of modules needs on the present step. */
export type CoefficientDigit = (operand: number, slice: number) => Signal;

/** Coefficients that are known beforehand, so that they can go into tables. */
export interface FixedCoefficients {
  /** The step and the set, which may be constants. */
  readonly selectors: readonly [step: Signal, set: Signal];
  digit(operand: number, slice: number, step: bigint, set: bigint): bigint;
}

function isTopDigit({ lanes, steps }: Slicing, slice: number, step: number): boolean {
  return slice === lanes - 1 && step === steps - 1;
}

/** The top digit keeps the sign. Values that the selectors never take give zero. */
export function fixedCoefficients(
  sets: readonly (readonly bigint[])[],
  slicing: Slicing,
  selectors: FixedCoefficients['selectors'],
): FixedCoefficients {
  return {
    selectors,
    digit(operand, slice, step, set) {
      const coefficient = sets[Number(set)]?.[operand];
      if (coefficient === undefined || step >= slicing.steps) return 0n;
      const upper = coefficient >> BigInt(placeOf(slicing, slice, Number(step)));
      return isTopDigit(slicing, slice, Number(step))
        ? upper
        : BigInt.asUintN(slicing.digitBits, upper);
    },
  };
}

/** A digit of a coefficient that is only known at run time. */
export function digitOfWord(word: Signal, slicing: Slicing, slice: number, step: number): Signal {
  const place = placeOf(slicing, slice, step);
  return isTopDigit(slicing, slice, step)
    ? shiftRight(word, place)
    : bits(word, place, slicing.digitBits);
}

function namedOnce(
  scope: Scope,
  slicing: Slicing,
  make: (name: string, operand: number, slice: number) => Signal,
): CoefficientDigit {
  const made = new Map<string, Signal>();
  return (operand, slice) => {
    const name = `h${operand}_${slicing.lanes > 1 ? `slice${slice}` : 'now'}`;
    const digit = made.get(name) ?? scope.named(name, make(name, operand, slice));
    made.set(name, digit);
    return digit;
  };
}

export function storedDigits(
  scope: Scope,
  fixed: FixedCoefficients,
  slicing: Slicing,
): CoefficientDigit {
  const tables = new Tables(scope);
  return namedOnce(scope, slicing, (name, operand, slice) =>
    tables.read(`${name}_table`, fixed.selectors, (step, set) =>
      fixed.digit(operand, slice, step, set),
    ),
  );
}

export function registeredDigits(
  scope: Scope,
  words: readonly Signal[],
  slicing: Slicing,
  step: Signal,
): CoefficientDigit {
  return namedOnce(scope, slicing, (_, operand, slice) =>
    select(
      step,
      times(slicing.steps, (each) => digitOfWord(at(words, operand), slicing, slice, each)),
    ),
  );
}
