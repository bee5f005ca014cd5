import { bitLength } from '../integers.js';
import { add, and, bit, bits, constant, equal, mux, not, subtract, wrap } from '../ir/operators.js';
import type { Declared, Scope } from '../ir/scope.js';
import type { Signal } from '../ir/types.js';
import type { Design } from '../plugin.js';
import { signed, unsigned } from '../range.js';
import { PORTS } from '../streams.js';
import { plural } from '../words.js';
import { pointer, storedData } from './rings.js';
import { Wrapper } from './wrapper.js';

/** Without back-pressure, up to this many registers in a row are smaller than a ring. */
const MOST_REGISTERS = 4;
/** A delay that would hold more inputs' results than this is worth taking the inputs no faster than they come. */
const MOST_INPUTS_IN_FLIGHT = 16;
/** Rounds of all the channels whose results may leave in one burst. */
const BURST_ROUNDS = 3;

/** The output stream, some clocks later. */
interface Delay {
  readonly valid: Signal;
  /** It can take a result. */
  readonly hasRoom: Signal;
  carry(name: string, value: Signal): Signal;
}

function registerDelay(scope: Scope, clocks: number, offered: Signal): Delay {
  const carry = (name: string, value: Signal): Signal => {
    let late = value;
    for (let stage = 1; stage <= clocks; stage++)
      late = scope.register(`${name}_d${stage}`, late, { reset: 0n });
    return late;
  };
  return { valid: carry('valid', offered), hasRoom: constant(1), carry };
}

/** A FIFO whose words may leave only when their time has come. */
function ringDelay(
  scope: Scope,
  clocks: number,
  most: number,
  offered: Signal,
  ready: Signal,
): Delay {
  const depth = 2 ** bitLength(BigInt(most + 2));
  const wire = (name: string): Declared => scope.declareWire(name, unsigned(1));
  const [comes, ripens, goes] = [wire('comes'), wire('ripens'), wire('goes')];
  const tail = pointer(scope, 'tail', depth, comes).place;
  const head = pointer(scope, 'head', depth, goes);
  const hasRoom = not(equal(bits(add(tail, constant(1)), 0, tail.width), head.place));
  comes.drive(and(offered, hasRoom));

  let ripe = tail;
  if (clocks > 1) {
    ripe = pointer(scope, 'ripe', depth, ripens).place;
    const now = pointer(scope, 'now', 2 ** bitLength(BigInt(clocks)), constant(1)).place;
    const due = scope.ram('due', depth, now.range);
    due.write(tail, bits(add(now, constant(clocks - 1)), 0, now.width), comes);
    ripens.drive(and(not(equal(ripe, tail)), equal(due.read(ripe), now)));
  } else ripens.drive(comes);
  const valid = scope.wire('valid', not(equal(head.place, ripe)));
  goes.drive(and(valid, ready));

  const next = scope.wire('next_head', head.next);
  const carry = (name: string, value: Signal): Signal => {
    const words = scope.ram(`${name}_words`, depth, value.range);
    words.write(tail, value, comes);
    return clocks > 1
      ? scope.register(name, words.read(next))
      : scope.wire(name, words.read(head.place));
  };
  return { valid, hasRoom, carry };
}

/** High again some clocks after each pulse of `taken`. */
function pacer(scope: Scope, clocks: number, taken: Signal): Signal {
  const format = signed(bitLength(BigInt(clocks)) + 1);
  const remaining = scope.declareRegister('pause', format, { reset: -1n });
  const isOver = scope.wire('may_take', bit(remaining, format.width - 1));
  remaining.drive(mux(taken, constant(clocks - 2), wrap(subtract(remaining, not(isOver)), format)));
  return isOver;
}

/** The most results that can come within some clocks. */
function mostResults(
  { streams: { input, output } }: Design,
  clocks: number,
  period: number,
): number {
  if (input.framed && !input.isLastCarried) return clocks;
  const { up, down } = output.rate ?? { up: 1, down: 1 };
  const perInput = Math.ceil((up * input.lanes.length) / (down * output.lanes.length));
  const inputs = Math.ceil(clocks / period) + BURST_ROUNDS * (input.channels ?? 1);
  return Math.min(clocks, perInput * inputs);
}

/** Delays a core's results by some more clocks. `spared` are those that it may take for an input. */
export function withLaterResults(design: Design, clocks: number, spared = 1): Design {
  const { streams, claims } = design;
  const { input, output } = PORTS;
  const isSlowed =
    spared > claims.clocksPerSample &&
    clocks > MOST_INPUTS_IN_FLIGHT * claims.clocksPerSample &&
    (!streams.input.framed || streams.input.isLastCarried === true);
  const period = isSlowed ? Math.min(spared, clocks) : claims.clocksPerSample;

  const wrapper = new Wrapper(design.circuit);
  const scope = wrapper.section(`Results wait ${plural(clocks, 'clock')} more`, 'pad');
  const hasRoom = scope.declareWire('has_room', unsigned(1));
  const taken = scope.declareWire('taken', unsigned(1));
  const mayTake = isSlowed ? pacer(scope, period, taken) : constant(1);
  const offer = and(wrapper.input(input.valid), mayTake);
  const outputs = wrapper.place(
    new Map([
      [input.valid, offer],
      [output.ready, hasRoom],
    ]),
  );
  const own = (name: string): Signal => outputs.get(name) as Signal;
  taken.drive(and(offer, own(input.ready)));
  outputs.set(input.ready, and(own(input.ready), mayTake));

  const sink = wrapper.inputs.get(output.ready);
  const offered = scope.wire('offered', own(output.valid));
  const delay =
    sink || clocks > MOST_REGISTERS
      ? ringDelay(scope, clocks, mostResults(design, clocks, period), offered, sink ?? constant(1))
      : registerDelay(scope, clocks, offered);
  hasRoom.drive(delay.hasRoom);
  outputs.set(output.valid, delay.valid);
  const results = scope.wire('results', own(output.data));
  outputs.set(
    output.data,
    storedData(results, streams.output, (all) => delay.carry('lanes', all)),
  );
  for (const field of ['last', 'user'] as const) {
    if (outputs.has(output[field]))
      outputs.set(output[field], delay.carry(field, own(output[field])));
  }
  return {
    ...design,
    circuit: wrapper.finish(outputs),
    claims: { ...claims, latency: claims.latency + clocks, clocksPerSample: period },
  };
}
