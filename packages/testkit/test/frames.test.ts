import { streamCore } from '@tapwright/blocks/stream';
import {
  add,
  constant,
  defineArchitecture,
  mux,
  narrow,
  rangeOf,
  signed,
  times,
  unsigned,
  wrap,
} from '@tapwright/core';
import { z } from 'zod';
import { describeConformance } from '../src/index.js';

// A kernel from outside, with frames, tags and two lanes: the running sums within each frame.
const LONGEST_FRAME = 8;
const lane = (name, format) => ({ name, ...format, range: rangeOf(format), fraction: 0 });

const runningSums = {
  name: 'running-sums',
  summary: 'Running sums within frames',
  parameters: z.object({ width: z.int().min(1).default(5) }),
  specify: (parameters) => parameters,
  streams: ({ width }) => ({
    input: { lanes: ['a', 'b'].map((name) => lane(name, signed(width))), framed: true },
    output: {
      lanes: ['a', 'b'].map((name) => lane(name, signed(width + 3))),
      framed: true,
      userWidth: 3,
    },
  }),
  model(_, input) {
    let frame = [];
    return input.map(({ lanes, last }) => {
      frame.push(lanes);
      const sums = lanes.map((_, index) => frame.reduce((sum, each) => sum + each[index], 0n));
      const beat = { lanes: sums, last, user: BigInt(frame.length - 1) };
      if (last) frame = [];
      return beat;
    });
  },
  stimulus: (_, { input, random }) =>
    times(40, () => random.integer(1, LONGEST_FRAME)).flatMap((length) =>
      times(length, (index) => ({
        lanes: input.lanes.map(({ range }) => random.within(range)),
        last: index === length - 1,
      })),
    ),
  describe: () => ({
    title: 'Running sums',
    formula: 'y = cumsum(x)',
    facts: [],
    coefficients: {},
    plots: [],
  }),
  randomParameters: (random) => ({ width: random.integer(1, 40) }),
};

const accumulators = defineArchitecture({
  kernel: runningSums,
  name: 'accumulators',
  summary: 'an accumulator for each lane',
  options: z.object({}),
  presets: [{ name: 'plain', summary: 'The defaults', parameters: {} }],
  build: (request) => ({
    facts: [],
    ...streamCore(request, (outer, { valid, lanes, last }) => {
      const scope = outer.section('Accumulators').when('step', valid);
      const accumulate = (name, format, addend, fit) => {
        const before = scope.declareRegister(name, format, { reset: 0n });
        const after = fit(add(before, addend), format);
        before.drive(mux(last, constant(0), after));
        return { before, after };
      };
      const sums = request.streams.output.lanes.map(
        (each, index) => accumulate(`sum_${each.name}`, each.range, lanes[index], narrow).after,
      );
      const position = accumulate('position', unsigned(3), constant(1), wrap).before;
      return {
        output: { valid, lanes: sums, last, user: position },
        latency: 0,
        counts: { adders: 3 },
      };
    }),
  }),
});

describeConformance(
  { name: 'running-sums', architectures: [accumulators] },
  { budgets: '', randomCores: 5 },
);
