import { at, bandOfTag, times } from '@tapwright/core';
import type { Beat, Size } from '@tapwright/core';
import { fixedFrames } from '../fixed-frames.js';
import { applyOutputRule } from '../output-rule.js';
import { subbandsOf } from './order.js';
import type { WaveletSpec } from './specify.js';
import { analyseStream, synthesiseStream, transformFrame } from './transform.js';
import type { ColumnRounding } from './transform.js';

function wordsIn({ inputShift }: WaveletSpec, beats: readonly Beat[]): bigint[] {
  return beats.map(({ lanes }) => at(lanes, 0) << BigInt(inputShift));
}

function firstTags(spec: WaveletSpec, count: number): number[] {
  const tags = subbandsOf(spec).tags();
  return times(count, () => tags.next().value);
}

function beatsOf(spec: WaveletSpec, words: readonly bigint[], frameLength?: number): Beat[] {
  const tags = spec.isInverse ? [] : firstTags(spec, words.length).map(BigInt);
  return words.map((word, index) => ({
    lanes: [applyOutputRule(word, spec.output)],
    user: tags[index],
    last: frameLength === undefined ? undefined : index === frameLength - 1,
  }));
}

function streamModel(spec: WaveletSpec, input: readonly Beat[]): Beat[] {
  const words = wordsIn(spec, input);
  if (spec.isInverse) {
    const bands = spec.levels.map((): bigint[][] => [[], []]);
    firstTags(spec, words.length)
      .map(bandOfTag)
      .forEach(({ level, band }, index) => at(at(bands, level - 1), band).push(at(words, index)));
    return beatsOf(spec, synthesiseStream(spec, bands));
  }
  const bands = analyseStream(spec, words);
  const count = bands.reduce(
    (all, [, high]) => all + (high?.length ?? 0),
    at(at(bands, -1), 0).length,
  );
  const queues = bands.map((own) => own.map((band) => band.values()));
  const ordered = firstTags(spec, count)
    .map(bandOfTag)
    .map(({ level, band }) => at(at(queues, level - 1), band).next().value as bigint);
  return beatsOf(spec, ordered);
}

/** Beyond this many words before it, no word can change a result. */
export function reachOf({ levels, size, dimensions }: WaveletSpec): number {
  const { steps } = at(at(levels, 0).passes, 0);
  const perLevel = steps.reduce(
    (all, { taps }) => all + 2 * Math.max(...taps.map(({ delay }) => Math.abs(delay)), 0.5),
    0,
  );
  const lines = perLevel * (2 ** levels.length - 1);
  return dimensions === 1 ? lines : (lines + 1) * (size?.width ?? 0);
}

/** The results of a frame that has only begun: those of a shorter frame, as far as its end cannot reach. */
function unfinishedFrame(
  spec: WaveletSpec,
  size: Size,
  begun: readonly Beat[],
  rounding: ColumnRounding,
): Beat[] {
  const shorter =
    spec.dimensions === 1
      ? { ...size, width: begun.length }
      : { ...size, height: Math.floor(begun.length / size.width) };
  const count = shorter.width * shorter.height - reachOf(spec) - UNFINISHED_MARGIN;
  if (count <= 0) return [];
  const words = wordsIn(spec, begun.slice(0, shorter.width * shorter.height));
  return beatsOf(spec, transformFrame(spec, words, shorter, rounding).slice(0, count), Infinity);
}

/** Allows for the pipelines of a core, whose last results may wait for further input. */
const UNFINISHED_MARGIN = 16;

/** The outputs of a wavelet core, in the order of `subbandsOf`. */
export function waveletModel(
  spec: WaveletSpec,
  input: readonly Beat[],
  rounding: ColumnRounding = 'step',
): Beat[] {
  const { size } = spec;
  if (!size) return streamModel(spec, input);
  const length = size.width * size.height;
  const { frames, begun } = fixedFrames(input, length);
  const results = frames.flatMap((frame): Beat[] =>
    frame.length === length
      ? beatsOf(spec, transformFrame(spec, wordsIn(spec, frame), size, rounding), length)
      : beatsOf(
          spec,
          times(length, () => 0n),
          length,
        ).map((beat) => ({ ...beat, unspecified: true })),
  );
  return results.concat(unfinishedFrame(spec, size, begun, rounding));
}
