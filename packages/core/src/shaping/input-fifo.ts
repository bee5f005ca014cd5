import { and, constant, equal, mux, narrow, not, or, sum } from '../ir/operators.js';
import type { Declared, Scope } from '../ir/scope.js';
import type { Signal } from '../ir/types.js';
import type { Design } from '../plugin.js';
import { unsigned } from '../range.js';
import { controlsOf, PORTS } from '../streams.js';
import { pointer, storedData } from './rings.js';
import { Wrapper } from './wrapper.js';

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
  const { streams, claims } = design;
  const { input } = PORTS;
  const wrapper = new Wrapper(design.circuit);
  const scope = wrapper.section(`Input FIFO of ${depth} beats`, 'fifo');
  const wire = (name: string): Declared => scope.declareWire(name, unsigned(1));
  const [ready, coreReady, goes] = [wire('ready'), wire('core_ready'), wire('goes')];
  const comes = scope.wire('comes', and(wrapper.input(input.valid), ready));
  const fifo = queue(scope, depth, comes, goes);
  const valid = scope.wire('valid', or(comes, not(fifo.isEmpty)));
  goes.drive(and(valid, coreReady));
  const hasStarted = scope.declareRegister('has_started', unsigned(1), { reset: 0n });
  hasStarted.drive(or(hasStarted, coreReady));
  ready.drive(and(wrapper.input(PORTS.reset), or(hasStarted, coreReady), not(fifo.isFull)));

  const data = storedData(wrapper.input(input.data), streams.input, (all) =>
    fifo.front('lanes', all),
  );
  const controls = controlsOf(streams).map(({ control }) => PORTS[control]);
  const outputs = wrapper.place(
    new Map([
      [input.valid, valid],
      [input.data, scope.wire('data', data)],
      ...(['last', 'user'] as const)
        .filter((field) => wrapper.inputs.has(input[field]))
        .map((field) => [input[field], fifo.front(field, wrapper.input(input[field]))] as const),
      ...controls.map(
        (each) => [each.valid, and(wrapper.input(each.valid), fifo.isEmpty)] as const,
      ),
    ]),
  );
  coreReady.drive(outputs.get(input.ready) as Signal);
  outputs.set(input.ready, ready);
  for (const each of controls)
    outputs.set(each.ready, and(outputs.get(each.ready) as Signal, fifo.isEmpty));

  const pauseClocks = (claims.pauseClocks ?? 0) + depth * claims.clocksPerSample;
  return {
    ...design,
    circuit: wrapper.finish(outputs),
    claims: { ...claims, isRateUneven: true, pauseClocks },
  };
}
