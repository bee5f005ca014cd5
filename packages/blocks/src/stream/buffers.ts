import { and, at, CircuitError, constant, equal, not, or, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { counter, wordsHeld } from '../control/counter.js';
import type { Source } from './connect.js';
import { skidBuffer } from './handshake.js';
import { packed } from './packing.js';
import { offerOf } from './ports.js';
import type { Stage } from './ports.js';

/** Beats of the same stream, from other signals. They are by the names of an offer's payload. */
function withPayload(source: Source, payload: ReadonlyMap<string, Signal>): Omit<Stage, 'valid'> {
  return {
    lanes: source.stream.lanes.map(({ name }) => payload.get(name) as Signal),
    last: payload.get('tlast'),
    user: payload.get('tuser'),
  };
}

/**
 * Cuts every combinational path of a stream, in both directions, at full rate. Two flip-flops and a
 * multiplexer for each bit, and a clock of latency. The scope must have a reset.
 */
export function registerSlice(outer: Scope, source: Source): Source {
  const scope = outer.section('Register slice', { role: 'interface' }).prefixed('slice');
  const ready = scope.declareWire('ready', unsigned(1));
  const loading = scope.when('load', source.ready);
  const fields = [...offerOf(source, source.stream).payload];
  const held = {
    valid: loading.register('valid', source.valid, { reset: 0n }),
    payload: new Map(fields.map(([name, value]) => [name, loading.register(name, value)])),
  };
  const { valid, payload, advance } = skidBuffer(scope, held, ready);
  source.ready.drive(advance);
  return { ...source, ...withPayload(source, payload), valid, ready };
}

/**
 * A FIFO with back-pressure, at full rate. It holds `depth` beats in RAM and one more in the RAM's
 * output register, and has two clocks of latency. The scope must have a reset.
 */
export function fifo(outer: Scope, source: Source, depth: number): Source {
  if (depth < 2) throw new CircuitError(`A FIFO needs at least 2 words, but has ${depth}.`);
  const scope = outer.section(`FIFO of ${depth} beats`, { role: 'interface' }).prefixed('fifo');
  const ready = scope.declareWire('ready', unsigned(1));
  const valid = scope.declareRegister('valid', unsigned(1), { reset: 0n });
  const push = scope.wire('push', and(source.valid, source.ready));
  const pop = scope.declareWire('pop', unsigned(1));
  const level = wordsHeld(scope, 'level', depth, push, pop);
  source.ready.drive(not(equal(level, constant(depth))));
  pop.drive(and(not(equal(level, constant(0))), or(ready, not(valid))));
  valid.drive(or(pop, and(valid, not(ready))));

  const fields = [...offerOf(source, source.stream).payload];
  const packing = packed(fields.map(([, value]) => value));
  const word = packing.word ?? push;
  const [writing, reading] = [scope.when('writes', push), scope.when('reads', pop)];
  const words = scope.ram('words', depth, word.range);
  words.write(counter(writing, 'tail', depth).index, word, push);
  const first = packing.unpack(
    reading.register('first', words.read(counter(reading, 'head', depth).index)),
  );
  const payload = new Map(fields.map(([name], index) => [name, at(first, index)]));
  return { ...source, ...withPayload(source, payload), valid, ready };
}
