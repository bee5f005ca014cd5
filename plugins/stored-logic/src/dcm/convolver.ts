import { Adders, combineSigns, staged, sumTree } from '@tapwright/blocks/arithmetic';
import type { Pipelining, TimedTerm } from '@tapwright/blocks/arithmetic';
import type { Carried } from '@tapwright/blocks/pipeline';
import { at, bits, constant, constantValue, mux, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { shiftingAccumulator } from './accumulator.js';
import type { Body } from './bodies.js';
import type { Position } from './position.js';
import { placeOf } from './slicing.js';
import type { Plan } from './slicing.js';

/** Where the registers go. */
export interface Staging {
  readonly afterModules: boolean;
  readonly adders: Pipelining;
  readonly afterSum: boolean;
}

export interface Convolution {
  readonly plan: Plan;
  readonly position: Position;
  /** For each operand, its digits on this step: one for each lane, side by side. */
  readonly digits: readonly Signal[];
  /** Makes the modules, in the section that it is given. */
  readonly bodyIn: (scope: Scope) => Body;
  readonly staging: Staging;
  /** For a body that takes several clocks: high on the last of each step. */
  readonly stepEnds?: Carried;
}

const NEVER: Carried = () => constant(0);

export function countModules({ data, coefficients, groups }: Plan): number {
  return groups.length * data.lanes * coefficients.lanes;
}

/** The sum of some terms, negated while a flag is high. A fixed sign needs no adder of its own. */
function withSign(
  adders: Adders,
  name: string,
  terms: readonly TimedTerm[],
  isNegative: Carried,
): TimedTerm[] {
  const fixed = constantValue(isNegative(0));
  if (fixed !== undefined) return terms.map((term) => adders.scaled(term, 0, fixed === 1n));
  const total = sumTree(adders, name, terms);
  return [{ ...total, negate: combineSigns(total.negate, isNegative(total.stage)) }];
}

/**
 * The inner product of some operands with their coefficients, digit by digit. A module does that for
 * one digit of each. Adders join the modules, and an accumulator the steps. The result's stage counts
 * from the last step.
 */
export function convolve(scope: Scope, job: Convolution): TimedTerm {
  const { plan, position, staging } = job;
  const { data, coefficients, groups, signs } = plan;
  const modules = scope.section('Convolution modules', {
    note: `A module serves a group of taps, for one digit of the data${coefficients.lanes * coefficients.steps > 1 ? ' and one slice of the coefficients' : ''}.`,
  });
  const body = job.bodyIn(modules);
  const summing = scope.section('Sum of the modules');
  const adders = new Adders(summing, staging.adders);

  const isTopStep = position.decode('is_top_digit', ({ dataStep }) => dataStep === data.steps - 1);
  const isExtra = position.decode('is_extra', ({ dataStep }) => dataStep === data.steps);
  const isTopSlice = position.decode(
    'is_top_slice',
    ({ coefficientStep }) => coefficientStep === coefficients.steps - 1,
  );
  const label = (name: string, index: number, count: number): string[] =>
    count > 1 ? [`${name}${index}`] : [];

  const terms = times(data.lanes, (lane) => {
    const isTop = lane === data.lanes - 1 ? isTopStep : NEVER;
    // The extra cycles find the bias, as what the modules make of a zero.
    const forced = constant(lane === data.lanes - 1 ? 2 ** (data.digitBits - 1) : 0);
    const digitOf = (operand: number): Signal =>
      mux(isExtra(0), forced, bits(at(job.digits, operand), lane * data.digitBits, data.digitBits));

    const slices = times(coefficients.lanes, (slice) => {
      const place = [
        ...label('digit', lane, data.lanes),
        ...label('slice', slice, coefficients.lanes),
      ];
      const shift = placeOf(data, lane, 0) + placeOf(coefficients, slice, 0);
      const words = groups.map((operands, group) => {
        const name = [`group${group}`, ...place].join('_');
        const isOffset = signs === 'distributed' ? isTop(0) : constant(0);
        const word = body.module({
          name,
          group,
          operands,
          slice,
          digits: operands.map(digitOf),
          isOffset,
        });
        const isHeld = staging.afterModules && word.stage === 0;
        return staged(
          modules,
          name,
          { ...word, shift: word.shift + shift },
          isHeld ? 'full' : 'none',
        );
      });
      const isSignBit = body.negatesTopSlice && slice === coefficients.lanes - 1;
      return withSign(
        adders,
        ['slice_sum', ...place].join('_'),
        words,
        isSignBit ? isTopSlice : NEVER,
      );
    });
    return withSign(adders, 'top_sum', slices.flat(), signs === 'subtract' ? isTop : NEVER);
  });

  const joined = sumTree(adders, 'sum', terms.flat(), { positive: position.schedule.length === 1 });
  const total = staging.afterSum ? adders.delay(joined, joined.stage + 1) : joined;
  if (position.schedule.length === 1) return total;

  const [word] = withSign(adders, 'word', [total], isExtra) as [TimedTerm];
  const section = scope.section('Accumulator', {
    note: 'The finished low bits collect in acc_low.',
  });
  return shiftingAccumulator(
    job.stepEnds ? section.when('acc_adds', job.stepEnds(word.stage)) : section,
    word,
    position,
  );
}
