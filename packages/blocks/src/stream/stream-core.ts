import {
  and,
  at,
  CircuitError,
  constant,
  controlsOf,
  hasInput,
  not,
  PORTS,
  unsigned,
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
import type { Handover } from './handshake.js';
import { driveOutputs, inputStage, offerOf, openShell, RESET_CLOCKS } from './ports.js';
import type { Stage } from './ports.js';

/** The inputs on a core's control channels, if it has any. */
export type Controls = Readonly<Partial<Record<Control, Stage>>>;

/** What a datapath tells the handshake about itself. */
export interface Datapath extends Pick<
  Claims,
  | 'isLatencyBound'
  | 'leadingInputs'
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
  if (!hasInput(streams) && controlsOf(streams).length > 0) {
    throw new CircuitError(
      'A core without input can have no control channel, as no test could time it.',
    );
  }
  const shell = openShell(request);
  const { circuit, clockEnable, resetLow, reset, front } = shell;
  const input = inputStage(shell, streams.input, PORTS.input);
  const controls = controlsOf(streams).map(
    ({ control, stream }) => [control, inputStage(shell, stream, PORTS[control])] as const,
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
  if (hasInput(streams)) driveReady(PORTS.input, datapath.ready);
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
    leadingInputs: datapath.leadingInputs || undefined,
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
  return { core: { circuit: shell.finish(), streams, claims }, datapath };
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
