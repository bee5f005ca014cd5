import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { times } from '@tapwright/core';
import { LOWPASS_32 } from './filters.js';
import { table } from './report.js';
import type { Section } from './report.js';
import { timeCommand } from './timed-command.js';

/** A Hann-windowed low-pass with real taps, which become 16 bits. */
function lowpass(length: number): string {
  const tap = (index: number): number => {
    const time = index - (length - 1) / 2;
    return (Math.sin(0.7 * time) / time) * Math.cos((Math.PI * time) / (length + 1)) ** 2;
  };
  return times(length, tap).join('\n');
}

export const commands: Section = ({ scratch }) => {
  const write = (name: string, text: string): void => writeFileSync(join(scratch, name), text);
  write('taps32.txt', LOWPASS_32.taps.join('\n'));
  for (const length of [128, 1280]) write(`taps${length}.txt`, lowpass(length));
  for (const millions of [1, 8])
    write(`samples${millions}.txt`, '1234\n-567\n'.repeat(millions * 500_000));

  const timed = (label: string, line: string, runs?: number): (string | number)[] =>
    timeCommand(scratch, label, line, runs);
  const build = 'build fir --force --coeffs';
  const simulate = (millions: number): string =>
    `sim fir --coeffs taps32.txt --input samples${millions}.txt --output results.npy --force`;
  timed('', `${build} taps32.txt`, 1);
  return [
    '## Commands',
    'Whole runs of the command line, which choose the architecture themselves.',
    table(
      ['Run', 'Seconds', 'Peak MB'],
      [
        timed('`--help`', '--help'),
        timed('`build` of lowpass-32, verified, with Yosys cached', `${build} taps32.txt`),
        timed('`build --no-check` of 128 taps', `${build} taps128.txt --no-check`),
        timed('`build --no-check` of 1280 taps', `${build} taps1280.txt --no-check`),
        timed('`sim` of 1 million samples, from text', simulate(1), 1),
        timed('`sim` of 8 million samples, from text', simulate(8), 1),
      ],
    ),
  ];
};
