import { at, bandOfTag, bandTag, times, total } from '@tapwright/core';
import type { Beat } from '@tapwright/core';
import { fixedFrames } from '../kit/fixed-frames.js';
import { applyOutputRule } from '../kit/output-rule.js';
import { alongAxis, cellPlaces, product } from './blocks.js';
import type { Block } from './blocks.js';
import {
  bandPlace,
  cellsIn,
  extentsOf,
  orderLead,
  paddingOf,
  samplePlace,
  tagsOfFrame,
} from './geometry.js';
import type { Extent } from './geometry.js';
import { detailLanes, lowWords } from './orientations.js';
import type { DualTreeLevel, DualTreePlan } from './plan.js';
import { sidesOf } from './specify.js';
import type { DualTreeSpec } from './specify.js';

function rounded(value: bigint, fraction: number): bigint {
  const bits = BigInt(fraction);
  return fraction > 0 ? (value + (1n << (bits - 1n))) >> bits : value << -bits;
}

/** The outputs of a level's network for each cell, one after the other. Block 0 is the one that completes the first. */
function runNetwork(
  { network, span }: DualTreeLevel,
  fraction: number,
  cells: number,
  wordAt: (block: number, word: number) => bigint,
): bigint[] {
  const blocks = cells + span - 1;
  const signals = times(network.inputs, (word) =>
    times(blocks, (block) => wordAt(block - span + 1, word)),
  );
  for (const terms of network.nodes) {
    const sumAt = (block: number): bigint =>
      terms.reduce(
        (sum, { from, delay, value }) => sum + value * (at(signals, from)[block - delay] ?? 0n),
        0n,
      );
    signals.push(times(blocks, (block) => rounded(sumAt(block), fraction)));
  }
  return times(cells, (cell) =>
    network.outputs.map(({ from, delay }) => at(at(signals, from), cell + span - 1 - delay)),
  ).flat();
}

/** The lanes of each beat, by tag. */
type Bands = Map<number, bigint[][]>;

function analyse(plan: DualTreePlan, samples: readonly bigint[]): Bands {
  const { precision, mixing, axes, isReal } = plan;
  const drop = precision.guardBits - plan.band.fraction;
  const [mixtures, lows] = [detailLanes(axes, isReal), lowWords(axes, isReal)];
  const bands: Bands = new Map();
  let low: Block<bigint> = {
    sides: sidesOf(plan),
    words: samples.map((sample) => sample << BigInt(precision.guardBits)),
  };
  plan.levels.forEach((level, above) => {
    const { bank, extents, network } = level;
    const all = extents.reduce(
      (block, extent, axis) =>
        alongAxis(block, axis, (line) =>
          runNetwork(level, precision.coeffFrac, extent.cells, (index, word) =>
            at(line, samplePlace(bank, extent, network.lead + network.inputs * index + word)),
          ),
        ),
      low,
    );
    const cells = cellPlaces(extents, 4).map((places) =>
      places.map((place) => at(all.words, place)),
    );
    const mix = (cell: readonly bigint[]): bigint[] =>
      mixtures.map((mixture) => {
        const sum = total(
          mixture.map(({ word, isNegated }) => (isNegated ? -at(cell, word) : at(cell, word))),
        );
        return rounded(sum * mixing.value, mixing.fraction + drop);
      });
    bands.set(bandTag(above + 1, 1), cells.map(mix));
    if (above === plan.levels.length - 1)
      bands.set(
        bandTag(above + 1, 0),
        cells.map((cell) =>
          times(mixtures.length, (lane) => rounded(cell[lows[lane] ?? -1] ?? 0n, drop)),
        ),
      );
    low = extents.reduce(
      (block, _, axis) =>
        alongAxis(block, axis, (line) => line.filter((_, place) => place % 4 < 2)),
      all,
    );
  });
  return bands;
}

function synthesise(plan: DualTreePlan, bands: Bands): bigint[] {
  const { precision, mixing, axes, levels } = plan;
  const shift = precision.guardBits - plan.band.fraction;
  const [mixtures, lows] = [detailLanes(axes, false), lowWords(axes, false)];
  const deepest = (bands.get(bandTag(levels.length, 0)) ?? []).map((lanes) =>
    lanes.map((lane) => lane << BigInt(shift)),
  );

  const samples = levels.reduceRight(
    (low: Block<bigint> | undefined, level, above): Block<bigint> => {
      const { bank, extents, network } = level;
      const words = times(cellsIn(extents) * 4 ** axes, () => 0n);
      const lowCells = low
        ? cellPlaces(extents, 2).map((places) => places.map((place) => at(low.words, place)))
        : deepest;
      cellPlaces(extents, 4).forEach((places, cell) => {
        const sums = places.map(() => 0n);
        const lanes = bands.get(bandTag(above + 1, 1))?.[cell] ?? [];
        lanes.forEach((value, lane) =>
          at(mixtures, lane).forEach(
            ({ word, isNegated }) => (sums[word] = at(sums, word) + (isNegated ? -value : value)),
          ),
        );
        places.forEach(
          (place, word) =>
            (words[place] = rounded(at(sums, word) * mixing.value, mixing.fraction - shift)),
        );
        lows.forEach((word, lane) => (words[at(places, word)] = lowCells[cell]?.[lane] ?? 0n));
      });
      return extents.reduce(
        (block, extent, axis) =>
          alongAxis(block, axis, (line) => {
            const all = runNetwork(level, precision.coeffFrac, extent.cells, (index, word) => {
              const place = bandPlace(
                bank,
                extent,
                word >> 1,
                network.lead + 2 * index + (word & 1),
              );
              return at(line, 4 * (place >> 1) + (word & 2) + (place & 1));
            });
            return all.slice(paddingOf(bank, extent)).slice(0, extent.length);
          }),
        { sides: extents.map(({ cells }) => 4 * cells), words } as Block<bigint>,
      );
    },
    undefined,
  ) as Block<bigint>;
  const rule = {
    drop: precision.guardBits,
    round: 'half-up',
    overflow: 'saturate',
    limit: plan.sample,
  } as const;
  return samples.words.map((word) => applyOutputRule(word, rule));
}

