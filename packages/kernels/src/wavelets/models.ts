import { at, bandOfTag, chunks, times } from '@tapwright/core';
import type { Beat, Size, Subbands } from '@tapwright/core';
import { applyOutputRule } from '../kit/output-rule.js';
import type { FixedWavelet } from './fixed.js';
import { framesOf } from './frames.js';
import { subbandsOf } from './order.js';

/** One level on an endless stream: from pairs of samples to pairs of a low and a high word, or back. */
export type PairTransform = (pairs: readonly (readonly bigint[])[]) => bigint[][];

function wordsIn({ inputShift }: FixedWavelet, beats: readonly Beat[]): bigint[] {
  return beats.map(({ lanes }) => at(lanes, 0) << BigInt(inputShift));
}

function firstTags(subbands: Subbands, count: number): number[] {
  const tags = subbands.tags();
  return times(count, () => tags.next().value);
}

function beatsOf(
  plan: FixedWavelet,
  words: readonly bigint[],
  subbands: Subbands,
  frameLength?: number,
): Beat[] {
  const tags = plan.isInverse ? [] : firstTags(subbands, words.length).map(BigInt);
  return words.map((word, index) => ({
    lanes: [applyOutputRule(word, plan.output)],
    user: tags[index],
    last: frameLength === undefined ? undefined : index === frameLength - 1,
  }));
}

/** The words of the bands, which are by level and band, in the order of a stream and as far as they go. */
export function inOrder(
  bands: readonly (readonly (readonly bigint[])[])[],
  subbands: Subbands,
): bigint[] {
  const cursors = bands.map((own, level) =>
    own.map((band) => {
      const first = subbands.firstIndex?.(level + 1) ?? 0;
      return [...band.slice(first), ...band.slice(0, first)].values();
    }),
  );
  const words: bigint[] = [];
  for (const tags = subbands.tags(); ;) {
    const { level, band } = bandOfTag(tags.next().value);
    const word = at(at(cursors, level - 1), band).next().value;
    if (word === undefined) return words;
    words.push(word);
  }
}

/** An endless stream, as far as its samples complete the bands. With `startsOdd`, each level has a zero before its first sample. */
export function analysisModel(
  plan: FixedWavelet,
  input: readonly Beat[],
  transform: PairTransform,
  startsOdd = false,
): Beat[] {
  let low = wordsIn(plan, input);
  const bands = times(plan.depth, () => {
    const results = transform(
      chunks(startsOdd ? [0n, ...low] : low, 2).filter(({ length }) => length === 2),
    );
    low = results.map((pair) => at(pair, 0));
    return [low, results.map((pair) => at(pair, 1))];
  });
  const subbands = subbandsOf(plan, startsOdd);
  return beatsOf(plan, inOrder(bands, subbands), subbands);
}

/** The samples that the bands so far complete. */
export function synthesisModel(
  plan: FixedWavelet,
  input: readonly Beat[],
  transform: PairTransform,
  startsOdd = false,
): Beat[] {
  const subbands = subbandsOf(plan, startsOdd);
  const words = wordsIn(plan, input);
  const bands = times(plan.depth, (): [bigint[], bigint[]] => [[], []]);
  firstTags(subbands, words.length)
    .map(bandOfTag)
    .forEach(({ level, band }, index) => at(at(bands, level - 1), band).push(at(words, index)));
  const samples = bands.reduceRight(
    (low, [, high]) =>
      transform(
        times(Math.min(low.length, high.length), (pair) => [at(low, pair), at(high, pair)]),
      ).flat(),
    at(bands, -1)[0],
  );
  return beatsOf(plan, samples, subbands);
}

export interface FrameTransform {
  /** Gives the words in the order in which they leave. */
  transform(words: bigint[], size: Size): bigint[];
  /** Those that are sure to have left when a frame has only begun. By default, none. */
  begun?(words: bigint[], size: Size): bigint[];
  /** By default, the kernel's order. */
  readonly subbands?: Subbands;
}

/** Frame after frame. The results of one that is cut short mean nothing. */
export function frameModel(
  plan: FixedWavelet,
  input: readonly Beat[],
  model: FrameTransform,
): Beat[] {
  return framesOf(plan, input).flatMap(({ beats, size, isFinished }): Beat[] => {
    const length = size.width * size.height;
    const results = (words: readonly bigint[]): Beat[] =>
      beatsOf(plan, words, model.subbands ?? subbandsOf({ ...plan, size }), length);
    if (!isFinished) return results(model.begun?.(wordsIn(plan, beats), size) ?? []);
    if (beats.length === length) return results(model.transform(wordsIn(plan, beats), size));
    return results(times(length, () => 0n)).map((beat) => ({ ...beat, unspecified: true }));
  });
}
