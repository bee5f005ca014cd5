import { and, isRegistered, mux, not, or, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';

/** The last stage of a datapath. */
export interface Offer {
  readonly valid: Signal;
  /** Everything that travels with `valid`, by name. */
  readonly payload: ReadonlyMap<string, Signal>;
}

/** An offer as the output ports show it. */
export interface Handover extends Offer {
  /** The clocks that this stage adds to the latency. */
  readonly latency: number;
}

/** A handover that stalls the datapath when results back up. */
export interface StallingHandover extends Handover {
  /** The datapath's clock enable. It depends on registers alone, never on `ready`. */
  readonly advance: Signal;
}

function mapPayload(
  { payload }: Offer,
  map: (name: string, value: Signal) => Signal,
): Map<string, Signal> {
  return new Map([...payload].map(([name, value]) => [name, map(name, value)]));
}

/** Makes sure that an offer comes straight from registers, adding a stage if it does not. */
export function registeredOffer(scope: Scope, offer: Offer): Handover {
  if ([offer.valid, ...offer.payload.values()].every(isRegistered)) return { ...offer, latency: 0 };
  return {
    valid: scope.register('out_valid', offer.valid, { reset: 0n }),
    payload: mapPayload(offer, (name, value) => scope.register(`out_${name}`, value)),
    latency: 1,
  };
}

/**
 * For a datapath that can offer a result on every clock. A result that is not taken moves into a
 * spare register, and the datapath stops on the next clock. One flip-flop and one multiplexer for
 * each bit, and no latency.
 */
export function skidBuffer(scope: Scope, offer: Offer, ready: Signal): StallingHandover {
  const advance = scope.declareRegister('skid_empty', unsigned(1), { reset: 1n });
  const valid = scope.wire('result_waiting', or(offer.valid, not(advance)));
  advance.drive(or(ready, not(valid)));
  const whileEmpty = scope.when('skid_load', advance);
  const payload = mapPayload(offer, (name, value) =>
    mux(advance, value, whileEmpty.register(`skid_${name}`, value)),
  );
  return { valid, payload, advance, latency: 0 };
}

/**
 * For a datapath that never offers results on two clocks in a row. It stops only if the next result
 * arrives while one is waiting. One flip-flop for each bit, no multiplexer, and a clock of latency.
 */
export function holdingRegister(scope: Scope, offer: Offer, ready: Signal): StallingHandover {
  const valid = scope.declareRegister('out_valid', unsigned(1), { reset: 0n });
  valid.drive(mux(valid, not(ready), offer.valid));
  const loading = scope.when('out_load', and(offer.valid, not(valid)));
  return {
    valid,
    payload: mapPayload(offer, (name, value) => loading.register(`out_${name}`, value)),
    advance: or(not(offer.valid), not(valid)),
    latency: 1,
  };
}
