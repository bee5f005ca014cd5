import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { AddressableDelays, addressRegister } from '@tapwright/blocks/storage';
import { at, constant, equal, mux, not, select } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { Edges } from './edges.js';
import { distinctSkews, readsOneParity, skewsOf } from './schedule.js';
import type { Read, Skew } from './schedule.js';
import type { Workshop } from './workshop.js';

/** One addressable delay, and the read that it serves on each turn. A missing read gives zero. */
export interface DelayTap {
  readonly input: TimedTerm;
  readonly turns: readonly [Read, (Read | undefined)?];
}

export interface DelayLayer {
  /** A register behind each delay. Its stage is that of its first turn. */
  readonly operands: TimedTerm[];
  readonly depths: number[];
  readonly fillSteps: number;
}

/** The value that is prepared on this step for the read on the next. */
type Prepare = (
  tap: DelayTap,
  name: string,
  valueOf: (skew: Skew, turn: number) => number,
) => Signal;

/**
 * A delay for each tap, whose address changes near the edges of a frame. With two turns, the second
 * read follows one step after the first: in the second half of a sample's time, or in the slot that
 * decimation leaves free. Inputs must all be at one stage, counted in samples.
 */
export function delayLayer(workshop: Workshop, taps: readonly DelayTap[]): DelayLayer {
  const { frames, spec, target } = workshop;
  const { slotsPerSample } = frames;
  const inputStage = at(taps, 0).input.stage;
  const control = workshop.scope.section('Addresses', {
    role: 'control',
    note: 'Each edge counter runs while taps reach beyond that end of the frame. Tables turn it into addresses.',
  });
  const prepare = preparer(workshop, control, taps);
  const section = workshop.scope.section('Addressable delays');
  const clocked = (enabled: Scope): { shifting: Scope; delays: AddressableDelays } => {
    const shifting = section.enabledLike(enabled);
    return { shifting, delays: new AddressableDelays(shifting, target) };
  };
  const fullRate = clocked(frames.perSample);
  const halfRate = [
    control.when('even_step', not(frames.odd)),
    control.when('odd_step', frames.odd),
  ].map(clocked);

  const built = taps.map((tap) => {
    const { input, turns } = tap;
    const [read] = turns;
    const name = `tap${read.tap}`;
    const reads = turns.filter((each) => each !== undefined);
    const samplesPerShift = readsOneParity(spec, reads) ? 2 : 1;
    const addressOf = (skew: number, turn: number): number =>
      Math.floor((skew + (slotsPerSample === 1 ? turn : 0) - 1) / samplesPerShift);
    const addresses = reads.flatMap((each, turn) =>
      distinctSkews(skewsOf(spec, each)).map((skew) => addressOf(skew, turn)),
    );
    const [usual, depth] = [at(addresses, 0), Math.max(...addresses) + 1];

    const parity = Math.abs(spec.phase + read.offset + inputStage) % 2;
    const { shifting, delays } = samplesPerShift === 2 ? at(halfRate, parity) : fullRate;
    let word: Signal;
    if (depth === 1) {
      word = shifting.register(name, input.signal);
    } else {
      const next = prepare(tap, `${name}_addresses`, (skew, turn) =>
        skew === undefined ? usual : addressOf(skew, turn),
      );
      const address = addressRegister(control, `${name}_address`, next, usual, depth, target);
      word = delays.add(name, depth, input.signal).read(address);
    }
    const isZero = prepare(tap, `${name}_zeros`, (skew) => Number(skew === undefined));
    const signal = section.register(
      `${name}_operand`,
      zeroedBy(control, `${name}_is_zero`, isZero, word),
    );
    const stage = slotsPerSample * (inputStage + read.lead) + 1;
    return { operand: { ...input, signal, stage }, depth, span: depth * samplesPerShift };
  });

  return {
    operands: built.map(({ operand }) => operand),
    depths: built.map(({ depth }) => depth),
    fillSteps: slotsPerSample * (inputStage + Math.max(...built.map(({ span }) => span))),
  };
}

/** Clears a word on the step after `isZero`. In front of a register, that is its reset input. */
export function zeroedBy(scope: Scope, name: string, isZero: Signal, word: Signal): Signal {
  return isZero.range.max === 0n ? word : mux(scope.register(name, isZero), constant(0), word);
}

function preparer({ frames, spec }: Workshop, scope: Scope, taps: readonly DelayTap[]): Prepare {
  const { input, turns } = at(taps, 0);
  // Addresses are registered, so the first turn is prepared a cycle before it is read.
  const edges = turns.map((_, turn) => {
    const reads = taps.flatMap((tap) => tap.turns[turn] ?? []);
    return new Edges(
      turn === 0 ? scope : scope.prefixed('second'),
      frames,
      spec,
      reads,
      input.stage + turn - 1,
    );
  });
  const secondTurnParity =
    frames.slotsPerSample === 2 ? 0 : (spec.phase + input.stage + turns[0].lead) % 2;
  const isSecondTurn = scope.wire(
    'second_turn_is_next',
    equal(frames.odd, constant(secondTurnParity)),
  );

  return (tap, name, valueOf) => {
    const values = tap.turns.map((read, turn) =>
      read
        ? at(edges, turn).lookUp(scope, turn === 0 ? name : `${name}_second`, read, (skew) =>
            valueOf(skew, turn),
          )
        : constant(valueOf(undefined, turn)),
    );
    const [first, second = first] = values as [Signal, Signal?];
    const isSame = first.range.min === second.range.max && first.range.max === second.range.min;
    return values.length === 1 || isSame ? first : select(isSecondTurn, values);
  };
}
