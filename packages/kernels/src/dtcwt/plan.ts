import { at, formatOf, hull, InputError, plural, rangeOf, scaleToInteger } from '@tapwright/core';
import type { Fact, Range } from '@tapwright/core';
import { requireWordsFit } from '../lifting/plan.js';
import { derivePrecision, showBound } from '../lifting/precision.js';
import type { Precision } from '../lifting/precision.js';
import type { DualBank } from './banks.js';
import { analysisBounds, passageOf, responsesOf, synthesisBounds, widest } from './bounds.js';
import type { Bound, LevelBounds } from './bounds.js';
import type { Extent } from './geometry.js';
import { analysisNetwork, spanOf, synthesisNetwork } from './networks.js';
import type { Network, NetworkTerm, TreeScheme } from './networks.js';
import { boundOfSamples, mixingGain, wordsWithin } from './specify.js';
import type { DualTreeSpec } from './specify.js';

/** Before the rounding at the port. It leaves an inverse the other half of its step. */
const ALLOWED_ERROR = 0.45;

export interface FixedTerm extends NetworkTerm {
  /** The weight, which is rounded here, times `2^coeffFrac`. */
  readonly value: bigint;
}

/** One level in fixed point. */
export interface DualTreeLevel {
  readonly bank: DualBank;
  readonly extents: readonly Extent[];
  readonly network: Network<FixedTerm>;
  /** The blocks that a result depends on. */
  readonly span: number;
  /** For the pass along each axis, the range of each of the network's signals. */
  readonly ranges: readonly (readonly Range[])[];
  /** Holds the low band that it makes: of an inverse, the samples. */
  readonly low: Range;
}

export interface DualTreePlan extends DualTreeSpec {
  readonly precision: Precision;
  readonly levels: readonly DualTreeLevel[];
  /** What the sum of a mixture is multiplied by, and its fraction bits: 1, 1/√2 or 1/2. */
  readonly mixing: { readonly value: bigint; readonly fraction: number };
  /** The most that an output can differ from the real-valued transform, in input steps. */
  readonly errorBound: number;
  /** For each level of a forward transform, the largest gain at DC of a high band. */
  readonly leaks: readonly number[];
  readonly facts: readonly Fact[];
}

/** How an architecture computes the filters. By default, as plain sums with rounded taps. */
export interface Structure {
  readonly schemesOf?: (bank: DualBank) => readonly TreeScheme[];
  /** Set to round the coefficients towards zero. */
  readonly truncates?: boolean;
}

function quantised(network: Network, fraction: number, truncates = false): Network<FixedTerm> {
  const nodes = network.nodes.map((terms) =>
    terms.map((term) => {
      const value = truncates
        ? BigInt(Math.trunc(term.weight * 2 ** fraction * (1 + 1e-12)))
        : scaleToInteger(term.weight, fraction);
      return { ...term, value, weight: Number(value) / 2 ** fraction };
    }),
  );
  return { ...network, nodes: nodes.map((terms) => terms.filter(({ value }) => value !== 0n)) };
}

function mixingFor(axes: number, { coeffFrac }: Precision): DualTreePlan['mixing'] {
  if (axes === 2) return { value: scaleToInteger(Math.SQRT1_2, coeffFrac), fraction: coeffFrac };
  return { value: 1n, fraction: (axes - 1) / 2 };
}

/** A bound after the corners of a cell are mixed, in either direction. */
function mixed({ peak, exactPeak, error }: Bound, axes: number, precision: Precision): Bound {
  const { value, fraction } = mixingFor(axes, precision);
  const [built, exact] = [(2 ** (axes - 1) * Number(value)) / 2 ** fraction, mixingGain(axes)];
  return {
    peak: built * peak,
    exactPeak: exact * exactPeak,
    error: built * error + Math.abs(built - exact) * exactPeak,
  };
}

