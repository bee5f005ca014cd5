import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { designCore, laneSlots, packLanes, Random, ROUNDINGS, testVectors } from '@tapwright/core';
import { firDsp } from '@tapwright/fir-classic';
import { Specimen } from '@tapwright/testkit';
import { expect, it } from 'vitest';
import { workspace } from './cli.js';

const CASES = JSON.parse(
  readFileSync(
    new URL('../../../packages/kernels/test/shape-vectors.json', import.meta.url),
    'utf8',
  ),
).map(({ problem }, index) => ({ problem, index }));

// Debian's NumPy is for its own Python, which need not be the first on the PATH.
const PYTHON = ['python3', '/usr/bin/python3'].find(
  (program) => spawnSync(program, ['-c', 'import numpy']).status === 0,
);

/** Feeds the model blocks of uneven length, and prints what a bench would compare. */
const BENCH = `import json, sys
import numpy as np
from fir_model import *
given = json.load(sys.stdin)
x = np.array([int(value) for value in given["x"]], dtype=object).reshape(-1, CHANNELS * PATHS)
model = Model()
y = np.vstack([model.process(block) for block in np.split(x, [1, 1, 4, 30])])
print(json.dumps([[str(value) for value in each] for each in (y.ravel(), pack(x), unpack(given["words"]))]))
`;

it.for(CASES)(
  'the Python model gives the outputs of shape $index',
  async ({ problem, index }, context) => {
    if (!PYTHON && !process.env.TAPWRIGHT_REQUIRE_TOOLS) context.skip('NumPy is not installed');
    const random = new Random(index);
    const parameters = {
      ...problem,
      ...{ model: 'python', width: random.pick([8, 13, 64]), unsigned: random.chance(0.3) },
      ...{ drop: random.pick([0, 1, 3]), round: ROUNDINGS[index % ROUNDINGS.length] },
      ...{ outWidth: random.pick([undefined, 9]), overflow: random.pick(['wrap', 'saturate']) },
    };
    const core = designCore(firDsp, parameters);
    const { input: all } = testVectors(core);
    const unchanged = all.findIndex(({ control }) => control);
    const length = unchanged < 0 ? all.length : unchanged;
    const input = all.slice(0, length - (length % problem.channels));
    const expected = core.model?.(input) ?? firDsp.kernel.model(core.spec, input);
    const valuesOf = (beats) => beats.flatMap(({ lanes }) => lanes.map(String));
    const wordsOf = (stream, beats) =>
      beats.map(({ lanes }) => String(packLanes(laneSlots(stream), lanes)));

    const { folder } = workspace({ ...new Specimen(firDsp, parameters).files, 'bench.py': BENCH });
    const given = { x: valuesOf(input), words: wordsOf(core.streams.output, expected) };
    const printed = execFileSync(PYTHON, ['bench.py'], {
      cwd: folder,
      input: JSON.stringify(given),
    });
    expect(JSON.parse(printed)).toEqual([
      valuesOf(expected),
      wordsOf(core.streams.input, input),
      valuesOf(expected),
    ]);
  },
);
