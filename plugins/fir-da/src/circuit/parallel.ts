import { combineSigns, delayChain, sampleHistory, timedTerm } from '@tapwright/blocks';
import { add, at, constant, subtract, wrap } from '@tapwright/core';
import type { Signal } from '@tapwright/core';
import { inputsUsed, rowSite } from './datapath.js';
import type { BuildProducts } from './datapath.js';
import { joinTerms, planeSums } from './planes.js';
import { preadd } from './preadders.js';
import { foldOffset } from './tables.js';

/** Every bit plane at once: words in, tables for each plane, and a tree over the shifted planes. */
export const parallelProducts: BuildProducts = (scope, input, blueprint) => {
  const { plan, options, source } = blueprint;

  let inputs: Signal[];
  if (source === 'delay-line') {
    const line = scope.section('Delay line').when('shift', input.valid);
    inputs = sampleHistory(line, 'x', at(input.lanes, 0), inputsUsed(plan));
  } else {
    const registers = scope.section('Input registers');
    inputs = input.lanes.map((lane, index) => registers.register(`x${index}`, lane));
  }

  const operands = preadd(scope, inputs, blueprint, (_, operand, first, second) => {
    const value = operand.subtract ? subtract(first, second) : add(first, second);
    return options.preaddGrowth ? value : wrap(value, { ...plan.input, signed: value.signed });
  });

  const rows = plan.rows.map((row, index) => {
    if (row.leaves.length === 0) return undefined;
    const site = rowSite(scope, plan, index);
    const { width, signed } = row.format;
    const terms = planeSums(site, row, operands, width, options).map((term, plane) => ({
      ...term,
      shift: term.shift + plane,
      negate: combineSigns(term.negate, signed && plane === width - 1),
    }));
    if (options.coding === 'obc') terms.push(timedTerm(constant(foldOffset(row, width))));
    const note = `Plane b weighs 2^b.${signed ? ' The sign plane is subtracted.' : ''}`;
    const tree = site.scope.section(site.title('Sum of the planes'), { note });
    return joinTerms(tree, 'total', terms, options);
  });

  const control = scope.section('Valid pipeline', { role: 'control' });
  return { rows, validAt: delayChain(control, 'valid', input.valid, { reset: 0n }) };
};
