import { at, bits, chunks, groupBy, or, times, unsigned, wrap } from '@tapwright/core';
import type { Scope, Signal, Target } from '@tapwright/core';
import { packedWord, packWords } from '../arithmetic/words.js';
import { counter } from '../control/counter.js';
import { collectDigits } from '../storage/delays.js';

/** Whole LUT RAMs and block RAMs, and still a line of HDL that one can read. */
const BANK_BITS = 288;
const RAM_NOTE =
  'Long stretches are rings in RAM, side by side in banks. They have no reset, so they are first filled with zeros.';

/** From this many words on, a ring in RAM is smaller than registers. */
function shortestRing({ hasLutRam, lutInputs }: Target): number {
  if (!hasLutRam) return 32;
  return lutInputs >= 6 ? 4 : 8;
}

export interface LineRequest {
  /** The samples that are read. */
  readonly ages: readonly number[];
  /** How many samples come at once. Each has a line of its own. By default, 1. */
  readonly lanes?: number;
  /** The shifts from a sample to the next older one of its lane: its digits, times the channels. */
  readonly spacing: number;
  /** By default, if `spacing` is more than 1. */
  readonly mayUseRam?: boolean;
  readonly target: Target;
}

/** The stretch of a line that ends at a sample. */
interface Stretch {
  readonly from: number;
  readonly age: number;
  readonly shifts: number;
  readonly isRing: boolean;
}

export interface LinePlan {
  /** The lanes that anything is read from. */
  readonly lanes: number;
  readonly stretches: readonly Stretch[];
  readonly flushClocks: number;
}

export function planLine(request: LineRequest): LinePlan {
  const { lanes = 1, spacing, mayUseRam = spacing > 1, target } = request;
  const ages = [...new Set(request.ages)].sort((a, b) => a - b);
  const reached = times(lanes, (lane) => lane);
  const stretches = ages.flatMap((age): Stretch[] => {
    const from = at(reached, age % lanes);
    reached[age % lanes] = age;
    const steps = (age - from) / lanes;
    if (mayUseRam && steps * spacing >= shortestRing(target)) {
      return [{ from, age, shifts: steps * spacing, isRing: true }];
    }
    return times(steps, (step) => ({
      from: from + step * lanes,
      age: from + (step + 1) * lanes,
      shifts: spacing,
      isRing: false,
    }));
  });
  return {
    lanes: Math.min(lanes, (ages.at(-1) ?? 0) + 1),
    stretches,
    flushClocks: Math.max(0, ...stretches.map(({ shifts, isRing }) => (isRing ? shifts - 1 : 0))),
  };
}

export interface LineControl {
  readonly shifts: Signal;
  /** High for the plan's `flushClocks` or longer, while the newest samples are zero. */
  readonly flushing: Signal;
}

/** Each sample of a delay line, by its age. */
export type Taps = (age: number) => Signal;

/** The section of a line, enabled when it shifts. */
export function lineSection(scope: Scope, { flushClocks }: LinePlan, shifts: Signal): Scope {
  return scope
    .section('Delay line', { note: flushClocks > 0 ? RAM_NOTE : undefined })
    .when('shift', shifts);
}

/** A ring holds all but the last word of its stretch. That is in a register, which stays zero while it is flushed. */
function addRings(
  outer: Scope,
  line: Scope,
  rings: readonly Stretch[],
  taps: Map<number, Signal>,
  { shifts, flushing }: LineControl,
): () => void {
  const format = at([...taps.values()], 0);
  const { width } = format;
  const writing = outer
    .section('Ring pointers', { role: 'control' })
    .when('write_rings', or(shifts, flushing));
  const banks = [...groupBy(rings, (ring) => ring.shifts - 1)].flatMap(([depth, alike]) => {
    const place = counter(writing, `ring${depth}_place`, depth).index;
    return chunks(alike, Math.ceil(BANK_BITS / width)).map((stretches) => ({
      depth,
      place,
      stretches,
    }));
  });
  const writes = banks.map(({ depth, place, stretches }, index) => {
    const ram = line
      .enabledLike(writing)
      .ram(`line${index}`, depth, unsigned(width * stretches.length));
    const oldest = line.register(`line${index}_out`, ram.read(place), { reset: 0n });
    stretches.forEach(({ age }, column) =>
      taps.set(age, line.wire(`x${age}`, packedWord(oldest, column, format))),
    );
    return () =>
      ram.write(
        place,
        packWords(
          stretches.map(({ from }) => taps.get(from) as Signal),
          format,
        ),
      );
  });
  return () => writes.forEach((write) => write());
}

/** Delays the newest samples, one for each lane. They are all of one format, and zero after reset. */
export function tappedLine(
  outer: Scope,
  line: Scope,
  { stretches }: LinePlan,
  newest: readonly Signal[],
  control: LineControl,
): Taps {
  const taps = new Map(newest.entries());
  const rings = stretches.filter(({ isRing }) => isRing);
  const connectRings = rings.length > 0 ? addRings(outer, line, rings, taps, control) : undefined;
  for (const { from, age, shifts } of stretches.filter(({ isRing }) => !isRing)) {
    const [name, source, cleared] = [`x${age}`, taps.get(from) as Signal, { reset: 0n }];
    if (shifts === 1) taps.set(age, line.register(name, source, cleared));
    else {
      const words = collectDigits(
        line,
        `${name}_words`,
        bits(source, 0, source.width),
        shifts,
        cleared,
      );
      taps.set(age, line.wire(name, wrap(words, source)));
    }
  }
  connectRings?.();
  return (age) => taps.get(age) as Signal;
}

/** A line of whole words, valid on the clock after they are taken. */
export function wordLine(
  scope: Scope,
  plan: LinePlan,
  lanes: readonly Signal[],
  control: LineControl,
): Taps {
  const line = lineSection(scope, plan, control.shifts);
  const newest = lanes
    .slice(0, plan.lanes)
    .map((lane, age) => line.register(`x${age}`, lane, { reset: 0n }));
  return tappedLine(scope, line, plan, newest, control);
}
