import { Adders, combineSigns, timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import type { Operand } from '@tapwright/blocks/fir';
import { at, plural } from '@tapwright/core';
import { delayLayer } from './delay-layer.js';
import type { DelayLayer, DelayTap } from './delay-layer.js';
import { addUp } from './multipliers.js';
import type { Placement } from './placement.js';
import { chainRead, treeRead } from './schedule.js';
import type { Filter, Workshop } from './workshop.js';

const weightsOf = (operands: readonly Operand[]): bigint[] => operands.map(({ weight }) => weight);

/** What goes into the delay of each operand: the sample, or its product. */
function delayInputs(
  workshop: Workshop,
  operands: readonly Operand[],
  placement: Placement,
): TimedTerm[] {
  const { scope, frames, multipliers } = workshop;
  const sample = timedTerm(frames.sample);
  if (placement === 'pre') return operands.map(() => sample);
  return multipliers.products(
    scope.section('Multipliers').enabledLike(frames.perSample),
    sample,
    weightsOf(operands),
  );
}

/** A delay for each operand, which serves the reads that `turnsOf` gives it. */
function layerFor(
  workshop: Workshop,
  operands: readonly Operand[],
  placement: Placement,
  turnsOf: (operand: Operand) => DelayTap['turns'],
): DelayLayer {
  const inputs = delayInputs(workshop, operands, placement);
  return delayLayer(
    workshop,
    operands.map((operand, index) => ({ input: at(inputs, index), turns: turnsOf(operand) })),
  );
}

/** The tree behind a layer, with the multipliers if they have not come before it. */
function treeSum(
  workshop: Workshop,
  layer: DelayLayer,
  operands: readonly Operand[],
  placement: Placement,
): TimedTerm {
  const { scope, multipliers } = workshop;
  if (placement === 'post') return addUp(scope.section('Adder tree'), 'total', layer.operands);
  return multipliers.weightedSum(
    scope.section('Multipliers and adder tree'),
    layer.operands,
    weightsOf(operands),
  );
}

/** A sum over the delays of a layer. By default, it has a multiplier for each operand. */
function filterOn(
  { depths, fillSteps, operands }: DelayLayer,
  placement: Placement,
  total: TimedTerm,
  { multipliers = operands.length, adders = operands.length - 1 } = {},
): Filter {
  const where = placement === 'pre' ? 'before' : 'after';
  const value = `${depths.length}, up to ${plural(Math.max(...depths), 'word')} deep, ${where} the multipliers`;
  return { total, fillSteps, counts: { multipliers, adders }, facts: [{ label: 'Delays', value }] };
}

/** A delay for each tap, all read in one cycle. */
export function srlTree(
  workshop: Workshop,
  operands: readonly Operand[],
  placement: Placement,
): Filter {
  const layer = layerFor(workshop, operands, placement, ({ first }) => [
    treeRead(workshop.spec, first),
  ]);
  return filterOn(layer, placement, treeSum(workshop, layer, operands, placement));
}

/** A delay for each tap, each read a cycle after the last. Terms that come one by one form a chain. */
export function srlChain(
  workshop: Workshop,
  operands: readonly Operand[],
  placement: Placement,
): Filter {
  const { scope, spec } = workshop;
  const layer = layerFor(workshop, operands, placement, ({ first }) => [chainRead(spec, first)]);
  const terms =
    placement === 'post' ? layer.operands : ownProducts(workshop, layer.operands, operands);
  return filterOn(layer, placement, addUp(scope.section('Adder chain'), 'total', terms));
}

/** A multiplier for each tap. All take as long as the slowest, which keeps their order in the chain. */
function ownProducts(
  { scope, multipliers }: Workshop,
  inputs: readonly TimedTerm[],
  operands: readonly Operand[],
): TimedTerm[] {
  const section = scope.section('Multipliers');
  const products = operands.map(({ first, weight }, index) =>
    at(multipliers.products(section.prefixed(`tap${first}`), at(inputs, index), [weight]), 0),
  );
  const slowest = Math.max(...products.map(({ stage }, index) => stage - at(inputs, index).stage));
  const waiting = new Adders(section, 'full');
  return products.map((product, index) =>
    waiting.delay(product, at(inputs, index).stage + slowest),
  );
}

/** Joins the sum over the older half of the taps, and the sum over their mirror images. */
function joinHalves(
  { scope }: Workshop,
  older: TimedTerm,
  newer: TimedTerm,
  pairs: readonly Operand[],
): TimedTerm {
  const isDifference = pairs.some(({ subtract }) => subtract);
  // The weights are those of the newer taps, so it is the older half that an antisymmetric filter negates.
  return addUp(scope.section('Final adder'), 'total', [
    { ...older, negate: combineSigns(older.negate, isDifference) },
    newer,
  ]);
}

const olderTap = ({ first, second }: Operand): number => second ?? first;

/** One product for each mirrored pair, which feeds a delay in each of two layers, each with a tree. */
export function symDual(workshop: Workshop, pairs: readonly Operand[]): Filter {
  const { scope, spec } = workshop;
  const products = delayInputs(workshop, pairs, 'post');
  const older = pairs.map((pair, index): DelayTap => ({
    input: at(products, index),
    turns: [treeRead(spec, olderTap(pair))],
  }));
  const newer = pairs.flatMap(({ first, second }, index): DelayTap[] =>
    second === undefined ? [] : [{ input: at(products, index), turns: [treeRead(spec, first)] }],
  );
  const layer = delayLayer(workshop, [...older, ...newer]);
  const olderSum = addUp(
    scope.section('Tree for the older half'),
    'older',
    layer.operands.slice(0, older.length),
  );
  const newerSum = addUp(
    scope.section('Tree for the newer half'),
    'newer',
    layer.operands.slice(older.length),
  );
  const total = joinHalves(workshop, olderSum, newerSum, pairs);
  return filterOn(layer, 'post', total, { multipliers: pairs.length });
}

/** One layer and one tree, which take the two halves in turn. A sink holds the first for a step. */
export function symShared(
  workshop: Workshop,
  pairs: readonly Operand[],
  placement: Placement,
): Filter {
  const { scope, spec } = workshop;
  const layer = layerFor(workshop, pairs, placement, (pair) => [
    treeRead(spec, olderTap(pair)),
    pair.second === undefined ? undefined : treeRead(spec, pair.first),
  ]);
  const half = treeSum(workshop, layer, pairs, placement);
  // A step later, the tree shows the second half.
  const newer = { ...half, stage: half.stage + 1 };
  const older = { ...newer, signal: scope.section('Sink').register('sink', half.signal) };
  const total = joinHalves(workshop, older, newer, pairs);
  return filterOn(layer, placement, total, { adders: pairs.length });
}
