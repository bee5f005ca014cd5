import { at, InputError, times } from '@tapwright/core';
import { isScaling } from '../../lifting/steps.js';
import type { Step } from '../../lifting/steps.js';
import type { Bank } from '../library.js';

/** Below some share of a filter, a tap is the trace of one that has cancelled. Which share depends on the digits given. */
const NEGLIGIBLE_SHARES = [1e-11, 1e-7, 1e-4];
/** The share by which a scheme may miss the taps, which allows for taps given to four or five digits. */
const TOLERANCE = 2e-3;
/** The partial factorisations that the search keeps. */
const BEAM = 48;

/** A filter by pairs of samples: the weights of the even and the odd one, for each delay from `head` on. */
interface Row {
  readonly head: number;
  readonly pairs: readonly (readonly [even: number, odd: number])[];
}

/** The filters that remain, and the steps that lead from them to the bank's. */
interface Partial {
  readonly rows: readonly Row[];
  readonly steps: readonly Step[];
  /** The sum of the products of the two rows' gains. The larger it is, the more rounding is amplified. */
  readonly cost: number;
  readonly negligible: number;
}

function gainOf({ pairs }: Row): number {
  return pairs.reduce((all, [even, odd]) => all + Math.abs(even) + Math.abs(odd), 0);
}

function trimmed({ head, pairs }: Row, smallest: number): Row {
  const matters = (pair: readonly number[]): boolean =>
    pair.some((tap) => Math.abs(tap) > smallest);
  const first = Math.max(0, pairs.findIndex(matters));
  return { head: head + first, pairs: pairs.slice(first, pairs.findLastIndex(matters) + 1) };
}

function rowOf(taps: readonly number[]): Row {
  const row = {
    head: 0,
    pairs: times(
      Math.ceil(taps.length / 2),
      (pair) => [taps[2 * pair + 1] ?? 0, at(taps, 2 * pair)] as const,
    ),
  };
  return trimmed(row, 0);
}

/** `target + coefficient * source`, with the source delayed. */
function joined(target: Row, source: Row, delay: number, coefficient: number): Row {
  const head = Math.min(target.head, source.head + delay);
  const end = Math.max(
    target.head + target.pairs.length,
    source.head + delay + source.pairs.length,
  );
  const pairs = times(end - head, (index) => {
    const [own = [0, 0], other = [0, 0]] = [
      target.pairs[head + index - target.head],
      source.pairs[head + index - source.head - delay],
    ];
    return [own[0] + coefficient * other[0], own[1] + coefficient * other[1]] as const;
  });
  return { head, pairs };
}

function single(target: number, source: number, delay: number, coefficient: number): Step {
  return { target, source, taps: [{ delay, coefficient }] };
}

/** The determinant of an invertible bank has one term. This is its delay, which no lifting step changes. */
function delayOfDeterminant(low: Row, high: Row): number {
  const terms = times(low.pairs.length + high.pairs.length - 1, () => 0);
  low.pairs.forEach(([a, b], first) =>
    high.pairs.forEach(([c, d], second) => ((terms[first + second] as number) += a * d - b * c)),
  );
  const sizes = terms.map(Math.abs);
  return low.head + high.head + sizes.indexOf(Math.max(...sizes));
}

/** The ends at which the determinant has no term, so that the pairs of the two rows are parallel. */
function parallelEnds({ rows }: Partial, delay: number): (0 | -1)[] {
  const delayAt = (end: number): number =>
    rows.reduce((all, { head, pairs }) => all + head + (end === 0 ? 0 : pairs.length - 1), 0);
  return ([0, -1] as const).filter((end) => delayAt(end) !== delay);
}

/** Takes one pair off a parallel end of a row. */
function shortened(
  { rows, steps, cost, negligible }: Partial,
  target: number,
  end: 0 | -1,
): Partial {
  const [own, other] = [at(rows, target), at(rows, 1 - target)];
  const [[a, b], [c, d]] = [at(own.pairs, end), at(other.pairs, end)];
  const coefficient = (a * c + b * d) / (c * c + d * d);
  const delay = own.head - other.head + (end === 0 ? 0 : own.pairs.length - other.pairs.length);
  const { pairs } = joined(own, other, delay, -coefficient);
  const rest = trimmed(
    end === 0
      ? { head: own.head + 1, pairs: pairs.slice(1) }
      : { head: own.head, pairs: pairs.slice(0, -1) },
    negligible * gainOf(own),
  );
  return {
    negligible,
    rows: rows.with(target, rest),
    steps: [single(target, 1 - target, delay, coefficient), ...steps],
    cost: cost + gainOf(rest) * gainOf(other),
  };
}

