import {
  at,
  bits,
  CircuitBuilder,
  CircuitError,
  concat,
  constant,
  contains,
  dataWidth,
  describeFormat,
  describeRange,
  laneSlots,
  not,
  PORTS,
  rangeOf,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { Channel, Circuit, Request, Scope, Signal, Stream } from '@tapwright/core';
import type { Offer } from './handshake.js';

/** One stage of a datapath. */
export interface Stage {
  readonly valid: Signal;
  readonly lanes: readonly Signal[];
  /** Present on framed streams. */
  readonly last?: Signal;
  /** Present on tagged streams. */
  readonly user?: Signal;
}

/** The reset reaches the datapath through one register. */
export const RESET_CLOCKS = 1;
const RESET_NOTE = 'The reset is registered: it drives many flip-flops, and theirs is active high.';
const CHAIN_NOTE =
  ' Some pipeline stages take it only to stay out of shift-register LUTs, into which Yosys packs' +
  ' fixed chains without their clock enable.';

/** A core that is being built, with the ports that every core has. */
export interface Shell {
  readonly circuit: CircuitBuilder;
  /** Present if the interface is `enable`. */
  readonly clockEnable?: Signal;
  readonly resetLow: Signal;
  /** Active high, and a clock late. */
  readonly reset: Signal;
  /** The section of the reset and the input lanes. */
  readonly front: Scope;
  finish(): Circuit;
}

export function openShell(request: Pick<Request, 'name' | 'interface' | 'target'>): Shell {
  const { hasShiftRegisterLuts } = request.target;
  const circuit = new CircuitBuilder(request.name, PORTS.clock);
  const clockEnable = request.interface === 'enable' ? circuit.input(PORTS.clockEnable) : undefined;
  const resetLow = circuit.input(PORTS.reset);
  const front = circuit.section('Reset and input', {
    role: 'interface',
    note: RESET_NOTE + (hasShiftRegisterLuts ? CHAIN_NOTE : ''),
  });
  const reset = front.register('reset', not(resetLow), { initial: 0n });
  const finish = (): Circuit => {
    if (hasShiftRegisterLuts) circuit.suitXilinxRegisters(reset);
    return circuit.finish();
  };
  return { circuit, clockEnable, resetLow, reset, front, finish };
}

/** The lanes of a `tdata` word. */
export function lanesOf(data: Signal, stream: Stream): Signal[] {
  return laneSlots(stream).map(({ lane, offset }) => wrap(bits(data, offset, lane.width), lane));
}

/** The `tdata` word of some lanes, each extended to whole bytes. */
export function dataOf(lanes: readonly Signal[], stream: Stream): Signal {
  return concat(
    laneSlots(stream).map(({ padded }, index) => bits(at(lanes, index), 0, padded.width)),
  );
}

/** Adds the ports of an input channel, but for its ready. A stream without lanes has none, and is always valid. */
export function inputStage({ circuit, front }: Shell, stream: Stream, ports: Channel): Stage {
  if (stream.lanes.length === 0) return { valid: constant(1), lanes: [] };
  const valid = circuit.input(ports.valid);
  const data = circuit.input(ports.data, unsigned(dataWidth(stream)));
  return {
    valid,
    lanes: lanesOf(data, stream).map((value, index) =>
      front.wire(`in_${at(stream.lanes, index).name}`, value),
    ),
    last: stream.framed ? circuit.input(ports.last) : undefined,
    user: stream.userWidth ? circuit.input(ports.user, unsigned(stream.userWidth)) : undefined,
  };
}

/** Checks a datapath's last stage against the stream that it feeds. */
export function offerOf({ valid, lanes, last, user }: Stage, stream: Stream): Offer {
  const payload = new Map<string, Signal>();
  stream.lanes.forEach((lane, index) => {
    const value = at(lanes, index);
    if (!contains(rangeOf(lane), value.range)) {
      throw new CircuitError(
        `Output lane ${lane.name} is ${describeFormat(lane)}, but its value spans ` +
          `${describeRange(value.range)}. Lose the bits openly with wrap() or narrow().`,
      );
    }
    payload.set(lane.name, value);
  });
  if (last) payload.set('tlast', last);
  if (user) payload.set('tuser', user);
  return { valid, payload };
}

/** Adds the ports that travel with an output channel's valid. */
export function driveOutputs(
  circuit: CircuitBuilder,
  scope: Scope,
  stream: Stream,
  offer: Offer,
  ports: Channel,
): void {
  const field = (name: string): Signal => {
    const value = offer.payload.get(name);
    if (!value) throw new CircuitError(`The output stream needs ${name} from the datapath.`);
    return value;
  };
  const lanes = stream.lanes.map(({ name }) => scope.named(name, field(name)));
  circuit.output(ports.data, dataOf(lanes, stream));
  if (stream.framed) circuit.output(ports.last, field('tlast'));
  if (stream.userWidth) {
    circuit.output(ports.user, field('tuser'), unsigned(stream.userWidth));
  }
}
