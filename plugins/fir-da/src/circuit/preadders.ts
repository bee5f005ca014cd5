import type { Operand, Taps } from '@tapwright/blocks/fir';
import { PipelineStage } from '@tapwright/blocks/pipeline';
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
  const before = new PipelineStage(section, INPUT_STAGE);
  const after = register ? before.next : before;
  const words = new Map(
    plan.operands.map((operand) => {
      const { name, first, second } = operand;
      if (second === undefined) return [name, before.carry(name, inputs(first))(after)];
      const value = combine(section, operand, inputs(first), inputs(second));
      return [name, register ? section.register(name, value) : section.wire(name, value)];
    }),
  );
  return {
    stage: after.index,
    page: before.carry('page', page)(after),
    wordOf: ({ name }) => words.get(name) as Signal,
  };
}
