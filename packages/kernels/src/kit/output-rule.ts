import { contains, formatOf, InputError, plural, rangeOf, wrapValue } from '@tapwright/core';
import type { Fact, Lane, OutputRule, Range, Rounding, Warn } from '@tapwright/core';
import type { z } from 'zod';
import type { outputFields } from './fields.js';

type OutputParameters = z.output<z.ZodObject<typeof outputFields>>;

/** Which of the two nearest integers takes a tie. */
const TIE_BREAKS: Record<Exclude<Rounding, 'floor'>, (below: bigint, above: bigint) => bigint> = {
  'half-up': (_below, above) => above,
  'half-down': (below) => below,
  'half-away': (below, above) => (below < 0n ? below : above),
  'half-to-zero': (below, above) => (below < 0n ? above : below),
  'half-even': (below, above) => (below % 2n === 0n ? below : above),
  'half-odd': (below, above) => (below % 2n === 0n ? above : below),
};

/** `value / 2^drop`, rounded to an integer. */
function rounded(value: bigint, { drop, round }: OutputRule): bigint {
  const below = value >> BigInt(drop);
  if (round === 'floor') return below;
  const step = 1n << BigInt(drop);
  const twiceRemainder = 2n * (value - below * step);
  if (twiceRemainder === step) return TIE_BREAKS[round](below, below + 1n);
  return twiceRemainder < step ? below : below + 1n;
}

/** The model of an output stage. */
export function applyOutputRule(value: bigint, rule: OutputRule): bigint {
  const result = rounded(value, rule);
  if (!rule.limit) return result;
  if (rule.overflow === 'wrap') return wrapValue(result, rule.limit);
  const { min, max } = rangeOf(rule.limit);
  if (result < min) return min;
  return result > max ? max : result;
}

function roundedRange(exact: Range, rule: OutputRule): Range {
  return { min: rounded(exact.min, rule), max: rounded(exact.max, rule) };
}

/** Checks what the user asked of the output against the range of the exact results. */
export function specifyOutput(parameters: OutputParameters, exact: Range, warn: Warn): OutputRule {
  const { drop, round, outWidth, overflow } = parameters;
  const full = formatOf(exact);
  if (drop >= full.width) {
    throw new InputError(
      `--drop is ${drop}, but results have only ${plural(full.width, 'bit')}. ` +
        `Drop at most ${full.width - 1}.`,
      'drop',
    );
  }
  const rule = { drop, round, overflow };
  if (outWidth === undefined) return rule;

  const limit = { width: outWidth, signed: full.signed };
  const excess = describeExcess({ ...rule, limit }, exact);
  if (excess) warn(`${excess.fault} ${excess.wayOut}`);
  return { ...rule, limit };
}

/** Two sentences for a warning, if some results pass the rule's limit. */
export function describeExcess(
  rule: OutputRule,
  exact: Range,
): { fault: string; wayOut: string } | undefined {
  const { drop, overflow, limit } = rule;
  const range = roundedRange(exact, rule);
  if (!limit || contains(rangeOf(limit), range)) return undefined;
  const needed = formatOf(range).width;
  const safeDrop = Math.min(drop + needed - limit.width, formatOf(exact).width - 1);
  return {
    fault: `Results can need ${needed} bits, so large ones will ${overflow} at --out-width ${limit.width}.`,
    wayOut: `--drop ${safeDrop} keeps the high bits instead.`,
  };
}

/** The lane that carries results whose exact values have the given range and fraction bits. */
export function outputLane(name: string, exact: Range, fraction: number, rule: OutputRule): Lane {
  const unlimited = roundedRange(exact, rule);
  const format = rule.limit ?? formatOf(unlimited);
  const range = contains(rangeOf(format), unlimited) ? unlimited : rangeOf(format);
  return { name, ...format, range, fraction: fraction - rule.drop };
}

export function describeOutputRule({ drop, round, limit, overflow }: OutputRule): Fact {
  const steps = [
    ...(drop > 0 ? [`${plural(drop, 'bit')} dropped, rounding ${round}`] : []),
    ...(limit ? [`${overflow === 'wrap' ? 'wrapped' : 'saturated'} to ${limit.width} bits`] : []),
  ];
  return { label: 'Precision', value: steps.join('; ') || 'full: nothing is rounded or clipped' };
}
