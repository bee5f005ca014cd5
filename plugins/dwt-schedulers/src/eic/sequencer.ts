import { firstHigh, isSlot, multiplexer, slotCounter } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import type { Carried } from '@tapwright/blocks/pipeline';
import {
  add,
  and,
  at,
  bit,
  constant,
  equal,
  less,
  mux,
  narrow,
  not,
  or,
  select,
  shiftRight,
  subtract,
  sum,
  times,
  unsigned,
} from '@tapwright/core';
import type { Declared, Scope, Signal } from '@tapwright/core';
import { READ_BEFORE_END } from './machine.js';
import type { Machine } from './machine.js';

/** The lines that the datapath works on. */
export interface Lines {
  readonly levels: number;
  readonly isInverse: boolean;
  /** The last index of the finest level's line. It must hold still while a line is in the sequencer. */
  readonly lastIndex: Signal;
}

/** What happens in each step. The sequencer is stage 0. */
export interface Steps {
  /** At stage 0: the input that is wanted from outside. It is taken only while `hasWord` is high. */
  readonly wanted: {
    readonly level: Signal;
    readonly isOdd: Signal;
    readonly hasWord: Declared;
    readonly takes: Signal;
  };
  readonly level: Carried;
  readonly isOdd: Carried;
  readonly step: Carried;
  /** The input's index, up to `reach + 2`, after which it alternates with the one before. */
  readonly fromStart: Carried;
  /** The inputs after this one, up to `reach + 1`. It starts at stage 2. */
  readonly toEnd: Carried;
  /** For each filter, the accumulator of the centre next to the input. */
  readonly bases: readonly Carried[];
  readonly multiplies: Carried;
  /** High on the first step of an input, and with it if the input is the result that is being read. */
  readonly loads: Carried;
  readonly isFed: Carried;
  /** High on the step that reads a result which no other level takes, and with it for a line's last. */
  readonly gives: Carried;
  readonly isLast: Carried;
}

