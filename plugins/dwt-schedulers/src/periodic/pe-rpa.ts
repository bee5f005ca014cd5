import { delayChain } from '@tapwright/blocks/storage';
import { at, bit, mux, not, shiftLeft, times } from '@tapwright/core';
import type { Design, Request, Signal } from '@tapwright/core';
import { planFilters } from '@tapwright/kernels/wavelets';
import type { WaveletSpec } from '@tapwright/kernels/wavelets';
import { tokenChain } from '../endless/unit.js';
import type { Alignment } from '../options.js';
import { halfOf, systolicSum, tapOf, wordOf } from '../parts/products.js';
import { requireKind, requireRate } from '../requests.js';
import { frameCharts } from '../schedules/operation.js';
import type { Operation } from '../schedules/operation.js';
import {
  endOfFirstPhase,
  periodicPyramidSchedule,
  RESULT_CLOCKS,
  ROUND_CLOCKS,
} from '../schedules/periodic-pyramid.js';
import { periodicDesign } from './frame.js';
import type { Built, Engine } from './frame.js';
import { levelMemories } from './pe-rpa-memories.js';

const CLOCKS_PER_SAMPLE = 2;

/** The operand of each element for the levels from 2 on. Tokens enter at the last element, and move with the sums. */
function deepOperands(
  engine: Engine,
  operations: readonly Operation[],
  tailStart: number,
  result: Signal,
): Signal[] {
  const { scope, program, frame } = engine;
  const entering = operations
    .filter(({ level }) => level > 1)
    .map((operation) => ({ ...operation, time: operation.time - (frame.taps - 1) }));
  const tokenAt = tokenChain(scope, {
    valid: program.flag(
      'is_deep',
      entering.map(({ time }) => time),
    ),
    level: program.field(
      'level',
      entering.map(({ time, level }) => [time, level - 2]),
    ),
    isFirst: program.field(
      'is_first',
      entering.map(({ time, index }) => [time, Number(index === 0)]),
    ),
  });
  const operandOf = levelMemories(engine, operations, tailStart, result);
  return times(frame.taps, (element) => operandOf(element, tokenAt(frame.taps - 1 - element)));
}

function systolicArray(engine: Engine): Built {
  const { scope, program, plan, frame, sample, firstClock } = engine;
  const { taps, levels } = frame;
  const operations = periodicPyramidSchedule(frame).map((each) => ({
    ...each,
    time: each.time + firstClock,
  }));
  const tailStart = firstClock + endOfFirstPhase(frame) + 1;
  const array = scope.section('Systolic array', {
    note: 'Samples move from element 0 outwards, and sums towards it. States: low and high of level 1, then of a deeper level.',
  });
  const result = array.declareWire('result', plan.words);
  const deep = levels > 1 ? deepOperands(engine, operations, tailStart, result) : [];

  // Element m is m states ahead of element 0, which gives four different states in all.
  const states = times(Math.min(taps, ROUND_CLOCKS), (element) =>
    program.phase(`state${element}`, ROUND_CLOCKS, at(operations, 0).time - element),
  );
  const takesOperand = times(2, (element) =>
    array.wire(`state${element}_is_low`, not(bit(at(states, element), 0))),
  );
  const loading = takesOperand.map((takes, element) =>
    array.when(`${element === 0 ? 'even' : 'odd'}_elements_load`, takes),
  );
  const line = delayChain(array, 'line', sample);
  const elements = times(taps, (element) => {
    const own = shiftLeft(line(element + 1), plan.inputShift);
    const fromMemory = deep[element];
    const word = fromMemory
      ? mux(bit(at(states, element % ROUND_CLOCKS), 1), fromMemory, own)
      : own;
    return {
      name: `pe${element}`,
      operand: at(loading, element % 2).register(`pe${element}_operand`, word),
      coefficient: array.named(
        `pe${element}_coefficient`,
        tapOf(plan, element, at(takesOperand, element % 2)),
      ),
    };
  });
  result.drive(
    wordOf(
      plan,
      systolicSum(array, elements.toReversed(), halfOf(plan.precision.coeffFrac), false),
    ),
  );

  return {
    word: result,
    emissions: operations.flatMap(({ level, time }) =>
      (level === levels ? [0, 1] : [1]).map((band) => ({
        clock: time + RESULT_CLOCKS + band,
        level,
        band,
      })),
    ),
    counts: { multipliers: taps, adders: taps },
    facts: [
      {
        label: 'Form',
        value: `the recursive pyramid with periodic extension, on a systolic array of ${taps} elements`,
      },
    ],
    timelines: frameCharts(operations, tailStart, {
      caption:
        'When element 0 works on each low result and its detail. Labels count the operations of a level.',
      levels,
      period: CLOCKS_PER_SAMPLE * 2 ** levels,
      legend: ['beside level 1', 'in the tail'],
      clocksOf: () => 2,
      colourOf: ({ time }) => Number(time >= tailStart),
    }),
  };
}

export function peRpaCore(request: Request<WaveletSpec, { alignment: Alignment }>): Design {
  requireKind(request, 'pe-rpa', { mode: 'periodization' });
  requireRate(request, 'pe-rpa', CLOCKS_PER_SAMPLE);
  return periodicDesign(request, {
    plan: planFilters(request.spec),
    alignment: request.options.alignment,
    clocksPerSample: CLOCKS_PER_SAMPLE,
    build: systolicArray,
  });
}
