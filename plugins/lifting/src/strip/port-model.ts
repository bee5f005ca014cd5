import { at, rangeOf, times } from '@tapwright/core';
import type { Beat, Design, Size } from '@tapwright/core';
import { applyOutputRule } from '@tapwright/kernels/kit';
import { transformLevel } from '@tapwright/kernels/wavelets';
import type { LiftedWavelet } from '@tapwright/kernels/wavelets';
import { inImage } from './plan.js';
import type { StripPlan } from './plan.js';

/** Larger images would swamp a test bench, so only the start of their scan is tested. */
const LARGEST_TESTED_IMAGE = 2 ** 14;
/** A prime above that, so that no row of a large image repeats another. */
const DIFFERENT_PIXELS = 16_411;

/** Some words of a row, on a beat of the scan. */
interface Transfer {
  readonly beat: number;
  readonly row: number;
  readonly column: number;
  readonly keep: readonly boolean[];
}

/** The reads or the writes of a level, in their order. */
export function* transfers(
  plan: StripPlan,
  level: number,
  kind: 'reads' | 'writes',
): Generator<Transfer> {
  const { columns, rows, runs, slots } = at(plan.levels, level);
  const lag = kind === 'writes' ? plan.lag : { rows: 0, operations: 0 };
  for (let run = 0; run < runs; run++) {
    for (let row = 0; row < rows; row++) {
      for (let across = 0; across < plan.beats; across++) {
        const column = 2 * (run * plan.operations + across * plan.parallel - lag.operations);
        const hasFirst = kind === 'writes' || (plan.keepsEdge ? column === 0 : across === 0);
        const keep = times(
          2 * plan.parallel + Number(kind === 'reads'),
          (word) => (word > 0 || hasFirst) && column + word >= 0 && column + word < columns,
        );
        if (keep.includes(true))
          yield { beat: (run * slots + row + lag.rows) * plan.beats + across, row, column, keep };
      }
    }
  }
}

export function firstResultBeat(plan: StripPlan): number {
  const [first] = transfers(plan, 0, 'writes');
  return first?.beat ?? 0;
}

function take<T>(items: Iterable<T>, count: number): T[] {
  const taken: T[] = [];
  for (const item of items) if (taken.length === count || !taken.push(item)) break;
  return taken;
}

function placeLanes(plan: StripPlan, level: number, { row, column, keep }: Transfer): bigint[] {
  const mask = keep.reduce((all, isKept, word) => all | (BigInt(isKept) << BigInt(word)), 0n);
  return [...[level + 1, ...inImage(plan, row, column)].map(BigInt), mask];
}

function ended(beats: readonly Beat[], isWhole: boolean): Beat[] {
  return beats.map((beat, index) => ({ ...beat, last: isWhole && index === beats.length - 1 }));
}

export function isTestedWhole({ levels }: StripPlan): boolean {
  return at(levels, 0).columns * at(levels, 0).rows <= LARGEST_TESTED_IMAGE;
}

/** What a memory sees of a core whose results are `depth` beats behind its scan. */
export function portModel(
  spec: LiftedWavelet,
  plan: StripPlan,
  depth: number,
): Required<Pick<Design, 'addresses' | 'stimulus' | 'model'>> {
  const lastLevel = plan.levels.length - 1;

  /** Transforms as much of a level as its reads cover. Gives the word at a row and a column. */
  const transformed = (
    level: number,
    reads: readonly Transfer[],
    answers: readonly Beat[],
  ): ((row: number, column: number) => bigint) => {
    const { columns, rows } = at(plan.levels, level);
    const covered = reads.reduce(
      (most, { column, keep }) => Math.max(most, column + keep.length),
      0,
    );
    const [width, height] = inImage(plan, rows, Math.min(columns, covered));
    const indexOf = (row: number, column: number): number =>
      plan.isTransposed ? column * width + row : row * width + column;
    const words = times(width * height, () => 0n);
    reads.forEach(({ row, column, keep }, beat) =>
      keep.forEach((isKept, word) => {
        if (isKept)
          words[indexOf(row, column + word)] =
            at(at(answers, beat).lanes, word) << BigInt(level === 0 ? spec.inputShift : 0);
      }),
    );
    transformLevel(
      words,
      { width, height } satisfies Size,
      1,
      at(spec.levels, level),
      false,
      'step',
    );
    return (row, column) => at(words, indexOf(row, column));
  };

  return {
    addresses(count) {
      const beats: Beat[] = [];
      for (let level = 0; beats.length < count; level = (level + 1) % plan.levels.length) {
        const wanted = count - beats.length;
        const reads = take(transfers(plan, level, 'reads'), wanted + 1);
        const own = reads
          .slice(0, wanted)
          .map((read) => ({ lanes: placeLanes(plan, level, read) }));
        for (const beat of ended(own, level === lastLevel && reads.length <= wanted))
          beats.push(beat);
      }
      return beats;
    },

    stimulus({ random }) {
      const range = rangeOf(spec.sample);
      const image = (draw: () => bigint): Beat[] => {
        const pixels = times(DIFFERENT_PIXELS, draw);
        let wordAt = (row: number, column: number): bigint =>
          at(pixels, (row * at(plan.levels, 0).columns + column) % DIFFERENT_PIXELS);
        const answersTo = (reads: readonly Transfer[]): Beat[] =>
          reads.map(({ row, column, keep }) => ({
            lanes: keep.map((isKept, word) => (isKept ? wordAt(row, column + word) : draw())),
          }));
        if (!isTestedWhole(plan))
          return ended(
            answersTo(take(transfers(plan, 0, 'reads'), LARGEST_TESTED_IMAGE).slice(0, -1)),
            false,
          );
        const beats = plan.levels.flatMap((_, level) => {
          const reads = [...transfers(plan, level, 'reads')];
          const answers = answersTo(reads);
          const bands = transformed(level, reads, answers);
          wordAt = (row, column) => bands(2 * row, 2 * column);
          return answers;
        });
        return ended(beats, true);
      };
      const extremes = image(() => random.pick([range.min, range.max]));
      return isTestedWhole(plan) ? [...extremes, ...image(() => random.within(range))] : extremes;
    },

    model(input) {
      const beats: Beat[] = [];
      for (
        let [level, start] = [0, 0];
        start < input.length;
        level = (level + 1) % plan.levels.length
      ) {
        const asked = take(transfers(plan, level, 'reads'), input.length - start + 1);
        const reads = asked.slice(0, input.length - start);
        const isWhole = reads.length === asked.length;
        const bands = transformed(level, reads, input.slice(start, (start += reads.length)));
        const results: Beat[] = [];
        for (const write of transfers(plan, level, 'writes')) {
          if (!isWhole && write.beat + depth > at(reads, -1).beat) break;
          const { row, column, keep } = write;
          const words = keep.map((isKept, word) => {
            const comesBack = level < lastLevel && row % 2 === 0 && word % 2 === 0;
            if (!isKept) return 0n;
            return comesBack
              ? bands(row, column + word)
              : applyOutputRule(bands(row, column + word), spec.output);
          });
          results.push({ lanes: [...placeLanes(plan, level, write), ...words] });
        }
        for (const beat of ended(results, isWhole && level === lastLevel)) beats.push(beat);
      }
      return beats;
    },
  };
}
