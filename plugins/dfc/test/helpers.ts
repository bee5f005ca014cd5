import { chunks, designCore, times } from '@tapwright/core';
import { reorder } from '@tapwright/kernels/reorder';
import plugin, { permutationSchedule } from '../src/index.js';

export const architectureNamed = (wanted) =>
  plugin.architectures.find(({ name }) => name === wanted);

export const design = (arch, parameters) =>
  designCore(architectureNamed(arch), { width: 12, ...parameters });

export function scheduleOf(parameters) {
  const { permutation, lanes } = reorder.specify(reorder.parameters.parse(parameters), () => {});
  return permutationSchedule(permutation, lanes);
}

export const shuffled = (length, random) =>
  times(length, (index) => ({ index, key: random.word() }))
    .sort((a, b) => a.key - b.key)
    .map(({ index }) => index);

/** Blocks in which word `n` of the stream has the value `n`. */
export function countingBlocks({ spec }, blocks) {
  const words = times(blocks * spec.permutation.length, BigInt);
  return chunks(words, spec.lanes).map((lanes, beat) => ({
    lanes,
    last: (beat + 1) % spec.beats === 0,
  }));
}

export const DWT = {
  permutation: [0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15],
  lanes: 4,
};
export const ZIGZAG = { order: 'zigzag:4', lanes: 4 };
export const transposer = (size, lanes = 1) => ({ order: `transpose:${size}x${size}`, lanes });

/** The storage of y(n) = a y(n-3) + b y(n-5) + x(n), folded by 2. */
export const FOLDED_IIR = {
  period: 2,
  words: [
    { input: 0, written: 2, reads: [{ output: 0, cycle: 7 }] },
    { input: 0, written: 3, reads: [{ output: 0, cycle: 4 }] },
  ],
};

/** Words with any lifetimes, some read twice, on lanes that never conflict. */
export function randomSchedule(random, inputs = random.integer(1, 3)) {
  const period = random.integer(1, 8);
  const readsInSlot = times(period, () => 0);
  const read = (written) => {
    const cycle = written + random.integer(0, 3 * period);
    return { output: readsInSlot[cycle % period]++, cycle };
  };
  const places = times(inputs * period, (index) => index).filter(
    (index) => index === 0 || random.chance(0.7),
  );
  const words = places.map((index) => {
    const written = (index % period) + period * random.integer(0, 1);
    return {
      input: Math.floor(index / period),
      written,
      reads: times(random.integer(1, 2), () => read(written)),
    };
  });
  return { period, words };
}
