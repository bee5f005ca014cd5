import { and, constant, equal, mux, narrow, not, or, sum } from '../ir/operators.js';
import { Rewriter } from '../ir/rewrite.js';
import type { Declared, Scope } from '../ir/scope.js';
import type { Signal } from '../ir/types.js';
import type { Design } from '../plugin.js';
import { unsigned } from '../range.js';
import { controlsOf, PORTS } from '../streams.js';
import { pointer, storedData } from './rings.js';

interface Queue {
  readonly isEmpty: Signal;
  readonly isFull: Signal;
  /** The oldest word of a field, or the one on offer if there is none. */
  front(name: string, offered: Signal): Signal;
}

/** Every beat is written, and one that finds the queue empty is on offer at once too. */
function queue(scope: Scope, depth: number, comes: Signal, goes: Signal): Queue {
  const range = { min: 0n, max: BigInt(depth) };
  const level = scope.declareRegister('level', range, { reset: 0n });
  level.drive(narrow(sum([level, { signal: goes, negate: true }], comes), range));
  const isEmpty = scope.wire('is_empty', equal(level, constant(0)));
  const tail = pointer(scope, 'tail', depth, comes).place;
  const head = pointer(scope, 'head', depth, goes).place;
  return {
    isEmpty,
    isFull: equal(level, constant(depth)),
    front(name, offered) {
      const words = scope.ram(`${name}_words`, depth, offered.range);
      words.write(tail, offered, comes);
      return scope.wire(name, mux(isEmpty, offered, words.read(head)));
    },
  };
}

/**
 * Puts a FIFO before a core's input. It adds no latency while it is empty. The control channels wait
 * for that, so a change of taps still applies from the next input on.
 */
export function withInputFifo(design: Design, depth: number): Design {
  const { circuit, streams, claims } = design;
  const rewriter = new Rewriter(circuit);
  const { builder } = rewriter;
  const ports = new Map(circuit.inputs.map((port) => [port.name, builder.input(port.name, port)]));
  const port = (name: string): Signal => ports.get(name) as Signal;

  const section = builder
    .section(`Input FIFO of ${depth} beats`, { role: 'interface' })
    .prefixed('fifo');
  const scope = section
    .resetBy(section.wire('reset', not(port(PORTS.reset))))
    .when('enabled', ports.get(PORTS.clockEnable) ?? constant(1));
  const wire = (name: string): Declared => section.declareWire(name, unsigned(1));
  const [ready, coreReady, goes] = [wire('ready'), wire('core_ready'), wire('goes')];
  const comes = section.wire('comes', and(port(PORTS.input.valid), ready));
  const fifo = queue(scope, depth, comes, goes);
  const valid = section.wire('valid', or(comes, not(fifo.isEmpty)));
  goes.drive(and(valid, coreReady));
  const hasStarted = scope.declareRegister('has_started', unsigned(1), { reset: 0n });
  hasStarted.drive(or(hasStarted, coreReady));
  ready.drive(and(port(PORTS.reset), or(hasStarted, coreReady), not(fifo.isFull)));

  const { input } = PORTS;
  const controls = controlsOf(streams).map(({ control }) => PORTS[control]);
  const inner = new Map([
    ...ports,
    [input.valid, valid],
    [
      input.data,
      section.wire(
        'data',
        storedData(port(input.data), streams.input, (all) => fifo.front('lanes', all)),
      ),
    ],
    ...(['last', 'user'] as const)
      .filter((field) => ports.has(input[field]))
      .map((field) => [input[field], fifo.front(field, port(input[field]))] as const),
    ...controls.map((each) => [each.valid, and(port(each.valid), fifo.isEmpty)] as const),
  ]);
  const core = rewriter.copy({
    substitute: ({ name, operation }) => (operation.op === 'input' ? inner.get(name) : undefined),
  });
  for (const output of circuit.outputs) {
    const { name } = output;
    const value = core.signal(output);
    const waits = controls.some((each) => each.ready === name);
    if (name === input.ready) coreReady.drive(value);
    const shown = name === input.ready ? ready : waits ? and(value, fifo.isEmpty) : value;
    builder.output(name, shown, output);
  }

  const pauseClocks = (claims.pauseClocks ?? 0) + depth * claims.clocksPerSample;
  return {
    ...design,
    circuit: builder.finish(),
    claims: { ...claims, isRateUneven: true, pauseClocks },
  };
}
