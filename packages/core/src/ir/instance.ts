import { at } from '../lists.js';
import type { Range } from '../range.js';
import type { DraftMemory, DraftOperation, DraftSignal } from './draft.js';
import { mapOperation, mapStorage } from './operands.js';
import { and } from './operators.js';
import type { Declarations, Declared } from './scope.js';
import type { Circuit, Memory, Node, Section, Signal, Storage } from './types.js';

/** A finished circuit inside another. Both find a port by its name, and throw if there is none. */
export interface Instance {
  /** A wire that the outer circuit must drive. */
  input(port: string): Declared;
  output(port: string): Signal;
}

/** Where a circuit is copied to. */
export interface Site {
  readonly declarations: Declarations;
  readonly prefix: string;
  /** Ends the titles of its sections. */
  readonly part?: string;
  /** All its state holds still while this is low. */
  readonly enable?: Signal;
  declareInput(name: string, range: Range): Declared;
}

/** Makes state move only while `enable` is high too. Registers that shared an enable still do. */
export class Gate {
  readonly #enable?: Signal;
  readonly #gated = new Map<Signal, Signal>();

  constructor(enable?: Signal) {
    this.#enable = enable;
  }

  operation(operation: DraftOperation): DraftOperation {
    if (operation.op !== 'register') return operation;
    // A reset overrides its register's enable, so it must be gated too.
    const reset = operation.reset && this.#also(operation.reset);
    return { ...operation, enable: this.#also(operation.enable), reset };
  }

  storage(storage: Storage<Signal>): Storage<Signal> {
    if (storage.kind === 'table') return storage;
    if (storage.kind === 'shift-register')
      return { ...storage, enable: this.#also(storage.enable) };
    const writes = storage.writes.map((port) => ({ ...port, enable: this.#also(port.enable) }));
    return { ...storage, writes };
  }

  #also(own: Signal | undefined): Signal | undefined {
    if (!own || !this.#enable) return own ?? this.#enable;
    const gated = this.#gated.get(own) ?? and(this.#enable, own);
    this.#gated.set(own, gated);
    return gated;
  }
}

/** Copies every node into the site, and gives the copy of each. The result stays one flat module. */
export function copyCircuit(circuit: Circuit, site: Site): (node: Node) => Signal {
  const { declarations, prefix, part } = site;
  const gate = new Gate(site.enable);
  const sections = new Map<Section, Section>();
  for (const section of circuit.sections) {
    const title = part ? `${section.title}, ${part}` : section.title;
    sections.set(section, { ...section, title });
  }
  declarations.sections.push(...sections.values());

  const copies = circuit.nodes.map((node): DraftSignal => {
    const { name, width, signed, range } = node;
    if (node.operation.op === 'input') return site.declareInput(name, range);
    if (node.anonymous) return { width, signed, range };
    const own = {
      name: declarations.names.claim(prefix + name),
      section: sections.get(node.section),
    };
    const copy = { width, signed, range, ...own };
    declarations.signals.push(copy);
    return copy;
  });
  const copyOf = ({ index }: Node): DraftSignal => at(copies, index);

  // Copies of one table keep sharing their name.
  const names = new Map<string, string>();
  const memories = new Map<Memory, DraftMemory>();
  for (const memory of circuit.memories) {
    const name = names.get(memory.name) ?? declarations.names.claim(prefix + memory.name);
    names.set(memory.name, name);
    const section = sections.get(memory.section) as Section;
    const storage = gate.storage(mapStorage<Node, Signal>(memory.storage, copyOf));
    memories.set(memory, { ...memory, name, section, storage });
  }
  const memoryOf = (memory: Memory): DraftMemory => memories.get(memory) as DraftMemory;
  for (const node of circuit.nodes) {
    if (node.operation.op === 'input') continue;
    copyOf(node).operation = gate.operation(mapOperation(node.operation, copyOf, memoryOf));
  }
  return copyOf;
}
