import { roundedBand } from '@tapwright/blocks/bands';
import {
  counter,
  firstHigh,
  isSlot,
  multiplexer,
  setClearFlag,
  wordsHeld,
} from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { merge, MERGE_CLOCKS, queue } from '@tapwright/blocks/stream';
import type { FrameInput, Stage } from '@tapwright/blocks/stream';
import {
  and,
  bandTag,
  bit,
  constant,
  less,
  mux,
  or,
  select,
  shiftLeft,
  times,
} from '@tapwright/core';
import type { Declared, Scope, Signal, Size } from '@tapwright/core';
import type { Results, Supply } from './datapath.js';
import type { MirroredPlan } from './plan.js';

interface Band {
  readonly name: string;
  readonly tag: number;
  /** The words that lie between the finest level's place in the frame and the deepest's, and one period more. */
  readonly most: number;
}

/** The details by level, and then the low band. Each level lags the one before by the filters' reach. */
export function bandsOf({ depth, size }: MirroredPlan, reach: number): Band[] {
  const band = (name: string, level: number, kind: number): Band => ({
    name,
    tag: bandTag(level, kind),
    most:
      Math.min((reach + 2) * 2 ** (depth - level), Math.ceil((size as Size).width / 2 ** level)) +
      1,
  });
  return [
    ...times(depth, (above) => band(`detail${above + 1}`, above + 1, 1)),
    band('low', depth, 0),
  ];
}

/** The band of a position, in place. */
function bandAt(position: Signal, levels: number): Signal {
  return firstHigh(times(levels, (above) => bit(position, above)));
}

/** Puts the results of a forward transform in place. */
export function inPlace(
  outer: Scope,
  plan: MirroredPlan,
  bands: readonly Band[],
  results: Results,
  length: Signal,
): Stage {
  const { depth } = plan;
  const scope = outer.section('Order of the bands', { role: 'interface' }).prefixed('order');
  const value = scope.register('band', roundedBand(scope, results.value, plan));
  const valid = scope.register('valid', results.valid, { reset: 0n });
  const tags = bands.map((band) => constant(band.tag));
  if (depth === 1) {
    const tag = select(results.isOdd, tags.toReversed());
    return {
      valid,
      lanes: [value],
      user: scope.register('tag', tag),
      last: scope.register('last', results.isLast),
    };
  }

  const target = scope.register('target', mux(results.isOdd, results.level, constant(depth)));
  const inputs = bands.map((band, index) => ({
    ...band,
    value,
    valid: and(valid, isSlot(target, index)),
  }));
  const merged = merge(scope, inputs, (moving) => {
    const { index, isLast } = counter(
      moving,
      'position',
      Number(length.range.max),
      plan.hasVariableLength ? length : undefined,
    );
    return { turn: scope.wire('turn', bandAt(index, depth)), isLast };
  });
  const merging = new PipelineStage(scope);
  const tag = merging.wire('tag', select(merged.turn, tags));
  return {
    valid: merging.flag('moves', merged.moves)(MERGE_CLOCKS),
    lanes: [merged.value],
    user: tag(MERGE_CLOCKS),
    last: merging.carry('last', merged.isLast)(MERGE_CLOCKS),
  };
}

/** Sorts the words of an inverse by band, and holds the input up while a queue is full. */
export function fromQueues(
  outer: Scope,
  plan: MirroredPlan,
  bands: readonly Band[],
  frame: FrameInput,
  blocked: Declared,
): Supply {
  return ({ level, isOdd, hasWord, takes }) => {
    const scope = outer.section('Order of the bands', { role: 'interface' }).prefixed('order');
    const arriving = scope.wire('arriving', bandAt(frame.x.index, plan.depth));
    const wanted = scope.wire('wanted', mux(isOdd, level, constant(plan.depth)));
    const queues = bands.map(({ name, most }, index) => {
      const push = scope.wire(`${name}_comes`, and(frame.valid, isSlot(arriving, index)));
      const pop = scope.wire(`${name}_goes`, and(takes, isSlot(wanted, index)));
      // One more word may be on its way when the count reaches its limit.
      const held = wordsHeld(scope, `${name}_held`, most + 1, push, pop);
      return {
        ...queue(scope, name, most + 1, { push, value: frame.value, pop }),
        isFull: less(constant(most - 1), held),
      };
    });
    blocked.drive(or(...queues.map(({ isFull }) => isFull)));
    hasWord.drive(
      select(
        wanted,
        queues.map((each) => each.hasWord),
      ),
    );
    const popped = multiplexer(
      scope,
      'popped',
      scope.register('last_wanted', wanted),
      queues.map((each) => each.popped),
    );
    return shiftLeft(scope.register('word', popped), plan.inputShift);
  };
}

/** The words of a frame in their own order, one at a time. */
export function inTurn(
  outer: Scope,
  plan: MirroredPlan,
  frame: FrameInput,
  blocked: Declared,
): Supply {
  return ({ hasWord, takes }) => {
    const scope = outer.section('Next input', { role: 'interface' });
    const isHeld = setClearFlag(scope, 'is_held', frame.moves, takes);
    blocked.drive(isHeld);
    hasWord.drive(isHeld);
    // The next word cannot replace this one before the clock after it is taken.
    return shiftLeft(scope.register('fetched', frame.value), plan.inputShift);
  };
}
