import { combineSigns, timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { planLine, wordLine } from '@tapwright/blocks/fir';
import type { Engine, Job, LinePlan } from '@tapwright/blocks/fir';
import { add, constant, subtract, wrap } from '@tapwright/core';
import type { Scope } from '@tapwright/core';
import { inputsRead, rowSite } from './datapath.js';
import type { Blueprint } from './datapath.js';
import { joinTerms, planeSums } from './planes.js';
import { preadd } from './preadders.js';
import { foldOffset } from './tables.js';

/** Every bit plane at once: words in, tables for each plane, and a tree over the shifted planes. */
export function parallelRows(blueprint: Blueprint): Engine {
  const line = planLine({ ...inputsRead(blueprint), spacing: blueprint.channels });
  return {
    clocks: 1,
    flushClocks: line.flushClocks,
    build: (scope, job) => buildRows(scope, job, line, blueprint),
  };
}

function buildRows(
  scope: Scope,
  job: Job,
  line: LinePlan,
  blueprint: Blueprint,
): (TimedTerm | undefined)[] {
  const { plan, options } = blueprint;
  const inputs = wordLine(scope, line, job.lanes, { shifts: job.taken, flushing: job.flushing });
  const operands = preadd(scope, inputs, job.page, blueprint, (_, operand, first, second) => {
    const value = operand.subtract ? subtract(first, second) : add(first, second);
    return options.preaddGrowth ? value : wrap(value, { ...plan.input, signed: value.signed });
  });

  return plan.rows.map((row, index) => {
    if (row.leaves.length === 0) return undefined;
    const site = rowSite(scope, blueprint, index);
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
}