export function tagsOf({ extents, banks }: DualTreeSpec): Generator<number> {
  return tagsOfFrame(extents, orderLead(at(banks, -1)));
}

/** The beats of a frame's bands, and of its samples. */
export function frameBeats(spec: DualTreeSpec): { bands: number; samples: number } {
  const bands = spec.extents.reduce(
    (all, extents) => all + cellsIn(extents),
    cellsIn(at(spec.extents, -1)),
  );
  return { bands, samples: product(sidesOf(spec)) };
}

/** Inputs that are missing count as zeros. */
function transform(plan: DualTreePlan, input: readonly Beat[]): Beat[] {
  const tags = [...tagsOf(plan)];
  if (plan.isInverse) {
    const bands: Bands = new Map(tags.map((tag) => [tag, []]));
    input.forEach(({ lanes }, index) => bands.get(at(tags, index))?.push([...lanes]));
    return synthesise(plan, bands).map((word, index, all) => ({
      lanes: [word],
      last: index === all.length - 1,
    }));
  }
  const bands = analyse(
    plan,
    times(frameBeats(plan).samples, (index) => input[index]?.lanes[0] ?? 0n),
  );
  const cursors = new Map([...bands].map(([tag, beats]) => [tag, beats.values()]));
  return tags.map((tag, index) => ({
    lanes: cursors.get(tag)?.next().value ?? [],
    user: BigInt(tag),
    last: index === tags.length - 1,
  }));
}

/**
 * For a frame that has only begun: the rows that have come, and the extents of a shorter frame with
 * the same padding, whose end is further from those than `reach` blocks of the deepest level.
 */
export function shorterFrame(
  spec: DualTreeSpec,
  beats: number,
  reach: number,
): { given: number; extents?: Extent[][] } {
  const [rows = 0, ...inner] = sidesOf(spec);
  const period = 2 ** spec.banks.length;
  const given = Math.floor((beats * rows) / frameBeats(spec)[spec.isInverse ? 'bands' : 'samples']);
  const kept =
    rows - 2 * period * Math.floor((rows - 2 * given - 2 * period * reach) / (2 * period));
  return {
    given,
    extents: kept > rows ? undefined : extentsOf([kept, ...inner], spec.banks.length),
  };
}

/** The results that are sure to have left when a frame has only begun. */
function startOf(plan: DualTreePlan, input: readonly Beat[]): Beat[] {
  const { levels } = plan;
  const [period, inner] = [2 ** levels.length, sidesOf(plan).slice(1)];
  const reach = Math.max(...levels.map(({ span }) => span));
  const { given, extents } = shorterFrame(plan, input.length, reach);
  if (given <= 2 * reach || !extents) return [];
  const shorter = {
    ...plan,
    extents,
    levels: levels.map((level, above) => ({ ...level, extents: at(extents, above) })),
  };
  const results = transform(shorter, input);
  if (!plan.isInverse) {
    let left = Math.floor(given / 2 - reach) * cellsIn(at(extents, 0).slice(1));
    return results.slice(
      0,
      results.findIndex(({ user }) => user === BigInt(bandTag(1, 1)) && left-- === 0),
    );
  }
  const lowBeats = [...tagsOf(shorter)]
    .slice(0, input.length)
    .filter((tag) => bandOfTag(tag).band === 0).length;
  const lowRows = Math.floor(lowBeats / cellsIn(at(extents, -1).slice(1)));
  return results.slice(0, Math.max(0, lowRows - reach - 1) * period * product(inner));
}

/** Frame after frame. The results of one that is cut short mean nothing. */
export function dualTreeModel(plan: DualTreePlan, input: readonly Beat[]): Beat[] {
  const length = frameBeats(plan)[plan.isInverse ? 'bands' : 'samples'];
  const { frames, begun } = fixedFrames(input, length);
  return [
    ...frames.flatMap((frame) =>
      frame.length === length
        ? transform(plan, frame)
        : transform(plan, []).map((beat) => ({ ...beat, unspecified: true })),
    ),
    ...startOf(plan, begun),
  ];
}
