import { streamCore } from '@tapwright/blocks/stream';
import { at, groupBy, listed, plural, rangeOf, sumOf } from '@tapwright/core';
import type { Design, Fact, Listing, Request, Size } from '@tapwright/core';
import { dualTreeModel, dualTreeStreams, planDualTree } from '@tapwright/kernels/dtcwt';
import type { DualTreePlan, DualTreeSpec } from '@tapwright/kernels/dtcwt';
import { forwardFrame } from './frame/forward.js';
import { inverseFrame } from './frame/inverse.js';
import { paceLevels } from './frame/pace.js';
import type { PacedLevel } from './frame/pace.js';
import type { FilterStage } from './stages/stage.js';

/** A leak counts if a flat input at full scale then gives details of a whole step. */
function warnOfLeaks({ leaks, sample, precision }: DualTreePlan, warn: Request['warn']): void {
  const { min, max } = rangeOf(sample);
  const level = leaks.findIndex((leak) => leak * Math.max(-Number(min), Number(max)) >= 1);
  if (level < 0) return;
  warn(
    `The high band of level ${level + 1} passes DC with a gain of ${at(leaks, level).toPrecision(3)}, so flat areas give details. ` +
      `Use exact constants, with a --coeff-frac above ${precision.coeffFrac}.`,
  );
}

function describeCopies(levels: readonly PacedLevel[]): Fact {
  const value = [...groupBy(levels, ({ bank }) => bank).values()].map((own, index) => {
    const { passes, course } = at(own, 0);
    const copies = sumOf(passes, (pass) => pass.copies.length);
    return `${copies} for ${index === 0 ? 'level 1' : 'each deeper level'}, which reads a block ${course.period === 1 ? 'on every clock' : `every ${course.period} clocks`}`;
  });
  return { label: 'Stages', value: value.join('; ') };
}

function listNetworks({ levels, precision }: DualTreePlan): Listing[] {
  return [...groupBy(levels, ({ bank }) => bank)].map(([bank, own]) => {
    const { inputs, nodes, outputs } = at(own, 0).network;
    const nameOf = ({ from, delay }: { from: number; delay: number }): string =>
      `${from < inputs ? `x${from}` : `s${from - inputs}`}[${delay > 0 ? `n-${delay}` : 'n'}]`;
    return {
      title: `Sums of ${bank.name}, on blocks of ${plural(inputs, 'word')} x`,
      headings: ['Signal', `Times 2^${precision.coeffFrac}`],
      rows: [
        ...nodes.map((terms, node) => [
          `s${node}`,
          terms
            .map((term) => `${term.value} ${nameOf(term)}`)
            .join(' + ')
            .replaceAll('+ -', '- '),
        ]),
        ['Results', `(not scaled) ${listed(outputs.map(nameOf), 'and')}`],
      ],
    };
  });
}

/** Puts a filter stage into the frame of any of the kernels. */
export function withStage<Options extends object>(
  stageOf: (options: Options) => FilterStage,
): (request: Request<DualTreeSpec, Options>) => Design {
  return (request) => {
    const stage = stageOf(request.options);
    const plan = planDualTree(request.spec, stage);
    warnOfLeaks(plan, request.warn);
    const frame = { plan, stage, ...paceLevels(request, plan, stage) };
    const streams = dualTreeStreams(plan);
    const core = streamCore({ ...request, streams }, (scope, input) => ({
      ...(plan.isInverse
        ? inverseFrame(scope, input, frame)
        : forwardFrame(scope, input, frame, streams.input.size as Size)),
      counts: stage.hasMultipliers ? {} : { multipliers: 0 },
    }));
    return {
      ...core,
      model: (input) => dualTreeModel(plan, input),
      facts: [
        { label: 'Form', value: stage.form },
        ...(stage.facts?.(plan.levels) ?? []),
        describeCopies(frame.levels),
        ...plan.facts,
      ],
      listings: listNetworks(plan),
    };
  };
}
