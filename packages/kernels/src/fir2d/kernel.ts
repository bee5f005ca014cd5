import { chunks, plural, PORTS, times } from '@tapwright/core';
import type { Kernel, Lane, Random, Stream, StreamEvent, Streams } from '@tapwright/core';
import { outputLane } from '../kit/output-rule.js';
import { randomFormats, randomWeights } from '../kit/random-problems.js';
import { inputLane } from '../kit/weighted-sum.js';
import { describe } from './describe.js';
import { countFaults, model } from './model.js';
import { parameters, specify } from './specify.js';
import type { Fir2dSpec, Matrix } from './specify.js';
import { stimulus } from './stimulus.js';

const FRAME_EVENTS: readonly StreamEvent[] = [
  {
    name: PORTS.unexpectedLast,
    meaning: 'tlast cut a frame short. The core fills it up, and its results mean nothing',
  },
  {
    name: PORTS.missingLast,
    meaning: 'A full frame had no tlast. Its results are right, and the next frame begins',
  },
];

const RELOAD_MEANINGS = {
  ready: 'The core takes the coefficient on this clock. Low while a new matrix comes into force',
  last: 'The last coefficient of a matrix',
};

function streams(spec: Fir2dSpec): Streams {
  const { size, lanes, reloadFormat } = spec;
  const { fraction, values } = spec.coefficients;
  const image = (lane: Lane): Stream => ({
    lanes: times(lanes, (index) => ({ ...lane, name: lanes > 1 ? lane.name + index : lane.name })),
    framed: true,
    size,
  });
  const data = {
    input: image(inputLane('x', spec.input)),
    output: image(outputLane('y', spec.exact, fraction, spec.output)),
  };
  if (!reloadFormat) return { ...data, events: FRAME_EVENTS };
  const length = plural(values.length, 'coefficient');
  return {
    ...data,
    reload: {
      lanes: [{ ...inputLane('w', reloadFormat), fraction }],
      framed: true,
      meanings: RELOAD_MEANINGS,
    },
    events: [
      ...FRAME_EVENTS,
      {
        name: PORTS.unexpectedReloadLast,
        meaning: `A reload ended before ${length}, and is dropped`,
      },
      {
        name: PORTS.missingReloadLast,
        meaning: `A reload of ${length} had no tlast. It still counts`,
      },
    ],
  };
}

/** Sometimes a column times a row, as many image filters are. */
function randomMatrix(random: Random): Matrix {
  const [rows, columns] = [random.integer(1, 5), random.integer(1, 6)];
  if (random.chance(0.6)) return chunks(randomWeights(random, rows * columns), columns);
  const factor = (length: number): bigint[] => times(length, () => BigInt(random.integer(-6, 9)));
  const row = factor(columns);
  return factor(rows).map((scale) => row.map((weight) => scale * weight));
}

/** Convolves each frame of a video stream with a matrix. The window ends at the newest pixel. */
export const fir2d: Kernel<typeof parameters, Fir2dSpec> = {
  name: 'fir2d',
  summary: 'FIR filter on images: convolution with a matrix',
  parameters,
  features: ['reload'],
  specify,
  streams,
  model,
  events: countFaults,
  stimulus,
  describe,

  randomParameters(random) {
    const lanes = random.pick([1, 1, 2, 3, 4]);
    return {
      coeffs: randomMatrix(random).map((weights) => [...weights]),
      size: `${lanes * random.integer(lanes > 1 ? 1 : 2, 9)}x${random.integer(2, 7)}`,
      border: random.pick(['zero', 'stream'] as const),
      lanes,
      reload: random.chance(0.5) || undefined,
      asPixels: random.chance(0.25),
      ...randomFormats(random),
    };
  },
};
