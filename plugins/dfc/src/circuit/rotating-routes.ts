import { bySlot, multiplexer } from '@tapwright/blocks/control';
import type { Allocation } from '@tapwright/blocks/lifetimes';
import type { BlockSequencer } from '@tapwright/blocks/stream';
import {
  add,
  at,
  bit,
  constant,
  constantValue,
  equal,
  groupBy,
  mux,
  narrow,
  subtract,
  times,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { pickedSources } from './routes.js';
import type { Picks, Route } from './routes.js';

/**
 * Groups of one size, interleaved and each in reverse. Stepping all of them on by one register is
 * then the same as going back `stride` places in the ring.
 */
interface Ring {
  /** Its first place among the route's sources. */
  readonly start: number;
  readonly sources: readonly number[];
  readonly stride: number;
}

function ringsOf(groups: Allocation['groups']): Ring[] {
  const bySize = [...groupBy(groups, ({ length }) => length)].sort(([a], [b]) => b - a);
  let end = 0;
  return bySize.map(([size, alike]) => {
    const sources = times(size, (place) => alike.map((group) => at(group, -place % size))).flat();
    end += sources.length;
    return { start: end - sources.length, sources, stride: alike.length };
  });
}

const NOTE =
  'Tables give the ring and the place of each slot in the first block. Every block turns each ring' +
  ' by one step, so the control grows with a block and not with the period.';

/** Makes routes over registers that pass their parts round their groups, block by block. */
export class RotatingRoutes {
  readonly #scope: Scope;
  readonly #turning: Scope;
  readonly #slot: Signal;
  readonly #groupOf: ReadonlyMap<number, readonly number[]>;
  readonly #isPipelined: boolean;
  readonly #routes = new Map<string, Route>();
  readonly #turns = new Map<string, Signal>();

  /** An index is for stage 1, or for stage 3 if each step of its sum is to have a clock. */
  constructor(scope: Scope, sequencer: BlockSequencer, groups: Allocation['groups'], stage: 1 | 3) {
    this.#scope = scope.section('Register rotation', { role: 'control', note: NOTE });
    this.#turning = this.#scope.when('next_block', sequencer.ends(stage === 3 ? 1 : 0));
    this.#slot = sequencer.slot(0);
    this.#groupOf = new Map(groups.flatMap((group) => group.map((each) => [each, group] as const)));
    this.#isPipelined = stage === 3;
  }

  /** `picks` are those of the first block. Sources that are in no group stay as they are. */
  add(name: string, picks: Picks): Route {
    const route = this.#routes.get(picks.join()) ?? this.#build(name, picks);
    this.#routes.set(picks.join(), route);
    return route;
  }

  #build(name: string, picks: Picks): Route {
    const scope = this.#scope;
    const groups = pickedSources(picks).map((source) => this.#groupOf.get(source) ?? [source]);
    const rings = ringsOf([...new Set(groups)]);
    const homes = new Map(
      rings.flatMap(({ sources }, ring) =>
        sources.map((source, place) => [source, { ring, place }] as const),
      ),
    );
    const lookUp = (field: 'ring' | 'place'): Signal => {
      const values = picks.map((pick) =>
        pick === undefined ? undefined : homes.get(pick)?.[field],
      );
      const value = bySlot(scope, `${name}_${field}`, this.#slot, values);
      return this.#settle(`${name}_${field}`, value);
    };
    const [ring, place] = [lookUp('ring'), lookUp('place')];

    const turns = rings.map((each) => this.#turnOf(each));
    const turn = scope.named(`${name}_turn`, multiplexer(scope, `${name}_turn`, ring, turns));
    const turned = this.#settle(`${name}_turned`, subtract(place, turn));
    const laterRing = this.#settle(`${name}_ring_d1`, ring);
    const bound = (field: string, of: (ring: Ring) => number): Signal =>
      multiplexer(
        scope,
        `${name}_${field}`,
        laterRing,
        rings.map((each) => constant(of(each))),
      );
    const base = mux(
      turned.signed ? bit(turned, turned.width - 1) : constant(0),
      bound('end', ({ start, sources }) => start + sources.length),
      bound('start', ({ start }) => start),
    );

    const sources = rings.flatMap((each) => each.sources);
    const index = add(turned, scope.named(`${name}_base`, base));
    const range = { min: 0n, max: BigInt(sources.length - 1) };
    return { sources, index: scope.register(name, narrow(index, range)) };
  }

  #settle(name: string, value: Signal): Signal {
    return this.#isPipelined && constantValue(value) === undefined
      ? this.#scope.register(name, value)
      : this.#scope.named(name, value);
  }

  /** How many places a ring has turned. */
  #turnOf({ sources: { length }, stride }: Ring): Signal {
    if (length === stride) return constant(0);
    const name = `turn_${stride}x${length / stride}`;
    const known = this.#turns.get(name);
    if (known) return known;

    const range = { min: 0n, max: BigInt(length - stride) };
    const turn = this.#turning.declareRegister(name, range, { reset: 0n });
    const isRound = equal(turn, constant(range.max));
    turn.drive(mux(isRound, constant(0), narrow(add(turn, constant(stride)), range)));
    this.#turns.set(name, turn);
    return turn;
  }
}
