import { at, InputError, scaleToInteger, sumOf, times } from '@tapwright/core';
import type { Range } from '@tapwright/core';
import { planFilterBank } from '@tapwright/kernels/wavelets';
import type { BuiltFilters, FilterBankPlan, WaveletSpec } from '@tapwright/kernels/wavelets';
import type { LatticeOptions } from '../options.js';
import { factorLattice } from './factor.js';
import type { Lattice } from './factor.js';

/** Beyond this, a plain section's words are of no use. */
const LARGEST_COEFFICIENT = 2 ** 12;

/** One output of a section: one branch times a coefficient, rounded, and in a rotation the other branch. Branch 0 is the upper. */
export interface Butterfly {
  readonly multiplies: number;
  /** Times `2^coeffFrac`. */
  readonly coefficient: bigint;
  readonly adds?: number;
}

/** A rotation, or the scaling. */
interface Section {
  /** The branch that comes from the level's previous operation, if one does. */
  readonly delays?: number;
  readonly outputs: readonly Butterfly[];
}

export interface LatticePlan extends FilterBankPlan {
  /** In the order in which words pass them, with the ranges of their outputs. */
  readonly sections: readonly (Section & { readonly ranges: readonly Range[] })[];
}

/** A rotation by the tangent, or by its reciprocal with the branches crossed. Neither subtracts a word. */
function rotation(slope: bigint, isCrossed: boolean): Butterfly[] {
  return [slope, -slope].map((coefficient, own) => {
    const multiplies = isCrossed ? own : 1 - own;
    return { multiplies, coefficient, adds: 1 - multiplies };
  });
}

/** The scaling makes up for the rounded rotations, so the bank stays orthogonal at any precision. */
function sectionsOf(
  { angles, gains }: Lattice,
  fraction: number,
  isInverse: boolean,
  mayCross: boolean,
): Section[] {
  // What each branch holds, as a multiple of what exact rotations would give.
  let [upper, lower] = [1, 1];
  const rotations = angles.map((angle) => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const isCrossed = mayCross && Math.abs(sin) > Math.abs(cos) * (1 + 1e-9);
    const exact = Math.sign(upper * lower) * (isCrossed ? cos / sin : sin / cos);
    if (Math.abs(exact) > LARGEST_COEFFICIENT) {
      throw new InputError(
        `A plain section would need a coefficient beyond ${LARGEST_COEFFICIENT}. Use --sections scaled.`,
        'sections',
      );
    }
    const slope = scaleToInteger(exact, fraction);
    const growth = Math.sign(isCrossed ? sin : cos) * Math.hypot(1, Number(slope) / 2 ** fraction);
    [upper, lower] = isCrossed
      ? [growth * lower, -growth * upper]
      : [growth * upper, growth * lower];
    // The inverse takes the transpose, and a crossed rotation is its own.
    return rotation(isInverse && !isCrossed ? -slope : slope, isCrossed);
  });
  const scaling = {
    outputs: gains.map((gain, branch) => ({
      multiplies: branch,
      coefficient: scaleToInteger(
        (isInverse ? 1 / gain : gain) / at([upper, lower], branch),
        fraction,
      ),
    })),
  };
  const chain = (isInverse ? rotations.toReversed() : rotations).map((outputs, index) => ({
    outputs,
    delays: index === 0 ? undefined : Number(!isInverse),
  }));
  return isInverse ? [scaling, ...chain] : [...chain, scaling];
}

/** Both branches, operation by operation, after some sections that got a 1 on one branch. */
function responseOf(sections: readonly Section[], fraction: number, branch: number): number[][] {
  return sections.reduce(
    (before, { delays, outputs }) => {
      const inputs = before.map((words, each) => {
        if (delays === undefined) return words;
        return each === delays ? [0, ...words] : [...words, 0];
      });
      return outputs.map(({ multiplies, coefficient, adds }) =>
        at(inputs, multiplies).map(
          (word, step) =>
            (word * Number(coefficient)) / 2 ** fraction +
            (adds === undefined ? 0 : at(at(inputs, adds), step)),
        ),
      );
    },
    [[1 - branch], [branch]],
  );
}

/** For each output branch of some sections, the most that errors of these sizes on their inputs can make. */
function amplified(
  sections: readonly Section[],
  fraction: number,
  sizes: readonly number[],
): number[] {
  const responses = sizes.map((size, branch) =>
    responseOf(sections, fraction, branch).map((words) =>
      sumOf(words, (word) => size * Math.abs(word)),
    ),
  );
  return times(2, (branch) => sumOf(responses, (each) => at(each, branch)));
}

/** The same for all their roundings. */
function noiseOf(sections: readonly Section[], fraction: number): number[] {
  const shares = sections.map(({ outputs }, index) =>
    amplified(
      sections.slice(index + 1),
      fraction,
      outputs.map(({ coefficient }) => (BigInt.asUintN(fraction, coefficient) === 0n ? 0 : 0.5)),
    ),
  );
  return times(2, (branch) => sumOf(shares, (each) => at(each, branch)));
}

function filtersOf(
  sections: readonly Section[],
  fraction: number,
  isInverse: boolean,
): BuiltFilters {
  const responses = times(2, (branch) => responseOf(sections, fraction, branch));
  const interleaved = (first: readonly number[], second: readonly number[]): number[] =>
    first.flatMap((tap, step) => [tap, at(second, step)]);
  const [low, high] = times(2, (band) =>
    isInverse
      ? interleaved(at(at(responses, band), 1), at(at(responses, band), 0))
      : interleaved(at(at(responses, 0), band), at(at(responses, 1), band)),
  ) as [number[], number[]];
  return { low, high, noise: Math.max(...noiseOf(sections, fraction)) };
}

export function planLattice(spec: WaveletSpec, form: LatticeOptions['sections']): LatticePlan {
  const lattice = factorLattice(spec.bank);
  const sectionsAt = (fraction: number, isInverse: boolean): Section[] =>
    sectionsOf(lattice, fraction, isInverse, form === 'scaled');
  const plan = planFilterBank(spec, (fraction, isInverse) =>
    filtersOf(sectionsAt(fraction, isInverse), fraction, isInverse),
  );

  const { words, precision } = plan;
  const { coeffFrac } = precision;
  const peak = Math.max(-Number(words.min), Number(words.max));
  const sections = sectionsAt(coeffFrac, spec.isInverse).map((section, index, all) => {
    const sofar = all.slice(0, index + 1);
    const noise = noiseOf(sofar, coeffFrac);
    const ranges = amplified(sofar, coeffFrac, [peak, peak]).map((most, branch) => {
      const max = BigInt(Math.ceil(most + at(noise, branch)));
      return index === all.length - 1 ? words : { min: -max, max };
    });
    return { ...section, ranges };
  });
  return { ...plan, sections };
}
