import { combineSigns, flushTimer, sequencer } from '@tapwright/blocks';
import { bit, bits, constant, mux, not, sum, unsigned } from '@tapwright/core';
import type { Signal } from '@tapwright/core';
import type { DaOptions } from '../options.js';
import { lsbFirst, msbFirst } from './accumulators.js';
import type { Accumulator } from './accumulators.js';
import { carrySave } from './carry-save.js';
import { INPUT_STAGE, rowSite } from './datapath.js';
import type { BuildProducts } from './datapath.js';
import { joinTerms, planeSums } from './planes.js';
import { preadd } from './preadders.js';
import type { Preadder } from './preadders.js';
import { serialInputs, serialStorage } from './serial-inputs.js';
import { foldOffset } from './tables.js';

/** A few bit planes on each clock: shift registers, tables, a tree and a scaling accumulator. */
export const serialProducts: BuildProducts = (scope, input, blueprint) => {
  const { plan, options } = blueprint;
  const { planes, clocks } = plan;
  const { flushClocks } = serialStorage(blueprint);

  const control = scope.section('Sequencer', {
    role: 'control',
    note: `Each sample takes ${clocks} steps. A flag named _dN is N clocks late, like the data.`,
  });
  const flushing = flushClocks > 0 ? flushTimer(control, flushClocks) : constant(0);
  const steps = sequencer(control, input.valid, clocks, flushing);
  const digits = serialInputs(scope, input.lanes, steps, flushing, blueprint);
  const operands = preadd(scope, digits, blueprint, serialPreadder(steps.restart(INPUT_STAGE)));
  const topDigit = options.order === 'lsb' ? steps.last : steps.first;

  const rows = plan.rows.map((row, index) => {
    if (row.leaves.length === 0) return undefined;
    const site = rowSite(scope, plan, index);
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
      chunk: options.chunk,
    });
    return { ...total, shift, stage: stage + total.stage + clocks - 1 };
  });

  const validAt = (stage: number): Signal => steps.last(stage - (clocks - 1));
  return { rows, validAt, ready: steps.ready, sparseOutput: true, flushClocks };
};

function accumulatorFor({ accumulator, order }: DaOptions): Accumulator {
  if (accumulator === 'carry-save') return carrySave;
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
