import type { Operand, Taps } from '@tapwright/blocks/fir';
import { delayChain } from '@tapwright/blocks/storage';
import type { Scope, Signal } from '@tapwright/core';
import { adderPipelining } from '../options.js';
import { preadderCount } from '../plan/plan.js';
import { INPUT_STAGE } from './datapath.js';
import type { Blueprint } from './datapath.js';
import type { OperandWords } from './planes.js';

/** Adds or subtracts the words, or the digits, of a mirrored pair. */
export type Preadder = (scope: Scope, operand: Operand, first: Signal, second: Signal) => Signal;

/** The operands from the inputs. Those without a partner only keep in step with the others. */
export function preadd(
  scope: Scope,
  inputs: Taps,
  page: Signal,
  { plan, options }: Blueprint,
  combine: Preadder,
): OperandWords {
  const section = scope.section('Pre-adders');
  const register = preadderCount(plan) > 0 && adderPipelining(options) !== 'none';
  const words = new Map(
    plan.operands.map((operand) => {
      const { name, first, second } = operand;
      const input = inputs(first);
      if (second === undefined)
        return [name, register ? section.register(`${name}_d1`, input) : input];
      const value = combine(section, operand, input, inputs(second));
      return [name, register ? section.register(name, value) : section.wire(name, value)];
    }),
  );
  return {
    stage: INPUT_STAGE + Number(register),
    page: delayChain(section, 'page', page)(Number(register)),
    wordOf: ({ name }) => words.get(name) as Signal,
  };
}
