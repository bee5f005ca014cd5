import { timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { preadded } from '@tapwright/blocks/fir';
import type { Operand } from '@tapwright/blocks/fir';
import { delayChain } from '@tapwright/blocks/storage';
import { at, select } from '@tapwright/core';
import { zeroedBy } from './delay-layer.js';
import { Edges } from './edges.js';
import { distinctSkews, skewsOf, treeRead } from './schedule.js';
import type { Filter, Workshop } from './workshop.js';

/**
 * The baseline: one window of registers, and for each tap a multiplexer over the places in it that
 * the tap ever needs. Mirrored pairs among the operands get a pre-adder.
 */
export function router(
  { scope, frames, spec, multipliers }: Workshop,
  operands: readonly Operand[],
): Filter {
  const taps = operands.flatMap(({ first, second }) =>
    second === undefined ? [first] : [first, second],
  );
  const reads = taps.map((tap) => treeRead(spec, tap));
  const control = scope.section('Selects', { role: 'control' });
  // Selects are registered, so they are prepared a cycle before the read.
  const edges = new Edges(control, frames, spec, reads, -1);
  const window = delayChain(scope.section('Window'), 'x', frames.sample);

  const multiplexers = scope.section('Multiplexers');
  const places = reads.map((read) => distinctSkews(skewsOf(spec, read)));
  const routed = new Map(
    reads.map((read, index): [number, TimedTerm] => {
      const name = `tap${read.tap}`;
      const skews = at(places, index);
      const choice = edges.lookUp(control, `${name}_selects`, read, (skew) =>
        skew === undefined ? 0 : skews.indexOf(skew),
      );
      const word = select(control.register(`${name}_select`, choice), skews.map(window));
      const isZero = edges.lookUp(control, `${name}_zeros`, read, (skew) =>
        Number(skew === undefined),
      );
      const signal = multiplexers.register(
        `${name}_operand`,
        zeroedBy(control, `${name}_is_zero`, isZero, word),
      );
      return [read.tap, timedTerm(signal, { stage: read.lead + 1 })];
    }),
  );

  const tapOf = (tap: number): TimedTerm => routed.get(tap) as TimedTerm;
  const inputs = preadded(scope, operands, tapOf, 'full');
  const section = scope.section('Multipliers and adder tree');
  const sizes = places.map(({ length }) => length).filter((size) => size > 1);
  return {
    total: multipliers.weightedSum(
      section,
      inputs,
      operands.map(({ weight }) => weight),
    ),
    fillSteps: Math.max(...places.flat()),
    counts: { multipliers: operands.length, adders: taps.length - 1 },
    facts: [
      { label: 'Multiplexers', value: `${sizes.length}, of up to ${Math.max(0, ...sizes)} inputs` },
    ],
  };
}
