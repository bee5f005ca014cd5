import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { times } from '@tapwright/core';
import { LOWPASS_32 } from './filters.js';
import { table } from './report.js';
import { measureCommand } from './timed-command.js';

const REPEATS = 8;
const RUNS = 5;

/** Times `sim` on the samples, repeated. `memoryRate` is measured beside each run, in samples a second. */
export function simulationOfFiles(
  scratch: string,
  samples: Int16Array,
  memoryRate: () => number,
): string[] {
  const count = REPEATS * samples.length;
  const bytes = Buffer.from(samples.buffer);
  writeFileSync(join(scratch, 'long.s16'), Buffer.concat(times(REPEATS, () => bytes)));
  writeFileSync(join(scratch, 'short.s16'), bytes.subarray(0, 200));
  const simulate = (
    coeffs: string,
    files: string,
    runs: number,
  ): ReturnType<typeof measureCommand> =>
    measureCommand(scratch, `sim fir --arch shift-add --coeffs=${coeffs} ${files} --force`, runs);
  simulate('1', '--input long.s16 --output long.npy', 1);

  const taps = LOWPASS_32.taps.join(',');
  const start = simulate(taps, '--input short.s16 --output short.npy', RUNS).seconds;
  const rowOf = (label: string, files: string): (string | number)[] => {
    const { seconds, megabytes } = simulate(taps, files, RUNS);
    const inMemory = count / memoryRate();
    return [
      label,
      seconds.toFixed(2),
      (inMemory / seconds).toFixed(2),
      (inMemory / (seconds - start)).toFixed(2),
      megabytes,
    ];
  };
  return [
    `The same core in \`sim\`, on ${count / 1e6} million samples from file to file. Its speed is a share of that from memory to memory. ` +
      `The command takes ${start.toFixed(2)} seconds to start, design the core and compile it.`,
    table(
      ['Files', 'Seconds', 'Speed', 'Speed after the start', 'Peak MB'],
      [
        rowOf('Raw 16 bits to `.npy`', '--input long.s16 --output results.npy'),
        rowOf('`.npy` to `.npy`, both 64 bits', '--input long.npy --output results.npy'),
      ],
    ),
  ];
}