/** Steps through the inputs of all levels. Each level has its own place in its line. */
export function levelSequencer(
  outer: Scope,
  machine: Machine,
  { levels, isInverse, lastIndex }: Lines,
): Steps {
  const { reach, clocks, filters } = machine;
  const scope = outer.section('Sequencer', {
    role: 'control',
    note: 'A result that another level needs is taken up at once. After its last input, a level flushes its results.',
  });
  const cleared = { reset: 0n };
  const outermost = isInverse ? levels - 1 : 0;
  const inputEnds = scope.declareWire('input_ends', unsigned(1));
  const next = scope.when('next_input', inputEnds);
  const turn = next.declareRegister(
    'level',
    { min: 0n, max: BigInt(levels - 1) },
    { reset: BigInt(outermost) },
  );
  const level = levels > 1 ? turn : constant(0);
  const scopes = times(levels, (each) => {
    const own = levels > 1 ? next.prefixed(`level${each + 1}`) : next;
    return own.when('moves', isSlot(level, each));
  });
  const perLevel = (
    name: string,
    maxOf: (level: number) => number,
  ): { now: Signal; all: Signal[]; drive(value: Signal): void } => {
    const all = scopes.map((own, each) =>
      own.declareRegister(name, { min: 0n, max: BigInt(maxOf(each)) }, cleared),
    );
    return {
      all,
      now: scope.named(`current_${name}`, multiplexer(scope, name, level, all)),
      drive: (value) => all.forEach((register) => register.drive(narrow(value, register.range))),
    };
  };
  const index = perLevel('index', (each) => (Number(lastIndex.range.max) >> each) + reach + 1);
  const flushing = perLevel('flushing', () => 1);
  const isOdd = scope.wire('is_odd', bit(index.now, 0));

  const isFed = next.declareRegister('is_fed', unsigned(1), cleared);
  const runs = scope.declareWire('runs', unsigned(1));
  const step = slotCounter(scope.when('next_step', runs), 'step', Math.max(...clocks), inputEnds);
  const isStep = (beforeEnd: number): Signal =>
    select(
      isOdd,
      clocks.map((count) => isSlot(step, count - beforeEnd)),
    );
  const hasWord = scope.declareWire('has_word', unsigned(1));
  const isFirstStep = scope.wire('is_first_step', isSlot(step, 0));
  const wants = scope.wire('wants', and(isFirstStep, not(isFed), not(flushing.now)));
  runs.drive(or(not(wants), hasWord));
  inputEnds.drive(isStep(1));

  // An input has at least two steps, so by its last these registers describe it.
  const lastOfLevel = multiplexer(
    scope,
    'last_index',
    level,
    times(levels, (each) => shiftRight(lastIndex, each)),
  );
  const remaining = scope.register('remaining', subtract(lastOfLevel, index.now));
  const isCentreOdd = reach % 2 === 0 ? not(isOdd) : isOdd;
  const isPastStart = scope.wire('is_past_start', less(constant(reach), index.now));
  const fromStart = scope.register(
    'from_start',
    narrow(
      mux(isPastStart, mux(isCentreOdd, constant(reach + 2), constant(reach + 1)), index.now),
      { min: 0n, max: BigInt(reach + 2) },
    ),
  );
  const hasResult = scope.register('has_result', isPastStart);
  const goesToNeighbour = isInverse
    ? not(isSlot(level, 0))
    : and(not(isCentreOdd), not(isSlot(level, levels - 1)));
  const feeds = scope.register('feeds', and(isPastStart, goesToNeighbour));
  const lineEnds = scope.wire('line_ends', equal(remaining, constant(-reach - 1)));
  const willFlush = scope.wire('will_flush', and(less(remaining, constant(1)), not(lineEnds)));

  index.drive(scope.wire('next_index', mux(lineEnds, constant(0), add(index.now, constant(1)))));
  flushing.drive(willFlush);
  isFed.drive(feeds);
  const bases = filters.map(({ parity, accumulators }) => {
    const base = perLevel(`base${parity}`, () => accumulators - 1);
    const wraps = and(isOdd, isSlot(base.now, accumulators - 1));
    base.drive(
      scope.wire(
        `next_base${parity}`,
        mux(or(lineEnds, wraps), constant(0), sum([base.now], isOdd)),
      ),
    );
    return base.now;
  });

  // In an inverse, each low word is followed by a detail from outside.
  const goesOn = times(levels, (each) => {
    const ownTurn = or(willFlush, isInverse ? not(or(isOdd, lineEnds)) : constant(0));
    const waiting = or(
      at(flushing.all, each),
      isInverse ? bit(at(index.all, each), 0) : constant(0),
    );
    return scope.wire(`level${each + 1}_goes_on`, mux(isSlot(level, each), ownTurn, waiting));
  });
  const neighbour = add(level, constant(isInverse ? -1 : 1));
  turn.drive(narrow(mux(feeds, neighbour, firstHigh(goesOn, outermost)), turn.range));

  const pipeline = outer.section('Control pipeline', { role: 'control' });
  const sequencing = new PipelineStage(pipeline);
  const decoding = sequencing.next;
  const reads = pipeline.register('reads', and(runs, isStep(READ_BEFORE_END)), cleared);
  const toEnd = narrow(mux(less(constant(reach), remaining), constant(reach + 1), remaining), {
    min: 0n,
    max: BigInt(reach + 1),
  });
  return {
    wanted: { level, isOdd, hasWord, takes: scope.wire('takes', and(wants, hasWord)) },
    level: sequencing.carry('level', level),
    isOdd: sequencing.carry('is_odd', isOdd),
    step: sequencing.carry('step', step),
    fromStart: decoding.carry('from_start', fromStart),
    toEnd: decoding.register('to_end', toEnd),
    bases: bases.map((base, parity) => sequencing.carry(`base${parity}`, base)),
    multiplies: sequencing.flag('multiplies', and(runs, not(flushing.now))),
    loads: sequencing.carry('loads', isFirstStep),
    isFed: sequencing.carry('is_fed', isFed),
    gives: decoding.flag('gives', and(reads, hasResult, not(feeds))),
    isLast: decoding.carry('line_ends', lineEnds),
  };
}
