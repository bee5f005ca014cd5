import { at, InputError, times } from '@tapwright/core';
import type { Coefficient } from '@tapwright/core';
import { factorBank } from '../wavelets/lifted/factoring.js';
import { bankNamed } from '../wavelets/library.js';
import { isScaling } from './steps.js';
import type { Step } from './steps.js';

const MOST_CHANNELS = 64;
const MOST_TAPS = 512;
const LONGEST_DELAY = 64;
const COEFFICIENTS = { least: 2 ** -20, most: 2 ** 20 };

export interface Scheme {
  readonly title: string;
  readonly steps: readonly Step[];
  /** Set if it is meant to map integers to integers, without guard bits. */
  readonly isReversible?: boolean;
}

type Triple = readonly [target: number, source: number, coefficient: number];

function withoutDelays(triples: readonly Triple[]): Step[] {
  return triples.map(([target, source, coefficient]) => ({
    target,
    source,
    taps: [{ delay: 0, coefficient }],
  }));
}

/** The sum goes into the first channel, and minus half the difference into the second. */
function butterfly(first: number, second: number): Triple[] {
  return [
    [first, second, 1],
    [second, first, -1 / 2],
  ];
}

/** Chen's 8-point DCT with lifted rotations, and the constants of Bartholomä and others. */
const BIN_DCT: readonly Triple[] = [
  ...times(4, (channel) => butterfly(channel, 7 - channel)).flat(),
  ...butterfly(0, 3),
  ...butterfly(1, 2),
  ...butterfly(0, 1),
  [2, 3, -3 / 8],
  [3, 2, 1 / 4],
  [5, 6, -3 / 8],
  [6, 5, 5 / 8],
  [5, 6, -3 / 8],
  [4, 5, -1],
  [5, 4, 1 / 2],
  ...butterfly(7, 6),
  [4, 7, -1 / 8],
  [7, 4, 1 / 8],
  [5, 6, -5 / 8],
  [6, 5, 1 / 2],
];

/** From R, G, B to Co, Cg, Y. */
const YCOCG: readonly Triple[] = [
  [0, 2, -1],
  [2, 0, 1 / 2],
  [1, 2, -1],
  [2, 1, 1 / 2],
];

/** A wavelet gives its lifting steps alone, without the scaling that ends them. */
export function schemeNamed(name: string): Scheme {
  if (name === 'bindct')
    return { title: '8-point binDCT', steps: withoutDelays(BIN_DCT), isReversible: true };
  if (name === 'ycocg')
    return { title: 'YCoCg colour transform', steps: withoutDelays(YCOCG), isReversible: true };
  const bank = bankNamed(name, 'scheme', ['bindct', 'ycocg']);
  const steps = factorBank(bank).filter((step) => !isScaling(step));
  return { title: `${name} wavelet, unscaled`, steps, isReversible: bank.isReversible };
}

/** Rows of target, source, delay and coefficient. Neighbouring rows on the same two channels are one step. */
export function schemeListed(rows: readonly (readonly Coefficient[])[]): Scheme {
  if (rows.length === 0 || rows.length > MOST_TAPS) {
    throw new InputError(
      `--steps has ${rows.length} rows, but it must have 1 to ${MOST_TAPS}. Check the file.`,
      'steps',
    );
  }
  const steps: Step[] = [];
  rows.forEach((row, index) => {
    const refuse = (rule: string): never => {
      throw new InputError(
        `Row ${index} of --steps is ${row.slice(0, 6).join(', ')}, but ${rule}`,
        'steps',
      );
    };
    if (row.length !== 4) refuse('a row is target, source, delay, coefficient. Correct it.');
    const [target, source, delay, coefficient] = row.map(Number) as [
      number,
      number,
      number,
      number,
    ];
    if (
      ![target, source].every((each) => Number.isInteger(each) && each >= 0 && each < MOST_CHANNELS)
    ) {
      refuse(`channels are whole numbers from 0 to ${MOST_CHANNELS - 1}. Correct it.`);
    }
    if (!Number.isInteger(delay) || Math.abs(delay) > LONGEST_DELAY) {
      refuse(`a delay is a whole number of blocks, up to ${LONGEST_DELAY} either way. Correct it.`);
    }
    if (Math.abs(coefficient) < COEFFICIENTS.least || Math.abs(coefficient) > COEFFICIENTS.most) {
      refuse('the size of a coefficient is from 2^-20 to 2^20. Leave the row out, or scale it.');
    }
    const previous = steps.at(-1);
    const goesOn = previous?.target === target && previous.source === source && target !== source;
    const earlier = goesOn ? at(steps.splice(-1), 0).taps : [];
    steps.push({ target, source, taps: [...earlier, { delay, coefficient }] });
  });
  return { title: `scheme of ${steps.length} steps`, steps };
}
