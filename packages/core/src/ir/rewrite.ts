import { at } from '../lists.js';
import { CircuitBuilder } from './builder.js';
import type { DraftMemory, DraftSignal } from './draft.js';
import { Gate } from './instance.js';
import { mapOperation, mapStorage } from './operands.js';
import { constant, mux, or } from './operators.js';
import { breakRegisterChains } from './register-chains.js';
import { Declarations } from './scope.js';
import type {
  Circuit,
  Memory,
  Node,
  Operation,
  RegisterOperation,
  Section,
  Signal,
  Storage,
} from './types.js';

/** How one copy of a circuit differs from it. */
export interface Changes {
  /** The signal that stands for a node, which is then not copied. Every input needs one. */
  substitute(node: Node): Signal | undefined;
  /** The memory of an earlier copy that this one reads too. */
  sharedMemory?(memory: Memory): DraftMemory | undefined;
  operation?(node: Node): Operation<Node, Memory>;
  storage?(memory: Memory): Storage<Node>;
  /** Another value at power-up for a register. */
  start?(register: Node): bigint | undefined;
  section?(section: Section): Section;
  /** All its state holds still while this is low. */
  readonly enable?: Signal;
  /** Starts the names of its signals, and ends the titles of its sections. */
  readonly part?: { readonly prefix: string; readonly title: string };
}

export interface Copy {
  /** For an output port, this is the value that drives it. */
  signal(node: Node): Signal;
  memory(memory: Memory): DraftMemory;
}

/** A register's reset loads its initial value. Where the two are to differ, that reset becomes logic. */
function startingAt(
  register: RegisterOperation<Signal>,
  start?: bigint,
): RegisterOperation<Signal> {
  const { reset, enable, next, initial = 0n } = register;
  if (start === undefined) return register;
  if (!reset || start === initial) return { ...register, initial: start };
  return {
    op: 'register',
    next: mux(reset, constant(initial), next),
    enable: enable && or(enable, reset),
    initial: start,
  };
}

/** Makes a new circuit from copies of a finished one. Its ports are those that `builder` is given. */
export class Rewriter {
  readonly builder: CircuitBuilder;
  readonly #original: Circuit;
  readonly #declarations = new Declarations();
  /** Equal tables keep sharing their name, in all the copies. */
  readonly #tableNames = new Map<string, string>();

  constructor(original: Circuit) {
    this.#original = original;
    this.builder = new CircuitBuilder(original.name, original.clock, this.#declarations);
  }

  copy(changes: Changes): Copy {
    const { nodes, memories, outputs } = this.#original;
    const { names, signals } = this.#declarations;
    const { prefix = '' } = changes.part ?? {};
    const sectionOf = this.#copySections(changes);

    const gate = new Gate(changes.enable);
    const ports = new Set(outputs);
    const copied: [Node, DraftSignal][] = [];
    const copies = nodes.map((node): Signal => {
      const substitute = changes.substitute(node);
      if (substitute) return substitute;
      const { width, signed, range } = node;
      const isNamed = !node.anonymous && !ports.has(node);
      const label = isNamed && {
        name: names.claim(prefix + node.name),
        section: sectionOf(node.section),
      };
      const copy: DraftSignal = { width, signed, range, ...label };
      if (isNamed) signals.push(copy);
      copied.push([node, copy]);
      return copy;
    });
    const signal = ({ index }: Node): Signal => at(copies, index);

    const copyMemory = (memory: Memory): DraftMemory => ({
      ...memory,
      name:
        memory.storage.kind === 'table'
          ? this.#tableName(memory.name)
          : names.claim(prefix + memory.name),
      section: sectionOf(memory.section),
      storage: gate.storage(mapStorage(changes.storage?.(memory) ?? memory.storage, signal)),
    });
    const stores = new Map(
      memories.map((each) => [each, changes.sharedMemory?.(each) ?? copyMemory(each)]),
    );
    const memory = (original: Memory): DraftMemory => stores.get(original) as DraftMemory;

    for (const [node, copy] of copied) {
      const operation = mapOperation(changes.operation?.(node) ?? node.operation, signal, memory);
      copy.operation = gate.operation(
        operation.op === 'register' ? startingAt(operation, changes.start?.(node)) : operation,
      );
    }
    return { signal, memory };
  }

  /** Gives a reset to the registers that would need one to be mapped rightly. */
  breakRegisterChains(reset: Signal, isNeverHigh: boolean): void {
    breakRegisterChains(this.#declarations.signals, reset, isNeverHigh);
  }

  #copySections(changes: Changes): (section: Section) => Section {
    const { part } = changes;
    const copies = new Map(
      this.#original.sections.map((original) => {
        const section = changes.section?.(original) ?? original;
        const title = part ? `${section.title}, ${part.title}` : section.title;
        return [original, { ...section, title }];
      }),
    );
    this.#declarations.sections.push(...copies.values());
    return (section) => copies.get(section) as Section;
  }

  #tableName(original: string): string {
    const name = this.#tableNames.get(original) ?? this.#declarations.names.claim(original);
    this.#tableNames.set(original, name);
    return name;
  }
}
