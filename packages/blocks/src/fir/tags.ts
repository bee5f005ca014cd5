import {
  add,
  and,
  bit,
  bitLength,
  bits,
  concat,
  constant,
  equal,
  gcd,
  mux,
  not,
  or,
  PORTS,
  times,
  unsigned,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { counter } from '../control/counter.js';
import type { Counter } from '../control/counter.js';
import { bySlot } from '../control/slots.js';
import { collectDigits, delayChain } from '../storage/delays.js';
import type { Stage } from '../stream/ports.js';
import type { FilterShape } from './branches.js';

/** Up to here, a delay of flip-flops is smaller than a ring and its pointers. */
const MOST_DELAY_BITS = 32;
/** Rounds of all the channels that may wait beyond the latency, to be computed or put in order. */
const WAITING_ROUNDS = 3;

/** Beats as they enter or leave a filter. */
export interface Passage {
  readonly moves: Signal;
  readonly channel: Counter;
}

export interface TagRoute {
  readonly shape: FilterShape;
  readonly input: Passage;
  readonly output: Passage;
  readonly latency: number;
  readonly clocksPerSample: number;
}

export interface Tags extends Pick<Stage, 'last' | 'user'> {
  readonly events: Readonly<Record<string, Signal>>;
}

/** The beats of each channel after which the pattern of inputs and outputs repeats. */
function periodOf(shape: FilterShape): Record<'input' | 'output', number> {
  const { interpolate, decimate, lanes = 1, outputLanes = 1 } = shape;
  const [taken, given] = [lanes * interpolate, outputLanes * decimate];
  const common = Number(gcd(BigInt(taken), BigInt(given)));
  return { input: given / common, output: taken / common };
}

/** For each output beat of a period, the input beat with its newest sample. */
function newestInputs(shape: FilterShape, phase: number): number[] {
  const { interpolate, decimate, lanes = 1, outputLanes = 1 } = shape;
  return times(periodOf(shape).output, (beat) =>
    Math.floor((((beat + 1) * outputLanes - 1) * decimate + phase) / (interpolate * lanes)),
  );
}

/** Takes one tag from some input beats to the output beats that have each as their source. */
class Carrier {
  /** The tag of this input is wanted. */
  readonly isSource: Signal;
  /** This output is the last that has its source. */
  readonly isFinal: Signal;
  readonly #scope: Scope;
  readonly #route: TagRoute;
  readonly #kept: number;

  constructor(scope: Scope, route: TagRoute, rounds: Rounds, sources: readonly number[]) {
    const wanted = new Set(sources);
    const flag = (name: string, round: Signal, values: readonly boolean[]): Signal =>
      scope.named(name, bySlot(scope, name, round, values.map(Number)));
    const inputs = times(periodOf(route.shape).input, (round) => wanted.has(round));
    this.isSource = flag('is_source', rounds.input, inputs);
    const finals = sources.map((source, round) => source !== sources[round + 1]);
    this.isFinal = flag('is_final', rounds.output, finals);
    this.#scope = scope;
    this.#route = route;
    this.#kept = wanted.size;
  }

  carry(tag: Signal): Signal {
    const { shape, latency, clocksPerSample } = this.#route;
    const period = periodOf(shape);
    const isSteady = period.input * period.output * clocksPerSample === 1;
    if (isSteady && latency * tag.width <= MOST_DELAY_BITS)
      return delayChain(this.#scope, 'tag', tag)(latency);
    const inFlight = Math.ceil(((latency / clocksPerSample) * this.#kept) / period.input);
    const rounds = WAITING_ROUNDS + (shape.channels > 1 ? this.#kept : 0);
    return this.#ring(tag, bitLength(BigInt(inFlight + rounds * shape.channels)));
  }

  /** The tags of a round are read again for each round of outputs that it gives. */
  #ring(tag: Signal, placeBits: number): Signal {
    const scope = this.#scope;
    const { shape, input, output } = this.#route;
    const writing = scope.named('writes', and(input.moves, this.isSource));
    const ring = scope.ram('ring', 2 ** placeBits, tag.range);
    ring.write(counter(scope.when('counts', writing), 'tail', 2 ** placeBits).index, tag, writing);

    const repeats = and(output.channel.isLast, not(this.isFinal));
    const stride = mux(repeats, constant(1 - shape.channels), constant(1));
    const head = scope.declareRegister('head', unsigned(placeBits), { reset: 0n });
    const next = scope.wire('next', mux(output.moves, bits(add(head, stride), 0, placeBits), head));
    head.drive(next);
    return scope.register('tag', ring.read(next));
  }
}

/** Where each side is within the period. */
type Rounds = Readonly<Record<'input' | 'output', Signal>>;

function roundsOf(scope: Scope, route: TagRoute): Rounds {
  const period = periodOf(route.shape);
  const roundOf = (side: keyof Rounds): Signal => {
    const { moves, channel } = route[side];
    const ending = scope.when(`${side}_round_ends`, and(moves, channel.isLast));
    return counter(ending, `${side}_round`, period[side]).index;
  };
  return { input: roundOf('input'), output: roundOf('output') };
}

/** A `tlast` whose input completes no output waits for the next one of its channel. */
function packetLast(scope: Scope, route: TagRoute, rounds: Rounds, last: Signal): Tags {
  const { shape, input } = route;
  const period = periodOf(shape);
  const sources = newestInputs(shape, Math.max(0, shape.phase ?? 0));
  const carrier = new Carrier(scope, route, rounds, sources);
  if (period.input <= period.output)
    return { last: and(carrier.carry(last), carrier.isFinal), events: {} };

  const marked = scope.declareWire('is_marked', unsigned(1));
  const waiting = collectDigits(
    scope.when('keeps', input.moves),
    'waiting',
    and(marked, not(carrier.isSource)),
    shape.channels,
    { reset: 0n },
  );
  marked.drive(or(last, bit(waiting, 0)));
  return {
    last: carrier.carry(marked),
    events: { [PORTS.unexpectedLast]: and(input.moves, last, not(carrier.isSource)) },
  };
}

function vectorLast({ input, output }: TagRoute, last: Signal): Tags {
  const { moves, channel } = input;
  return {
    last: output.channel.isLast,
    events: {
      [PORTS.unexpectedLast]: and(moves, last, not(channel.isLast)),
      [PORTS.missingLast]: and(moves, not(last), channel.isLast),
    },
  };
}

/** From bit 0 up, `tuser` has any of the data valid flag, the channel's number, and the user's own bits. */
function userFields(scope: Scope, route: TagRoute, rounds: Rounds, given?: Signal): Tags {
  const { shape, input, output } = route;
  const { channels, channelId = 'output', userWidth = 0, dataValid } = shape;
  const carried = (own: Signal): Signal =>
    new Carrier(scope.prefixed('user'), route, rounds, newestInputs(shape, 0)).carry(own);
  const idBits = (given?.width ?? 0) - userWidth;
  const fields = [
    ...(dataValid ? [constant(1)] : []),
    ...(channels > 1 && ['output', 'both'].includes(channelId) ? [output.channel.index] : []),
    ...(given && userWidth > 0 ? [carried(bits(given, idBits, userWidth))] : []),
  ];
  const isWrong = given && idBits > 0 && not(equal(bits(given, 0, idBits), input.channel.index));
  return {
    user: fields.length > 0 ? concat(fields) : undefined,
    events: isWrong ? { [PORTS.wrongChannel]: and(input.moves, isWrong) } : {},
  };
}

/** The `tlast` and `tuser` of each output beat. They pass beside the filter, which knows nothing of them. */
export function carryTags(outer: Scope, route: TagRoute, { last, user }: Stage): Tags {
  const { shape } = route;
  const scope = outer.section('Tags', {
    role: 'interface',
    note: 'tlast and tuser wait here while the results of their samples are computed.',
  });
  const rounds = roundsOf(scope, route);
  const framing =
    last &&
    (shape.framing === 'vector'
      ? vectorLast(route, last)
      : packetLast(scope.prefixed('last'), route, rounds, last));
  const fields = userFields(scope, route, rounds, user);
  return {
    last: framing?.last,
    user: fields.user,
    events: { ...framing?.events, ...fields.events },
  };
}
