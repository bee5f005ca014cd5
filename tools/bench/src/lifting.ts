import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { at, designCore, patienceFor, Random, times } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import { dwt2dLine, dwt2dStrip, liftDirect, liftLpMult, liftLpShift } from '@tapwright/lifting';
import { Simulator, StreamDriver } from '@tapwright/sim';
import { contender, contest, sizeOf } from './contest.js';
import { table, verifiedFigures } from './report.js';
import type { Section } from './report.js';
import { timeCommand } from './timed-command.js';

const PIXELS = { width: 8, unsigned: true };
const HD = { width: 1920, height: 1080 };
const SIDE = 512;

function atRates(parameters: Values, rates: readonly number[]): Record<string, Values> {
  return Object.fromEntries(
    rates.map((clocksPerSample) => [String(clocksPerSample), { ...parameters, clocksPerSample }]),
  );
}

/** From the first pixel to the last result, on a memory that answers at once. */
async function clocksForImage(parameters: Values): Promise<number> {
  const core = designCore(dwt2dStrip, parameters);
  const requests = (core.addresses?.(SIDE * SIDE) ?? []).findIndex(({ last }) => last) + 1;
  const driver = new StreamDriver(await Simulator.compile(core.circuit), core.streams, {
    patience: patienceFor(core.claims),
  });
  driver.reset();
  driver.send(times(requests, () => ({ lanes: core.streams.input.lanes.map(() => 0n) })));
  driver.drain();
  return driver.outputs.lastClock - driver.inputs.firstClock;
}

export const lifting: Section = async ({ pool, scratch }) => {
  const wavelet = contest(
    'Clocks a pair',
    atRates({ scheme: '9/7', width: 9, guardBits: 0, coeffFrac: 12 }, [1, 2, 4, 8]),
    [
      contender(liftDirect),
      contender(liftDirect, { multiplier: 'shift-add' }, '`direct` by adders'),
      contender(liftLpMult),
      contender(liftLpMult, { twoTap: true }, '`lp-mult --two-tap`'),
      contender(liftLpShift),
    ],
    pool,
  );
  const binDct = contest(
    'Clocks a block',
    atRates({ scheme: 'bindct', width: 9 }, [1, 2, 4, 8, 16, 32]),
    [
      contender(liftDirect),
      contender(liftDirect, { pipeline: 'none' }, '`direct --pipeline none`'),
      contender(liftLpShift),
    ],
    pool,
  );
  const video = { ...PIXELS, size: `${HD.width}x${HD.height}` };
  const lines = contest(
    'Transform',
    {
      '5/3, 1 level': { ...video, wavelet: '5/3' },
      '5/3, 3 levels': { ...video, wavelet: '5/3', levels: 3 },
      '9/7, 1 level': { ...video, wavelet: '9/7' },
      '9/7, 3 levels': { ...video, wavelet: '9/7', levels: 3 },
    },
    [contender(dwt2dLine, {}, 'Forward'), contender(dwt2dLine, { inverse: true }, 'Inverse')],
    pool,
  );
  const strips = await Promise.all(
    [1, 2, 3].map(async (parallel) => {
      const parameters = {
        ...PIXELS,
        wavelet: '9/7',
        size: `${SIDE}x${SIDE}`,
        memory: 'port',
        parallel,
      };
      const { resources } = await verifiedFigures(dwt2dStrip, parameters, { yosys: pool.run });
      return { parallel, resources, clocks: await clocksForImage(parameters) };
    }),
  );
  const [waveletTable, binDctTable, lineTable] = await Promise.all([wavelet, binDct, lines]);

  const random = new Random(1);
  const pixels = Uint8Array.from({ length: HD.width * HD.height }, () => random.integer(0, 255));
  writeFileSync(
    join(scratch, 'frame.pgm'),
    Buffer.concat([Buffer.from(`P5 ${HD.width} ${HD.height} 255\n`), pixels]),
  );
  const frame = (name: string): (string | number)[] =>
    timeCommand(
      scratch,
      name,
      `sim dwt2d --wavelet ${name} --levels 3 --size ${video.size} --width 8 --unsigned --input frame.pgm --output bands.npy --force`,
      1,
    );

  return [
    '## Lifting',
    'LUTs / flip-flops / block RAMs of 18 kbit, for [lifting](../plugins/lifting) on `xc7`. The unscaled 9/7 on 9-bit samples, with 12 fraction bits in its coefficients:',
    waveletTable,
    'The 8-point binDCT on 9-bit samples:',
    binDctTable,
    `\`line\` on ${HD.width} x ${HD.height} pixels of 8 bits, at the default precision:`,
    lineTable,
    'One such frame through three levels, by `sim` from a PGM file:',
    table(['Wavelet', 'Seconds', 'Peak MB'], ['5/3', '9/7'].map(frame)),
    `\`strip\` on its memory port, for one level of the 9/7 on ${SIDE} x ${SIDE} pixels. The clocks are simulated:`,
    table(
      ['`--parallel`', 'Size', 'Clocks an image', 'Speed-up'],
      strips.map(({ parallel, resources, clocks }) => [
        parallel,
        sizeOf(resources),
        clocks,
        (at(strips, 0).clocks / clocks).toFixed(2),
      ]),
    ),
  ];
};
