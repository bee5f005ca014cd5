import {
  and,
  at,
  bits,
  CircuitBuilder,
  CircuitError,
  concat,
  constant,
  contains,
  controlsOf,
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
import type {
  Channel,
  Claims,
  Control,
  Counts,
  Design,
  Request,
  Scope,
  Signal,
  Stream,
} from '@tapwright/core';
import { holdingRegister, registeredOffer, skidBuffer } from './handshake.js';
import type { Handover, Offer } from './handshake.js';

/** One stage of a datapath. */
export interface Stage {
  readonly valid: Signal;
  readonly lanes: readonly Signal[];
  /** Present on framed streams. */
  readonly last?: Signal;
  /** Present on tagged streams. */
  readonly user?: Signal;
}

/** The inputs on a core's control channels, if it has any. */
export type Controls = Readonly<Partial<Record<Control, Stage>>>;

/** What a datapath tells the handshake about itself. */
export interface Datapath extends Pick<
  Claims,
  | 'isLatencyBound'
  | 'isRateUneven'
  | 'frameGapClocks'
  | 'pauseClocks'
  | 'fillClocks'
  | 'busyClocks'
  | 'writesPerBlock'
> {
  /** A result leaves on each enabled clock on which `valid` is high. */
  readonly output: Stage;
  /** High when an input can be taken. It must not depend on the input. By default, always. */
  readonly ready?: Signal;
  /** For a core that reads a memory. It is built in a scope that no stall of the datapath holds up. */
  readonly address?: (scope: Scope, ready: Signal) => Stage;
  /** The same for each control channel. */
  readonly controlReady?: Readonly<Partial<Record<Control, Signal>>>;
  /** Clocks from taking an input to its result's `valid`. */
  readonly latency: number;
  /** By default, 1. */
  readonly clocksPerSample?: number;
  /** Set if `valid` is never high on two clocks in a row, which allows a cheaper handshake. */
  readonly sparseOutput?: boolean;
  /** Clocks after reset for which `ready` stays low. */
  readonly flushClocks?: number;
  readonly counts?: Partial<Counts>;
  /** For each event of the streams, by name: high on one enabled clock to raise it. */
  readonly events?: Readonly<Record<string, Signal>>;
}

/** The reset reaches the datapath through one register. */
const RESET_CLOCKS = 1;
const RESET_NOTE = 'The reset is registered: it drives many flip-flops, and theirs is active high.';
const CHAIN_NOTE =
  ' Some pipeline stages take it only to stay out of shift-register LUTs, into which Yosys packs' +
  ' fixed chains without their clock enable.';

/**
 * Wraps a datapath in the stream contract. The datapath is written as if nothing ever stalled: its
 * scope has a clock enable that freezes all of it. It takes an input on each enabled clock on which
 * `input.valid` and its own `ready` are both high.
 */
export function streamCore(
  request: Pick<Request, 'name' | 'streams' | 'interface' | 'target'>,
  build: (scope: Scope, input: Stage, controls: Controls) => Datapath,
): Pick<Design, 'circuit' | 'streams' | 'claims'> {
  return datapathCore(request, build).core;
}

/** The same, and the datapath too, for a design that reports what it found while building that. */
export function datapathCore<Built extends Datapath>(
  request: Pick<Request, 'name' | 'streams' | 'interface' | 'target'>,
  build: (scope: Scope, input: Stage, controls: Controls) => Built,
): { core: Pick<Design, 'circuit' | 'streams' | 'claims'>; datapath: Built } {
  const { streams } = request;
  const { hasShiftRegisterLuts } = request.target;
  const circuit = new CircuitBuilder(request.name, PORTS.clock);
  const clockEnable = request.interface === 'enable' && circuit.input(PORTS.clockEnable);
  const resetLow = circuit.input(PORTS.reset);

  const front = circuit.section('Reset and input', {
    role: 'interface',
    note: RESET_NOTE + (hasShiftRegisterLuts ? CHAIN_NOTE : ''),
  });
  const reset = front.register('reset', not(resetLow), { initial: 0n });
  const input = inputStage(circuit, front, streams.input, PORTS.input);
  const controls = controlsOf(streams).map(
    ({ control, stream }) => [control, inputStage(circuit, front, stream, PORTS[control])] as const,
  );
  const advance = front.declareWire('advance', unsigned(1));
  const running = (scope: Scope): Scope => scope.resetBy(reset).when('advance', advance);

  const datapath = build(running(front), input, Object.fromEntries(controls));

  const offer = offerOf(nameResults(front, datapath.output, streams.output), streams.output);

  const back = circuit.section('Output handshake', {
    role: 'interface',
    note: 'The whole datapath holds still while advance is low.',
  });
  const settled = (): Handover => registeredOffer(running(back), offer);
  let handover: Handover;
  if (clockEnable) {
    handover = settled();
    advance.drive(clockEnable);
  } else {
    const ready = circuit.input(PORTS.output.ready);
    const last = datapath.sparseOutput ? { ...offer, latency: 0 } : settled();
    const buffer = datapath.sparseOutput ? holdingRegister : skidBuffer;
    const buffered = buffer(back.resetBy(reset), last, ready);
    handover = { ...buffered, latency: last.latency + buffered.latency };
    advance.drive(buffered.advance);
  }

  const unstalled = clockEnable ? constant(1) : advance;
  const driveReady = ({ ready }: Channel, canTake = constant(1)): void =>
    circuit.output(ready, and(resetLow, not(reset), unstalled, canTake));
  driveReady(PORTS.input, datapath.ready);
  for (const [control] of controls) driveReady(PORTS[control], datapath.controlReady?.[control]);
  circuit.output(PORTS.output.valid, and(not(reset), handover.valid));
  driveOutputs(circuit, back, streams.output, handover, PORTS.output);
  if (streams.address && datapath.address) {
    const requests = datapath.address(front.resetBy(reset), circuit.input(PORTS.address.ready));
    circuit.output(PORTS.address.valid, and(not(reset), requests.valid));
    driveOutputs(
      circuit,
      back.prefixed('address'),
      streams.address,
      offerOf(requests, streams.address),
      PORTS.address,
    );
  }
  for (const { name } of streams.events ?? []) {
    const raised = datapath.events?.[name];
    if (!raised) throw new CircuitError(`The datapath does not drive ${name}.`);
    // It lasts one clock in a stall too. With a clock enable, that is one enabled clock.
    const pulse = clockEnable
      ? running(back).register(`${name}_pulse`, raised, { reset: 0n })
      : back.resetBy(reset).register(`${name}_pulse`, and(advance, raised), { reset: 0n });
    circuit.output(name, and(not(reset), pulse));
  }

  const claims: Claims = {
    latency: datapath.latency + handover.latency,
    clocksPerSample: datapath.clocksPerSample ?? 1,
    isLatencyBound: datapath.isLatencyBound,
    isRateUneven: datapath.isRateUneven,
    startupClocks: RESET_CLOCKS + (datapath.flushClocks ?? 0),
    frameGapClocks: datapath.frameGapClocks,
    pauseClocks: datapath.pauseClocks,
    fillClocks: datapath.fillClocks,
    busyClocks: datapath.busyClocks,
    writesPerBlock: datapath.writesPerBlock,
    counts: datapath.counts ?? {},
  };
  if (hasShiftRegisterLuts) circuit.suitXilinxRegisters(reset);
  return { core: { circuit: circuit.finish(), streams, claims }, datapath };
}

function inputStage(circuit: CircuitBuilder, scope: Scope, stream: Stream, ports: Channel): Stage {
  const valid = circuit.input(ports.valid);
  const data = circuit.input(ports.data, unsigned(dataWidth(stream)));
  return {
    valid,
    lanes: laneSlots(stream).map(({ lane, offset }) => {
      const value = wrap(bits(data, offset, lane.width), lane);
      return scope.wire(`in_${lane.name}`, value);
    }),
    last: stream.framed ? circuit.input(ports.last) : undefined,
    user: stream.userWidth ? circuit.input(ports.user, unsigned(stream.userWidth)) : undefined,
  };
}

/** Logic that is still a bare expression belongs to the datapath, not to the stage that reads it. */
export function nameResults(scope: Scope, stage: Stage, stream: Stream): Stage {
  if (stage.lanes.length !== stream.lanes.length) {
    throw new CircuitError(
      `The datapath has ${stage.lanes.length} of ${stream.lanes.length} lanes.`,
    );
  }
  const section = scope.section('Results');
  const lanes = stream.lanes.map(({ name }, index) =>
    section.named(`${name}_exact`, at(stage.lanes, index)),
  );
  return { ...stage, lanes };
}

/** Checks a datapath's last stage against the stream that it feeds. */
function offerOf({ valid, lanes, last, user }: Stage, stream: Stream): Offer {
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

function driveOutputs(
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
  const lanes = laneSlots(stream).map(({ lane, padded }) =>
    bits(scope.named(lane.name, field(lane.name)), 0, padded.width),
  );
  circuit.output(ports.data, concat(lanes));
  if (stream.framed) circuit.output(ports.last, field('tlast'));
  if (stream.userWidth) {
    circuit.output(ports.user, field('tuser'), unsigned(stream.userWidth));
  }
}
