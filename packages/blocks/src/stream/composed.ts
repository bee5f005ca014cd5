import {
  and,
  at,
  CircuitError,
  constant,
  controlsOf,
  hasInput,
  narrow,
  not,
  or,
  PORTS,
  unsigned,
} from '@tapwright/core';
import type {
  Channel,
  Circuit,
  Control,
  Core,
  Instance,
  Request,
  Scope,
  Signal,
  Stream,
} from '@tapwright/core';
import { connect } from './connect.js';
import type { Sink, Source } from './connect.js';
import { dataOf, driveOutputs, inputStage, lanesOf, offerOf, openShell } from './ports.js';

/** A core inside another, by its stream ends. Each must be connected. */
export interface PlacedCore {
  /** Missing if it has no input. */
  readonly input?: Sink;
  readonly controls: Readonly<Partial<Record<Control, Sink>>>;
  readonly output: Source;
  readonly events: Readonly<Record<string, Signal>>;
}

/** The inside of a core that is made of others. */
export interface Assembly {
  /** It has the reset, and any clock enable. */
  readonly scope: Scope;
  /** Missing if it has no input. */
  readonly input?: Source;
  readonly controls: Readonly<Partial<Record<Control, Source>>>;
  /** Places a core that was designed with `axis` for the same target. Its name starts those of its signals. */
  place(core: Core): PlacedCore;
}

function sinkOf(instance: Instance, name: string, stream: Stream, ports: Channel): Sink {
  return {
    name,
    stream,
    ready: instance.output(ports.ready),
    drive({ valid, lanes, last, user }) {
      instance.input(ports.valid).drive(valid);
      instance.input(ports.data).drive(dataOf(lanes, stream));
      if (stream.framed) instance.input(ports.last).drive(last as Signal);
      if (stream.userWidth) instance.input(ports.user).drive(user as Signal);
    },
  };
}

function placeCore(outer: Scope, resetLow: Signal, core: Core): PlacedCore {
  const { name, streams } = core;
  if (core.interface !== 'axis' || streams.address) {
    throw new CircuitError(
      `${name} cannot be placed: it needs --interface axis, and no memory port.`,
    );
  }
  const scope = outer.within(name).section('Input ports', { role: 'interface' });
  const instance = scope.place(core.circuit);
  instance.input(PORTS.reset).drive(resetLow);
  const { output: stream } = streams;
  const controls = controlsOf(streams).map(({ control, stream: own }) => {
    return [
      control,
      sinkOf(instance, `the ${control} channel of ${name}`, own, PORTS[control]),
    ] as const;
  });
  return {
    input: hasInput(streams) ? sinkOf(instance, name, streams.input, PORTS.input) : undefined,
    controls: Object.fromEntries(controls),
    output: {
      name,
      stream,
      valid: instance.output(PORTS.output.valid),
      ready: instance.input(PORTS.output.ready),
      lanes: lanesOf(instance.output(PORTS.output.data), stream).map((value, index) =>
        narrow(value, at(stream.lanes, index).range),
      ),
      last: stream.framed ? instance.output(PORTS.output.last) : undefined,
      user: stream.userWidth ? instance.output(PORTS.output.user) : undefined,
    },
    events: Object.fromEntries(
      (streams.events ?? []).map((event) => [event.name, instance.output(event.name)]),
    ),
  };
}

/**
 * The circuit of a core that connects other cores, as one flat module. `build` gives the stream
 * that leaves it, which must keep the contract: that of a placed core, a slice or a FIFO does.
 */
export function composedCircuit(
  request: Pick<Request, 'name' | 'streams' | 'interface' | 'target'>,
  build: (assembly: Assembly) => Pick<PlacedCore, 'output'> & Partial<Pick<PlacedCore, 'events'>>,
): Circuit {
  const { name, streams } = request;
  const shell = openShell(request);
  const { circuit, clockEnable, resetLow, reset, front } = shell;
  // The cores inside register the reset for themselves, so they must move while it passes.
  const scope = front
    .resetBy(reset)
    .when('enabled', clockEnable ? or(clockEnable, not(resetLow), reset) : constant(1));
  const sourceOf = (stream: Stream, ports: Channel, label: string): Source => {
    const ready = front.declareWire(`${label}_ready`, unsigned(1));
    // A slice or a FIFO is ready while it is in reset, but takes nothing.
    circuit.output(ports.ready, and(resetLow, not(reset), ready));
    return { ...inputStage(shell, stream, ports), name: `the ${label} of ${name}`, stream, ready };
  };
  const controls = controlsOf(streams).map(
    ({ control, stream }) => [control, sourceOf(stream, PORTS[control], control)] as const,
  );

  const { output, events = {} } = build({
    scope,
    input: hasInput(streams) ? sourceOf(streams.input, PORTS.input, 'input') : undefined,
    controls: Object.fromEntries(controls),
    place: (core) => placeCore(scope, resetLow, core),
  });

  const back = circuit.section('Output', { role: 'interface' });
  // Its binary points may differ from those of the core before, as that took its input as integers.
  const lanes = streams.output.lanes.map((lane, index) => ({
    ...lane,
    fraction: output.stream.lanes[index]?.fraction ?? 0,
  }));
  connect(output, {
    name: `the output of ${name}`,
    stream: { ...streams.output, lanes },
    ready: clockEnable ? constant(1) : circuit.input(PORTS.output.ready),
    drive(beats) {
      circuit.output(PORTS.output.valid, and(not(reset), beats.valid));
      driveOutputs(circuit, back, streams.output, offerOf(beats, streams.output), PORTS.output);
    },
  });
  for (const { name: port } of streams.events ?? []) {
    const raised = events[port];
    if (!raised) throw new CircuitError(`Nothing drives ${port}.`);
    circuit.output(port, raised);
  }
  return shell.finish();
}