function isDone({ rows }: Partial): boolean {
  return rows.every(({ pairs }) => pairs.length === 1);
}

/** With one pair left in each row, two more steps leave each with its own sample. Gives both orders. */
function finishings(partial: Partial): Partial[] {
  return [0, 1].map((first) =>
    [first, 1 - first].reduce(({ rows, steps, cost }, target) => {
      const [own, other] = [at(rows, target), at(rows, 1 - target)];
      const coefficient = at(at(own.pairs, 0), 1 - target) / at(at(other.pairs, 0), 1 - target);
      const delay = own.head - other.head;
      const rest = joined(own, other, delay, -coefficient);
      const step =
        Math.abs(coefficient) < partial.negligible
          ? []
          : [single(target, 1 - target, delay, coefficient)];
      return {
        ...partial,
        rows: rows.with(target, rest),
        steps: [...step, ...steps],
        cost: cost + gainOf(rest) * gainOf(other),
      };
    }, partial),
  );
}

/** Channels of very different scale need wide words. */
function finalCost({ rows, cost }: Partial): number {
  const ratio = gainOf(at(rows, 0)) / gainOf(at(rows, 1));
  return cost + ratio + 1 / ratio;
}

/** A beam search over the ends to shorten, for the steps that amplify rounding least. None looks further ahead than its filter. */
function bestConditioned(start: Partial): Partial | undefined {
  const delay = delayOfDeterminant(at(start.rows, 0), at(start.rows, 1));
  const finished: Partial[] = [];
  for (let beam = [start]; beam.length > 0;) {
    finished.push(...beam.filter(isDone).flatMap(finishings));
    beam = beam
      .filter((partial) => !isDone(partial))
      .flatMap((partial) =>
        [0, 1]
          .filter(
            (target) =>
              at(partial.rows, target).pairs.length >= at(partial.rows, 1 - target).pairs.length,
          )
          .flatMap((target) =>
            parallelEnds(partial, delay).map((end) => shortened(partial, target, end)),
          ),
      )
      .filter(({ rows }) => rows.every(({ pairs }) => pairs.length > 0))
      .sort((a, b) => a.cost - b.cost)
      .slice(0, BEAM);
  }
  return finished
    .filter((each) => Number.isFinite(finalCost(each)))
    .sort((a, b) => finalCost(a) - finalCost(b))[0];
}

/** A row's samples in time order, without the zeros at its ends, and the position of the middle one. */
function samplesOf(row: Row, negligible: number): { taps: number[]; centre: number } {
  const all = row.pairs.toReversed().flat();
  const matters = (tap: number): boolean => Math.abs(tap) > negligible * gainOf(row);
  const [first, last] = [all.findIndex(matters), all.findLastIndex(matters)];
  return {
    taps: all.slice(first, last + 1),
    centre: (first + last) / 2 - 2 * (row.head + row.pairs.length - 1),
  };
}

function isCentred(row: Row, channel: number, negligible: number): boolean {
  const { taps, centre } = samplesOf(row, negligible);
  return (
    Math.abs(centre % 2) === channel &&
    taps.every((tap, index) => Math.abs(tap - at(taps, -1 - index)) <= negligible * gainOf(row))
  );
}

