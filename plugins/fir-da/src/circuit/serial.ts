import { combineSigns, lsbFirst, msbFirst } from '@tapwright/blocks/arithmetic';
import type { Accumulator, TimedTerm } from '@tapwright/blocks/arithmetic';
import type { Sequencer } from '@tapwright/blocks/control';
import { digitLine, planDigitLine } from '@tapwright/blocks/fir';
import type { DigitLinePlan, Engine, Job } from '@tapwright/blocks/fir';
import { bit, bits, constant, mux, not, sum, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { DaOptions } from '../options.js';
import { carrySave } from './carry-save.js';
import { INPUT_STAGE, inputsRead, rowSite } from './datapath.js';
import type { Blueprint } from './datapath.js';
import { joinTerms, planeSums } from './planes.js';
import { preadd } from './preadders.js';
import type { Preadder } from './preadders.js';
import { foldOffset } from './tables.js';

/** A few bit planes on each clock: shift registers, tables, a tree and a scaling accumulator. */
export function serialRows(blueprint: Blueprint): Engine {
  const { plan, options, channels } = blueprint;
  const { planes, clocks, input } = plan;
  const repeatsLast = planes === 1 && input.signed && clocks > input.width;
  const digits = {
    digitBits: planes,
    digits: clocks - Number(repeatsLast),
    order: options.order,
    repeatsLast,
  };
  const line = planDigitLine(digits, { ...inputsRead(blueprint), channels });
  return {
    clocks,
    flushClocks: line.flushClocks,
    build: (scope, job) => buildRows(scope, job, line, blueprint),
  };
}

function buildRows(
  scope: Scope,
  job: Job,
  line: DigitLinePlan,
  blueprint: Blueprint,
): (TimedTerm | undefined)[] {
  const { plan, options } = blueprint;
  const { planes, clocks } = plan;
  const steps = job.steps as Sequencer;
  const digits = digitLine(scope, line, job, steps);
  const operands = preadd(
    scope,
    digits,
    job.page,
    blueprint,
    serialPreadder(steps.restart(INPUT_STAGE)),
  );
  const topDigit = options.order === 'lsb' ? steps.last : steps.first;

  return plan.rows.map((row, index) => {
    if (row.leaves.length === 0) return undefined;
    const site = rowSite(scope, blueprint, index);
    const terms = planeSums(site, row, operands, planes, options).map((term, plane) => {
      const isSignPlane = row.format.signed && plane === planes - 1 && topDigit(term.stage);
      return { ...term, shift: term.shift + plane, negate: combineSigns(term.negate, isSignPlane) };
    });
    const tree = site.scope.section(site.title('Sum of the planes'));
    const { signal, negate, shift, stage } = joinTerms(tree, 'digit_sum', terms, options);

    const offset = options.coding === 'obc' ? foldOffset(row, planes * clocks) : 0n;
    const total = accumulatorFor(options)(site.scope.section(site.title('Accumulator')), {
      addend: { signal, negate },
      planes,
      clocks,
      offset: offset >> BigInt(shift),
      restart: steps.restart(stage),
    });
    return { ...total, shift, stage: stage + total.stage + clocks - 1 };
  });
}

function accumulatorFor({ accumulator, order, carryBits }: DaOptions): Accumulator {
  if (accumulator === 'carry-save') return (scope, job) => carrySave(scope, job, carryBits);
  return order === 'lsb' ? lsbFirst : msbFirst;
}

/** Adds a digit on each clock, with a flip-flop for the carry. It subtracts as `a + ~b + 1`. */
function serialPreadder(restart: Signal): Preadder {
  return (scope, { name, subtract }, first, second) => {
    const carry = scope.declareRegister(`${name}_carry`, unsigned(1));
    const total = scope.wire(`${name}_sum`, sum([first, subtract ? not(second) : second], carry));
    carry.drive(mux(restart, constant(subtract ? 1 : 0), bit(total, first.width)));
    return bits(total, 0, first.width);
  };
}