export function planDualTree(
  spec: DualTreeSpec,
  { schemesOf, truncates }: Structure = {},
): DualTreePlan {
  const { banks, axes, isInverse, sample, band, bandPeaks } = spec;
  const networkOf = isInverse ? synthesisNetwork : analysisNetwork;
  const real = new Map(
    [...new Set(banks)].map((bank) => [
      bank,
      [networkOf(bank), networkOf(bank, schemesOf?.(bank))] as const,
    ]),
  );

  const levelsAt = (
    precision: Precision,
  ): { networks: Network<FixedTerm>[]; bounds: LevelBounds[]; result: Bound } => {
    const step = 2 ** -precision.guardBits;
    const built = banks.map((bank) => {
      const [ideal, own] = real.get(bank) as readonly [Network, Network];
      const network = quantised(own, precision.coeffFrac, truncates);
      return {
        network,
        passage: passageOf(
          network,
          ideal,
          (own.lead - ideal.lead) / (isInverse ? 2 : own.inputs),
          step,
        ),
      };
    });
    const networks = built.map(({ network }) => network);
    if (!isInverse) {
      let low = boundOfSamples(sample);
      const bounds = built.map(({ network, passage }) => {
        const own = analysisBounds(passage, network.inputs, axes, low);
        low = own.low;
        return own;
      });
      return {
        networks,
        bounds,
        result: widest([low, ...bounds.map(({ details }) => mixed(details, axes, precision))]),
      };
    }
    const given = (index: number): Bound => ({
      peak: 2 ** (band.width - 1 - band.fraction),
      exactPeak: at(bandPeaks, index),
      error: 0,
    });
    let low = given(-1);
    const bounds = [...built.entries()].reverse().map(([level, { passage }]) => {
      const { peak, exactPeak, error } = mixed(given(level), axes, precision);
      const rounding = axes > 1 ? step / 2 : 0;
      const own = synthesisBounds(passage, axes, low, {
        peak: peak + rounding,
        exactPeak,
        error: error + rounding,
      });
      low = own.low;
      return own;
    });
    return { networks, bounds: bounds.reverse(), result: low };
  };

  const precision = derivePrecision(
    spec.asked,
    (each) => levelsAt(each).result.error / ALLOWED_ERROR,
    band.fraction,
  );
  const { guardBits, coeffFrac } = precision;
  const { networks, bounds, result } = levelsAt(precision);
  if (networks.some(({ nodes }) => nodes.some(({ length }) => length === 0)))
    throw new InputError(
      `With ${plural(coeffFrac, 'fraction bit')}, a whole filter rounds to zero. Raise --coeff-frac.`,
      'coeffFrac',
    );
  const levels = networks.map((network, level) => ({
    bank: at(banks, level),
    extents: at(spec.extents, level),
    network,
    span: spanOf(network),
    ranges: at(bounds, level).peaks.map((peaks) =>
      peaks.map((peak) => wordsWithin(peak, guardBits)),
    ),
    low: wordsWithin(at(bounds, level).low.peak, guardBits),
  }));
  requireWordsFit(hull(levels.flatMap(({ ranges }) => ranges.flat())));

  const portStep = isInverse ? 1 : 2 ** -band.fraction;
  const errorBound = result.error + portStep / 2;
  const lanes = isInverse
    ? band
    : formatOf(hull([rangeOf(band), wordsWithin(result.peak + portStep / 2, band.fraction)]));
  const leakOf = (network: Network): number =>
    Math.max(
      ...responsesOf(network)
        .outputs.slice(2)
        .map((response) =>
          Math.abs(
            response
              .slice(0, network.inputs)
              .flat()
              .reduce((all, each) => all + each, 0),
          ),
        ),
    );
  return {
    ...spec,
    band: { ...lanes, fraction: band.fraction },
    precision,
    levels,
    mixing: mixingFor(axes, precision),
    errorBound,
    leaks: isInverse ? [] : networks.map(leakOf),
    facts: [
      {
        label: 'Arithmetic',
        value: `${plural(guardBits, 'guard bit')}, coefficients with up to ${coeffFrac} fraction bits`,
      },
      {
        label: 'Error bound',
        value: `${showBound(errorBound)} input steps from the real-valued ${isInverse ? 'inverse; results saturate, and nothing else' : 'transform; nothing'} can overflow`,
      },
    ],
  };
}