/** For filters that are symmetric about their own samples: steps of equal pairs, which keep a mirrored line mirrored. */
function symmetric(partial: Partial): Partial | undefined {
  const { rows, steps, negligible } = partial;
  if (!rows.every((row, channel) => isCentred(row, channel, negligible))) return undefined;
  const shapes = rows.map((row) => samplesOf(row, negligible));
  const target = Number(at(shapes, 1).taps.length > at(shapes, 0).taps.length);
  const [own, other] = [at(shapes, target), at(shapes, 1 - target)];
  if (own.taps.length === 1) return partial;
  const reach = (own.taps.length - other.taps.length) / 2;
  if (reach % 2 === 0) return undefined;
  const coefficient = at(own.taps, 0) / at(other.taps, 0);
  const taps = [reach, -reach].map((offset) => ({
    delay: (other.centre - own.centre - offset) / 2,
    coefficient,
  }));
  const rest = taps.reduce(
    (row, { delay }) => joined(row, at(rows, 1 - target), delay, -coefficient),
    at(rows, target),
  );
  const shorter = trimmed(rest, negligible * gainOf(at(rows, target)));
  return symmetric({
    ...partial,
    rows: rows.with(target, shorter),
    steps: [{ target, source: 1 - target, taps }, ...steps],
  });
}

/** Floating point leaves -0.4999999999999999 where the scheme has -1/2. */
function snapped(value: number): number {
  const dyadic = Math.round(value * 2 ** 16) / 2 ** 16;
  return Math.abs(value - dyadic) < 1e-11 ? dyadic : value;
}

/** Moves the scale and delay of each channel behind the steps, and joins neighbours that have one target. */
function schemeOf({ rows, steps }: Partial): Step[] {
  const scales = rows.map(({ head, pairs }, channel) => ({
    delay: head,
    coefficient: at(at(pairs, 0), channel),
  }));
  const merged: Step[] = [];
  for (const step of steps) {
    const [to, from] = [at(scales, step.target), at(scales, step.source)];
    const taps = step.taps.map(({ delay, coefficient }) => ({
      delay: delay + from.delay - to.delay,
      coefficient: snapped((coefficient * from.coefficient) / to.coefficient),
    }));
    const earlier = merged.at(-1)?.target === step.target ? at(merged.splice(-1), 0).taps : [];
    merged.push({ ...step, taps: [...earlier, ...taps] });
  }
  return [
    ...merged,
    ...scales.map(({ delay, coefficient }, channel) =>
      single(channel, channel, delay, snapped(coefficient)),
    ),
  ];
}

/** The gain of the difference between a bank's filters and a scheme's, for the band where it is larger. */
export function misfitOf({ low, high }: Bank, steps: readonly Step[]): number {
  const rows = [rowOf([0, 1]), rowOf([1, 0])];
  for (const step of steps) {
    const source = at(rows, step.source);
    const start = isScaling(step) ? { head: 0, pairs: [] } : at(rows, step.target);
    rows[step.target] = step.taps.reduce(
      (row, { delay, coefficient }) => joined(row, source, delay, coefficient),
      start,
    );
  }
  return Math.max(
    ...[low, high].map((taps, channel) => gainOf(joined(at(rows, channel), rowOf(taps), 0, -1))),
  );
}

/**
 * Lifting steps on the even and the odd samples, and then a scaling and delay of each, that give the
 * bank's low band in channel 0 and its high band in channel 1.
 */
export function factorBank(bank: Bank): Step[] {
  const rows = [bank.low, bank.high].map(rowOf);
  const starts = rows.every(({ pairs }) => pairs.length > 0)
    ? NEGLIGIBLE_SHARES.map((negligible) => ({ rows, steps: [], cost: 0, negligible }))
    : [];
  for (const factor of [symmetric, bestConditioned]) {
    const found = starts
      .flatMap((start) => factor(start) ?? [])
      .map((partial) => ({
        steps: schemeOf(partial),
        cost: finalCost(partial),
        misfit: misfitOf(bank, schemeOf(partial)),
      }))
      .filter(
        ({ steps, misfit }) =>
          steps.length > 2 && misfit <= TOLERANCE * Math.min(...rows.map(gainOf)),
      );
    const closest = Math.min(...found.map(({ misfit }) => misfit));
    const [best] = found
      .filter(({ misfit }) => misfit <= 10 * closest + 1e-9)
      .sort((a, b) => a.cost - b.cost);
    if (best) return best.steps;
  }
  throw new InputError(
    'The filters are no wavelet with perfect reconstruction, so no lifting steps make them. Give more digits, ' +
      "and align the two as PyWavelets' dec_lo and dec_hi are, with their zeros.",
    'filters',
  );
}
