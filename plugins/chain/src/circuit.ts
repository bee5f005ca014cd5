import { composedCircuit, connect, fifo, registerSlice } from '@tapwright/blocks/stream';
import type { PlacedCore, Sink, Source } from '@tapwright/blocks/stream';
import { and, at, controlsOf, or, unsigned } from '@tapwright/core';
import type { Circuit, Request, Scope, Signal } from '@tapwright/core';
import type { ChainSpec } from './kernel/stages.js';
import { eventsOf } from './kernel/streams.js';

/** For each stage, what lies before it: 0 for wires, 1 for a register slice, or else the depth of a FIFO. */
export type Buffers = readonly number[];

function buffered(scope: Scope, source: Source, depth: number): Source {
  if (depth === 0) return source;
  return depth === 1 ? registerSlice(scope, source) : fifo(scope, source, depth);
}

/** Holds the input back until every stage has cleared its storage, so that no beat waits for that inside. */
function afterStartUp(outer: Scope, input: Source, stages: readonly PlacedCore[]): Source {
  const scope = outer.section('Start-up', { role: 'control' });
  const started = scope.declareRegister('started', unsigned(1), { reset: 0n });
  const readies = stages.map(({ input: sink }) => (sink as Sink).ready);
  started.drive(or(started, and(...readies)));
  const ready = scope.declareWire('first_stage_ready', unsigned(1));
  input.ready.drive(and(ready, started));
  return { ...input, valid: and(input.valid, started), ready };
}

export function chainCircuit(request: Request<ChainSpec>, buffers: Buffers): Circuit {
  const cores = request.spec.stages.map(({ core }) => core);
  const startups = cores.map(({ claims }) => claims.startupClocks);
  const mustWait = Math.max(...startups) > at(startups, 0);

  return composedCircuit(request, (assembly) => {
    const { scope, input, controls } = assembly;
    const stages = cores.map((core) => assembly.place(core));
    for (const { control } of controlsOf(request.streams))
      connect(controls[control] as Source, at(stages, 0).controls[control] as Sink);

    let stream = input && mustWait ? afterStartUp(scope, input, stages) : input;
    const events: Record<string, Signal> = {};
    stages.forEach((stage, index) => {
      const core = at(cores, index);
      if (stream && stage.input)
        connect(buffered(scope.within(`to_${core.name}`), stream, at(buffers, index)), stage.input);
      for (const { name, inner } of eventsOf(core, index))
        events[name] = stage.events[inner] as Signal;
      stream = stage.output;
    });
    return { output: at(stages, -1).output, events };
  });
}
