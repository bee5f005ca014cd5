import { sequencer } from '@tapwright/blocks/control';
import type { Operand } from '@tapwright/blocks/fir';
import { AddressableDelays, flushTimer } from '@tapwright/blocks/storage';
import type { Sample, SingleResult } from '@tapwright/blocks/stream';
import {
  add,
  addRanges,
  constant,
  hull,
  multiply,
  mux,
  narrow,
  or,
  plural,
  scaleRange,
  times,
} from '@tapwright/core';
import type { Range, Scope, Signal, Target } from '@tapwright/core';
import type { Packing } from './packing.js';
import { foldOperands } from './schedule.js';
import type { Window } from './schedule.js';
import { STAGE, Timing } from './timing.js';

/** From this many steps on, feeds can wait for the register behind a delay, as block RAM needs. */
const STEPS_FOR_LATE_FEEDS = 6;

export interface Folding {
  readonly operands: readonly Operand[];
  readonly mostClocks: number;
  readonly target: Target;
  readonly packing: Packing;
}

/** The systolic chain with several operands to a cell: each accumulates them, one on every clock. */
export function foldedFilter(scope: Scope, sample: Sample, folding: Folding): SingleResult {
  const { operands, mostClocks, target, packing } = folding;
  const feedStage = (steps: number): number =>
    steps >= STEPS_FOR_LATE_FEEDS ? STAGE.sample : STAGE.read;
  const { clocks, cells, windows } = foldOperands(
    operands,
    mostClocks,
    (steps) => feedStage(steps) - STAGE.step,
  );
  const flushClocks = Math.max(...windows.map(({ depth }) => depth));

  const control = scope.section('Sequencer', {
    role: 'control',
    note: `Each sample takes ${clocks} steps. A flag named _dN is N clocks late, like the data.`,
  });
  const flushing = flushTimer(control, flushClocks);
  const steps = sequencer(control, sample.valid, clocks, flushing);
  const timing = new Timing(control, steps);
  const accumulating = control.when('accumulate', steps.busy(STAGE.product));

  const storage = scope.section('Sample storage', {
    note: 'The delays have no reset, so zeros are shifted in. Each feed register holds a sample on its way to the next delay.',
  });
  const input = storage.when('load', steps.taken).register('x', sample.value, { reset: 0n });
  const shifting = storage.when('shift', or(steps.first(STAGE.step), flushing));
  const delays = new AddressableDelays(shifting, target);
  const reads = new Map<Window, { word: Signal; sample: Signal }>();
  for (const window of windows) {
    const { name, feed, ages, newest, depth } = window;
    let source = input;
    if (feed) {
      const stage = feedStage(clocks);
      const { word, sample: registered } = reads.get(feed.from) as { word: Signal; sample: Signal };
      const capturing = storage.enabledLike(timing.onStep(feed.step, stage));
      source = capturing.register(`${name}_feed`, stage === STAGE.read ? word : registered, {
        reset: 0n,
      });
    }
    const addresses = ages.map((age) => BigInt((age ?? newest) - newest));
    const word = delays.add(name, depth, source).read(timing.address(addresses));
    const unused = ages.indexOf(undefined);
    const masked = unused < 0 ? word : mux(timing.isStep(unused, STAGE.read), constant(0), word);
    reads.set(window, { word, sample: storage.register(`${name}_sample`, masked) });
  }

  const sampleOf = (window?: Window): Signal | undefined => window && reads.get(window)?.sample;
  const isDifference = operands.some(({ subtract }) => subtract);
  const total = cells.reduceRight<Signal | undefined>(
    (partial, { weights, first, second }, cell) => {
      const section = scope.section(`Cell ${cell}`).prefixed(`cell${cell}`);
      const operand = section.register(
        'operand',
        packing.operand(sampleOf(first) as Signal, sampleOf(second), isDifference),
      );
      const words = times(2 ** steps.step.width, (step) => weights[step] ?? 0n);
      const weight = section.register(
        'weight',
        section.table(`cell${cell}_weights`, words).read(timing.stepAt(STAGE.sample)),
      );
      const product = section.register('product', multiply(operand, weight));

      const start = partial ?? constant(0);
      const range = runningRange(start.range, operand.range, weights);
      const sum = section.enabledLike(accumulating).declareRegister('sum', range, { reset: 0n });
      sum.drive(narrow(add(mux(steps.first(STAGE.product), start, sum), product), range));
      return sum;
    },
    undefined,
  );

  const preadders = cells.filter(({ second }) => second).length;
  return {
    result: packing.unpadded(total as Signal),
    valid: steps.last(STAGE.product + 1),
    latency: STAGE.product + clocks,
    ready: steps.ready,
    clocksPerSample: clocks,
    sparseOutput: true,
    flushClocks,
    counts: { multipliers: cells.length },
    facts: [
      {
        label: 'Cells',
        value: `${plural(cells.length, 'multiplier')}, ${preadders} with a pre-adder`,
      },
      { label: 'Folding', value: `${operands.length} products in ${clocks} steps` },
    ],
  };
}

/** Every value that an accumulator passes through, and zero for its reset. */
function runningRange(start: Range, operand: Range, weights: readonly bigint[]): Range {
  const products = weights.map((weight) => scaleRange(operand, weight));
  return hull([{ min: 0n, max: 0n }, addRanges([start, ...products])]);
}
