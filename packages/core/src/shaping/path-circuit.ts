import { InputError } from '../errors.js';
import { operandsOf, storageOperands } from '../ir/operands.js';
import { bits, concat } from '../ir/operators.js';
import { Rewriter } from '../ir/rewrite.js';
import type { Circuit, Memory, Node, Signal } from '../ir/types.js';
import { at, times } from '../lists.js';
import { unsigned } from '../range.js';
import { laneSlots, PORTS } from '../streams.js';
import type { Stream, Streams } from '../streams.js';

/** The nodes and memories that the samples can affect. */
function reachOfSamples({ nodes, memories, inputs }: Circuit): Set<Node | Memory> {
  const readers = new Map<Node | Memory, (Node | Memory)[]>();
  const link = (reader: Node | Memory, sources: readonly (Node | Memory)[]): void => {
    for (const source of sources)
      if (!readers.get(source)?.push(reader)) readers.set(source, [reader]);
  };
  for (const node of nodes) {
    const { operation } = node;
    link(node, operandsOf(operation));
    if (operation.op !== 'read') continue;
    link(node, [operation.memory]);
    // A table that samples address is logic of their path, and has a copy in each.
    if (operation.memory.storage.kind === 'table') link(operation.memory, [operation.address]);
  }
  for (const memory of memories) link(memory, storageOperands(memory.storage));

  const reached = new Set<Node | Memory>(inputs.filter(({ name }) => name === PORTS.input.data));
  for (const each of reached) for (const reader of readers.get(each) ?? []) reached.add(reader);
  return reached;
}

/** One path's own `tdata`, out of that of all. */
function dataOfPath(data: Signal, stream: Stream, paths: number, path: number): Signal {
  return concat(
    laneSlots(stream).map(({ offset, padded: { width } }) =>
      bits(data, offset * paths + path * width, width),
    ),
  );
}

/** The first lane of every path, then the next. */
function dataOfAll(words: readonly Signal[], stream: Stream): Signal {
  return concat(
    laneSlots(stream).flatMap(({ offset, padded }) =>
      words.map((word) => bits(word, offset, padded.width)),
    ),
  );
}

/**
 * Copies for each path whatever the samples can affect. The rest, such as counters, handshakes and
 * the storage of taps, exists once and serves them all.
 */
export function circuitForPaths(circuit: Circuit, streams: Streams, paths: number): Circuit {
  const reached = reachOfSamples(circuit);
  const rewriter = new Rewriter(circuit);
  const { builder } = rewriter;
  const ports = new Map(
    circuit.inputs.map((port) => [
      port,
      builder.input(port.name, reached.has(port) ? unsigned(port.width * paths) : port),
    ]),
  );
  // It copies everything, but what no path reads is dropped.
  const shared = rewriter.copy({ substitute: (node) => ports.get(node) });
  const copies = times(paths, (path) => {
    const split = (data: Signal): Signal =>
      builder
        .section(`Input of path ${path}`, { role: 'interface' })
        .wire(`p${path}_tdata`, dataOfPath(data, streams.input, paths, path));
    const data = split(
      at(
        [...ports].filter(([port]) => reached.has(port)),
        0,
      )[1],
    );
    return rewriter.copy({
      part: { prefix: `p${path}_`, title: `path ${path}` },
      substitute(node) {
        if (!reached.has(node)) return shared.signal(node);
        return ports.has(node) ? data : undefined;
      },
      sharedMemory: (memory) => (reached.has(memory) ? undefined : shared.memory(memory)),
    });
  });

  for (const port of circuit.outputs) {
    const { name } = port;
    if (reached.has(port) && streams.events?.some((event) => event.name === name)) {
      throw InputError.referral(
        `--paths is ${paths}, but ${name} depends on the samples of one path. Build a core for each.`,
        'paths',
      );
    }
    const values = copies.map((copy) => copy.signal(port));
    if (name !== PORTS.output.data) builder.output(name, at(values, 0), port);
    else {
      const section = builder.section('Results of the paths', { role: 'interface' });
      const words = values.map((value, path) => section.wire(`p${path}_results`, value));
      builder.output(name, dataOfAll(words, streams.output));
    }
  }
  return builder.finish();
}
