import { at, bandOfTag, rangeOf, realBeat, times } from '@tapwright/core';
import type { Beat, RealBeat, Reference, Size, Stream, Streams, Subbands } from '@tapwright/core';
import { noise } from '../../kit/stimulus.js';
import { inputLane } from '../../kit/weighted-sum.js';
import { showBound } from '../../lifting/precision.js';
import { planFilters } from '../filter-bank.js';
import { framesOf } from '../frames.js';
import { planLifting } from '../lifted/plan.js';
import { subbandsOf } from '../order.js';
import type { WaveletSpec } from '../specify.js';
import { analyse, synthesiseFrame, synthesiseStream } from './levels.js';
import type { Bands } from './levels.js';
import { lineTransform } from './line.js';

/** Some input beats that are transformed together: a frame, or all of an endless stream. */
interface Piece {
  readonly beats: readonly Beat[];
  /** Of a frame that has only begun: one that is shorter, but whose end no result so far can reach. */
  readonly size: Size;
  readonly subbands: Subbands;
  readonly state: 'endless' | 'whole' | 'begun' | 'faulty';
}

function piecesOf(spec: WaveletSpec, input: readonly Beat[], streams: Streams): Piece[] {
  const stated = (spec.isInverse ? streams.input : streams.output).subbands ?? subbandsOf(spec);
  if (!spec.size) {
    const size = { width: input.length, height: 1 };
    return [{ beats: input, size, subbands: stated, state: 'endless' }];
  }
  return framesOf(spec, input).map(({ beats, size, isFinished }): Piece => {
    const margin = 2 ** (spec.depth + 1);
    const height = Math.min(size.height, Math.ceil(beats.length / size.width) + margin);
    const subbands = size.width === spec.size?.width ? stated : subbandsOf({ ...spec, size });
    if (!isFinished) return { beats, size: { ...size, height }, subbands, state: 'begun' };
    const isWhole = beats.length === size.width * size.height;
    return { beats, size, subbands, state: isWhole ? 'whole' : 'faulty' };
  });
}

/** The words in the order of a stream, as far as they go. */
function inStreamOrder(bands: Bands, subbands: Subbands): RealBeat[] {
  const counts = new Map<number, number>();
  const beats: RealBeat[] = [];
  for (const tags = subbands.tags(); ;) {
    const tag = tags.next().value;
    const [words = [], count = 0] = [bands.get(tag), counts.get(tag)];
    if (count >= words.length) return beats;
    counts.set(tag, count + 1);
    const index = (count + (subbands.firstIndex?.(bandOfTag(tag).level) ?? 0)) % words.length;
    beats.push({ lanes: [at(words, index)], user: BigInt(tag) });
  }
}

function sortedIntoBands(words: readonly number[], subbands: Subbands): Bands {
  const bands = new Map<number, number[]>();
  const tags = subbands.tags();
  for (const word of words) {
    const tag = tags.next().value;
    if (!bands.get(tag)?.push(word)) bands.set(tag, [word]);
  }
  return bands;
}

function forward(spec: WaveletSpec, samples: readonly number[], piece: Piece): RealBeat[] {
  const line = lineTransform(spec, piece.subbands);
  return inStreamOrder(analyse(spec, line, samples, piece.size), piece.subbands);
}

function inverse(spec: WaveletSpec, words: readonly number[], piece: Piece): RealBeat[] {
  const line = lineTransform(spec, piece.subbands);
  const bands = sortedIntoBands(words, piece.subbands);
  const { samples, settled } =
    piece.state === 'endless'
      ? synthesiseStream(spec, line, bands)
      : { samples: synthesiseFrame(spec, line, bands, piece.size), settled: Infinity };
  const { min, max } = rangeOf(spec.sample);
  return samples.map((sample, index) => ({
    lanes: [Math.min(Math.max(sample, Number(min)), Number(max))],
    isPending: index >= settled,
  }));
}

function resultsOf(spec: WaveletSpec, piece: Piece, stream: Stream): RealBeat[] {
  const words = piece.beats.map((beat) => at(realBeat(stream, beat).lanes, 0));
  const results = (spec.isInverse ? inverse : forward)(spec, words, piece);
  if (piece.state === 'endless') return results;
  if (piece.state === 'begun') return results.map((beat) => ({ ...beat, isPending: true }));
  const unspecified = piece.state === 'faulty';
  return results.map((beat, index) => ({
    ...beat,
    unspecified,
    last: index === results.length - 1,
  }));
}

/** Under contract 1, periodic bands could be aligned and signed as in a paper without saying so. */
function paperAlignments({ mode, bank }: WaveletSpec, streams: Streams): Streams[] {
  const { subbands } = streams.output;
  if (mode !== 'periodization' || !subbands || subbands.lead !== undefined) return [];
  const lead = 2 * Math.ceil(Math.max(bank.low.length, bank.high.length) / 2) - 1;
  return [false, true].map((isHighNegated) => ({
    ...streams,
    output: { ...streams.output, subbands: { ...subbands, lead, isHighNegated } },
  }));
}

/** The transform in real numbers, from the wavelet's filters alone. */
export function waveletReference(spec: WaveletSpec): Reference {
  const samples = { lanes: [inputLane('x', spec.sample)] };
  const bandsOfNoise: Reference['admissible'] = (input, streams, random) => {
    const scale = 2 ** at(streams.input.lanes, 0).fraction;
    const words = piecesOf(spec, input, streams).flatMap((piece) => {
      const length = piece.size.width * piece.size.height;
      // An endless stream needs some more samples than it has given words.
      const count = piece.state === 'endless' ? length + 2 ** (spec.depth + 1) : length;
      const size = piece.state === 'endless' ? { width: count, height: 1 } : piece.size;
      const drawn = noise({ input: samples, random }, count).map(({ lanes }) => Number(lanes[0]));
      const bands = forward(spec, drawn, { ...piece, size });
      return times(piece.beats.length, (index) =>
        Math.trunc((bands[index]?.lanes[0] ?? 0) * scale),
      );
    });
    let next = 0;
    return input.map((beat) =>
      beat.control ? beat : { ...beat, lanes: [BigInt(at(words, next++))] },
    );
  };
  return {
    results: (input, streams) =>
      piecesOf(spec, input, streams).flatMap((piece) => resultsOf(spec, piece, streams.input)),
    errorBound: () =>
      showBound((spec.mode === 'periodization' ? planFilters : planLifting)(spec).errorBound),
    // The bound of an inverse is for bands that samples can have.
    admissible: spec.isInverse ? bandsOfNoise : undefined,
    otherMeanings: (streams) => paperAlignments(spec, streams),
  };
}
