import { at, bandTag, rangeOf, realBeat, times } from '@tapwright/core';
import type { Beat, RealBeat, Reference } from '@tapwright/core';
import { fixedFrames } from '../kit/fixed-frames.js';
import { noise } from '../kit/stimulus.js';
import { inputLane } from '../kit/weighted-sum.js';
import { showBound } from '../lifting/precision.js';
import { alongAxis, cellPlaces } from './blocks.js';
import type { Block } from './blocks.js';
import { cellsIn } from './geometry.js';
import { frameBeats, shorterFrame, tagsOf } from './model.js';
import { detailLanes, lowWords } from './orientations.js';
import { planDualTree } from './plan.js';
import { analyseLine, lineSynthesis } from './reference-line.js';
import { mixingGain, sidesOf } from './specify.js';
import type { DualTreeSpec } from './specify.js';

/** The lanes of some beats. Those that are missing count as zeros. */
type Lanes = readonly (readonly number[])[];

function analyse(spec: DualTreeSpec, samples: Lanes): RealBeat[] {
  const { banks, axes, isReal } = spec;
  const [mixtures, lows] = [detailLanes(axes, isReal), lowWords(axes, isReal)];
  const bands = new Map<number, Iterator<number[], undefined>>();
  let low: Block<number> = {
    sides: sidesOf(spec),
    words: times(frameBeats(spec).samples, (index) => samples[index]?.[0] ?? 0),
  };
  banks.forEach((bank, above) => {
    const extents = at(spec.extents, above);
    const all = extents.reduce(
      (block, extent, axis) => alongAxis(block, axis, (line) => analyseLine(bank, extent, line)),
      low,
    );
    const cells = cellPlaces(extents, 4).map((places) =>
      places.map((place) => at(all.words, place)),
    );
    const details = (cell: readonly number[]): number[] =>
      mixtures.map(
        (mixture) =>
          mixture.reduce(
            (sum, { word, isNegated }) => sum + (isNegated ? -1 : 1) * at(cell, word),
            0,
          ) / mixingGain(axes),
      );
    const lowLanes = (cell: readonly number[]): number[] =>
      mixtures.map((_, lane) => cell[lows[lane] ?? -1] ?? 0);
    bands.set(bandTag(above + 1, 1), cells.map(details).values());
    if (above === banks.length - 1) bands.set(bandTag(above + 1, 0), cells.map(lowLanes).values());
    low = extents.reduce(
      (block, _, axis) =>
        alongAxis(block, axis, (line) => line.filter((_, place) => place % 4 < 2)),
      all,
    );
  });
  return [...tagsOf(spec)].map((tag) => ({
    lanes: bands.get(tag)?.next().value ?? [],
    user: BigInt(tag),
  }));
}

function synthesise(spec: DualTreeSpec, beats: Lanes): RealBeat[] {
  const { banks, axes } = spec;
  const [mixtures, lows] = [detailLanes(axes, false), lowWords(axes, false)];
  const tags = [...tagsOf(spec)];
  const band = (tag: number): Lanes => beats.filter((_, index) => tags[index] === tag);

  let samples: readonly number[] | undefined;
  for (const [above, bank] of [...banks.entries()].reverse()) {
    const extents = at(spec.extents, above);
    const [details, low] = [band(bandTag(above + 1, 1)), samples];
    const lowCells = low
      ? cellPlaces(extents, 2).map((places) => places.map((place) => at(low, place)))
      : band(bandTag(above + 1, 0));
    const words = times(cellsIn(extents) * 4 ** axes, () => 0);
    cellPlaces(extents, 4).forEach((places, cell) => {
      details[cell]?.forEach((value, lane) => {
        for (const { word, isNegated } of at(mixtures, lane)) {
          const place = at(places, word);
          words[place] = at(words, place) + (isNegated ? -value : value) / mixingGain(axes);
        }
      });
      lows.forEach((word, lane) => (words[at(places, word)] = lowCells[cell]?.[lane] ?? 0));
    });
    samples = extents.reduce<Block<number>>(
      (block, extent, axis) => alongAxis(block, axis, lineSynthesis(bank, extent)),
      { sides: extents.map(({ cells }) => 4 * cells), words },
    ).words;
  }
  const { min, max } = rangeOf(spec.sample);
  return (samples ?? []).map((sample) => ({
    lanes: [Math.min(Math.max(sample, Number(min)), Number(max))],
  }));
}

/** The transform in real numbers, from the filters of the trees alone. */
export function dualTreeReference(spec: DualTreeSpec): Reference {
  const length = frameBeats(spec)[spec.isInverse ? 'bands' : 'samples'];
  const transform = spec.isInverse ? synthesise : analyse;
  /** Each frame, with a specification that is shorter if the frame has only begun. */
  const framesOf = (
    input: readonly Beat[],
  ): { beats: Beat[]; own: DualTreeSpec; isBegun?: true }[] => {
    const { frames, begun } = fixedFrames(input, length);
    const whole = frames.map((beats) => ({ beats, own: spec }));
    if (begun.length === 0) return whole;
    const reach = Math.max(...spec.banks.map(({ trees }) => trees[0].low.length)) / 2;
    const { extents = spec.extents } = shorterFrame(spec, begun.length, reach);
    return [...whole, { beats: begun, own: { ...spec, extents }, isBegun: true }];
  };

  const bandsOfNoise: Reference['admissible'] = (input, _, random) =>
    framesOf(input).flatMap(({ beats, own }) => {
      const request = { input: { lanes: [inputLane('x', spec.sample)] }, random };
      const drawn = noise(request, frameBeats(own).samples).map(({ lanes }) => lanes.map(Number));
      const bands = analyse(own, drawn);
      const wordOf = (value: number): bigint => BigInt(Math.trunc(value * 2 ** spec.band.fraction));
      return beats.map((beat, index) => ({ ...beat, lanes: at(bands, index).lanes.map(wordOf) }));
    });
  return {
    results: (input, streams) =>
      framesOf(input).flatMap(({ beats, own, isBegun }) =>
        transform(
          own,
          beats.map((beat) => realBeat(streams.input, beat).lanes),
        ).map((beat, index, all) =>
          isBegun
            ? { ...beat, isPending: true }
            : { ...beat, last: index === all.length - 1, unspecified: beats.length < length },
        ),
      ),
    errorBound: () => showBound(planDualTree(spec).errorBound),
    // The bound of an inverse is for bands that samples can have.
    admissible: spec.isInverse ? bandsOfNoise : undefined,
  };
}
