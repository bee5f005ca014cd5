import { bySlot, multiplexer } from '@tapwright/blocks/control';
import { at, constantValue } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';

/** For each slot, the number of a source, or `undefined` if any will do. */
export type Picks = readonly (number | undefined)[];

/** The control of a multiplexer: the sources that it ever picks, and which of them it is now. */
export interface Route {
  readonly sources: readonly number[];
  readonly index: Signal;
}

/** `x` for a single lane, and `x0`, `x1`... for several. */
export function laneName(name: string, lane: number, lanes: readonly unknown[]): string {
  return lanes.length > 1 ? `${name}${lane}` : name;
}

/** The sources that are ever picked, the lowest first. */
export function pickedSources(picks: Picks): number[] {
  return [...new Set(picks.filter((pick) => pick !== undefined))].sort((a, b) => a - b);
}

/** The multiplexer that a route controls. `signals` are by source number. */
export function follow(
  scope: Scope,
  name: string,
  route: Route,
  signals: readonly Signal[],
): Signal {
  const choices = route.sources.map((source) => at(signals, source));
  return multiplexer(scope, name, route.index, choices);
}

export function outputLanes(
  outer: Scope,
  routes: readonly Route[],
  signals: readonly Signal[],
): Signal[] {
  const scope = outer.section('Output multiplexers');
  return routes.map((route, lane) => {
    const name = `${laneName('y', lane, routes)}_from`;
    return scope.named(`${name}_any`, follow(scope, name, route, signals));
  });
}

/** Makes routes that are the same in every block. Those that switch alike share their index. */
export class FixedRoutes {
  readonly #scope: Scope;
  readonly #slot: Signal;
  readonly #indices = new Map<string, Signal>();

  /** Each index is a register, so it is for the clock after `slot`. */
  constructor(scope: Scope, slot: Signal) {
    this.#scope = scope;
    this.#slot = slot;
  }

  add(name: string, picks: Picks): Route {
    const sources = pickedSources(picks);
    const places = new Map(sources.map((source, place) => [source, place]));
    const indices = picks.map((pick) => (pick === undefined ? undefined : places.get(pick)));
    const key = indices.join();
    let index = this.#indices.get(key);
    if (!index) {
      const next = bySlot(this.#scope, name, this.#slot, indices);
      index = constantValue(next) === undefined ? this.#scope.register(name, next) : next;
      this.#indices.set(key, index);
    }
    return { sources, index };
  }
}
