import { blockSequencer, streamCore } from '@tapwright/blocks/stream';
import { defineArchitecture } from '@tapwright/core';
import { reorder } from '@tapwright/kernels/reorder';
import { expect, it } from 'vitest';
import { z } from 'zod';
import { Specimen } from '../src/index.js';

/** Delays each word by one slot, with `spare` idle slots after a block, under the given claims. */
function failuresOf(spare, claims) {
  const delayed = defineArchitecture({
    kernel: reorder,
    name: 'delayed',
    summary: 'one register',
    options: z.object({}),
    presets: [],
    build: (request) => ({
      facts: [],
      ...streamCore(request, (scope, input) => {
        const timing = { beats: 4, period: 4 + spare, delay: 1, drainAfter: 0 };
        const sequencer = blockSequencer(scope, input, timing);
        const storage = scope.section('Storage').when('store', sequencer.step(1));
        const lanes = sequencer.words(1).map((word) => storage.register('held', word));
        return {
          ...sequencer.intake,
          ...claims,
          output: { ...sequencer.flags(1), lanes },
          latency: 2,
        };
      }),
    }),
  });
  return new Specimen(delayed, { permutation: [0, 1, 2, 3] }).checkCircuit();
}

it('passes true claims about blocks', async () => {
  expect(await failuresOf(0, { writesPerBlock: 4 })).toEqual([]);
  expect(await failuresOf(2, { writesPerBlock: 6 })).toEqual([]);
});

it('catches a wrong number of writes', async () => {
  expect(await failuresOf(0, { writesPerBlock: 3 })).toEqual([
    expect.stringContaining('takes 4 writes, but 3'),
  ]);
});

it('catches a gap between blocks that is not claimed, whatever faulty frames may cost', async () => {
  expect(await failuresOf(1, { frameGapClocks: 0, pauseClocks: 200 })).toEqual([
    expect.stringContaining('1 is claimed'),
  ]);
});
