import { CircuitError } from '../errors.js';
import { IDENTIFIER, Namespace } from '../identifiers.js';
import { contains, formatOf, hull, rangeOf, rangeOfValues } from '../range.js';
import type { Format, Range } from '../range.js';
import { expression, requireBit, requireFit } from './draft.js';
import type { DraftMemory, DraftOperation, DraftSignal } from './draft.js';
import { copyCircuit } from './instance.js';
import type { Instance } from './instance.js';
import { and, constantValue } from './operators.js';
import type { Circuit, Node, Section, Signal, Storage, WritePort } from './types.js';

/** A signal that can be used before it has a driver, as feedback needs. */
export interface Declared extends Signal {
  /** Sets a wire's value or a register's next value. Call it exactly once. */
  drive(value: Signal): void;
}

export interface RegisterOptions {
  /** The value after reset and at power-up. Leave it out where junk does no harm. */
  readonly reset?: bigint;
  /** A value at power-up for a register that ignores reset. */
  readonly initial?: bigint;
}

export interface Readable {
  /** Adds a combinational read port. */
  read(address: Signal): Signal;
}

export interface Ram extends Readable {
  /** Adds a port that writes on each enabled clock on which `when` is high. */
  write(address: Signal, data: Signal, when?: Signal): void;
}

/** Everything named so far in one circuit. */
export class Declarations {
  readonly names = new Namespace();
  readonly signals: DraftSignal[] = [];
  readonly sections: Section[] = [];
  readonly tables = new Map<string, DraftMemory>();
}

interface Context {
  readonly declarations: Declarations;
  readonly section: Section;
  readonly prefix: string;
  /** Ends the titles of new sections. */
  readonly part?: string;
  readonly enable?: Signal;
  readonly reset?: Signal;
}

/**
 * A place in a circuit where signals are named and state is kept. It carries the section, the
 * prefix of names, the clock enable and the reset, so that blocks need not pass them around.
 */
export class Scope {
  readonly #context: Context;

  constructor(context: Context) {
    this.#context = context;
  }

  /** Starts a box of the block diagram. */
  section(title: string, options: Partial<Omit<Section, 'title'>> = {}): Scope {
    const { part } = this.#context;
    const section: Section = {
      title: part ? `${title}, ${part}` : title,
      role: options.role ?? 'datapath',
      note: options.note,
      ...(options.steersSynthesis && { steersSynthesis: true }),
    };
    this.#context.declarations.sections.push(section);
    return new Scope({ ...this.#context, section });
  }

  /** A scope whose names start with `prefix_`. */
  prefixed(prefix: string): Scope {
    return new Scope({ ...this.#context, prefix: `${this.#context.prefix}${prefix}_` });
  }

  /** A scope for one of several like parts. Its names start with the part's, and its titles end with that. */
  within(part: string): Scope {
    return new Scope({ ...this.prefixed(part).#context, part });
  }

  /** A scope whose state moves only while `condition` is high too. `name` names that enable. */
  when(name: string, condition: Signal): Scope {
    requireBit(condition, `The enable ${name}`);
    if (constantValue(condition) === 1n) return this;
    const { enable } = this.#context;
    const combined = this.named(name, enable ? and(enable, condition) : condition);
    return new Scope({ ...this.#context, enable: combined });
  }

  /** This scope with another's enable, so that several sections can share one. */
  enabledLike(other: Scope): Scope {
    return new Scope({ ...this.#context, enable: other.#context.enable });
  }

  /** A scope whose registers take their reset values while `reset` is high. */
  resetBy(reset: Signal): Scope {
    requireBit(reset, 'A reset');
    return new Scope({ ...this.#context, reset });
  }

  /** Gives a value a name of its own. */
  wire(name: string, value: Signal): Signal {
    const wire = this.declareWire(name, value.range);
    wire.drive(value);
    return wire;
  }

  /** Names a value, unless it is a constant or has a name already. */
  named(name: string, value: Signal): Signal {
    return value.name !== undefined || constantValue(value) !== undefined
      ? value
      : this.wire(name, value);
  }

  /** `next`, one enabled clock later. */
  register(name: string, next: Signal, options: RegisterOptions = {}): Signal {
    const start = options.reset ?? options.initial;
    const range = start === undefined ? next.range : hull([next.range, rangeOfValues([start])]);
    const register = this.declareRegister(name, range, options);
    register.drive(next);
    return register;
  }

  declareWire(name: string, holds: Range | Format): Declared {
    return this.#declare(name, toRange(holds), (source) => ({ op: 'slice', source, offset: 0 }));
  }

  declareRegister(name: string, holds: Range | Format, options: RegisterOptions = {}): Declared {
    const range = toRange(holds);
    const initial = options.reset ?? options.initial;
    if (initial !== undefined && !contains(range, initial)) {
      throw new CircuitError(`Register ${name} cannot hold its starting value ${initial}.`);
    }
    const reset = options.reset === undefined ? undefined : this.#context.reset;
    if (options.reset !== undefined && !reset) {
      throw new CircuitError(`Register ${name} has a reset value, but its scope has no reset.`);
    }
    const { enable } = this.#context;
    return this.#declare(name, range, (next) => ({ op: 'register', next, enable, reset, initial }));
  }

  /**
   * Constant words. Tables of one name and one array of words are copies: each is counted, and the
   * HDL lists the words once. For that reason the scope's prefix does not apply.
   */
  table(name: string, words: readonly bigint[]): Readable {
    const { tables } = this.#context.declarations;
    const range = rangeOfValues(words);
    const original = tables.get(name);
    if (original?.storage.kind === 'table' && original.storage.words === words) {
      return readable({ ...original, section: this.#context.section }, range);
    }
    const table = this.#memory(name, words.length, range, { kind: 'table', words });
    tables.set(name, table);
    return readable(table, range);
  }

  /** Words that ignore reset. They start as junk, unless they have `initial` values. */
  ram(name: string, depth: number, holds: Range | Format, initial?: readonly bigint[]): Ram {
    const { prefix, enable } = this.#context;
    const range = toRange(holds);
    const writes: WritePort<Signal>[] = [];
    const ram = this.#memory(prefix + name, depth, range, { kind: 'ram', writes, initial });
    return {
      ...readable(ram, range),
      write(address, data, when) {
        requireAddress(ram, address);
        requireFit(ram.name, range, data);
        if (when) requireBit(when, `The write enable of ${ram.name}`);
        writes.push({
          address,
          data,
          enable: enable && when ? and(enable, when) : (enable ?? when),
        });
      },
    };
  }

  /** An addressable shift register. Address `a` reads `data` as it was `a + 1` shifts ago. */
  shiftRegister(name: string, depth: number, data: Signal): Readable {
    const { prefix, enable } = this.#context;
    const storage: Storage<Signal> = { kind: 'shift-register', data, enable };
    return readable(this.#memory(prefix + name, depth, data.range, storage), data.range);
  }

  /**
   * Places a finished circuit here, on the same clock. Its names and sections become this scope's,
   * and it moves only on this scope's enabled clocks.
   */
  place(circuit: Circuit): Instance {
    const copyOf = copyCircuit(circuit, {
      ...this.#context,
      declareInput: (name, range) => this.declareWire(name, range),
    });
    const portAmong = (ports: readonly Node[], wanted: string): Signal => {
      const port = ports.find(({ name }) => name === wanted);
      if (port) return copyOf(port);
      throw new CircuitError(`${circuit.name} has no such port as ${wanted}.`);
    };
    return {
      input: (port) => portAmong(circuit.inputs, port) as Declared,
      output: (port) => portAmong(circuit.outputs, port),
    };
  }

  #memory(name: string, depth: number, range: Range, storage: Storage<Signal>): DraftMemory {
    if (depth < 2) throw new CircuitError(`${name} needs at least 2 words, but has ${depth}.`);
    const { section } = this.#context;
    return { ...formatOf(range), name: this.#claim(name), depth, section, storage };
  }

  #declare(wanted: string, range: Range, driver: (value: Signal) => DraftOperation): Declared {
    const { prefix } = this.#context;
    // A name that is made from another signal's says already which part it belongs to.
    const hasPart = wanted.startsWith(prefix.slice(0, prefix.indexOf('_') + 1));
    const name = this.#claim(hasPart ? wanted : prefix + wanted);
    const signal: Declared & DraftSignal = {
      ...formatOf(range),
      range,
      name,
      section: this.#context.section,
      drive(value) {
        if (signal.operation) throw new CircuitError(`${name} is driven twice.`);
        requireFit(name, range, value);
        signal.operation = driver(value);
      },
    };
    this.#context.declarations.signals.push(signal);
    return signal;
  }

  #claim(name: string): string {
    if (!IDENTIFIER.test(name)) {
      throw new CircuitError(
        `"${name}" cannot name a signal. Use letters and digits, joined by single underscores.`,
      );
    }
    return this.#context.declarations.names.claim(name);
  }
}

function toRange(holds: Range | Format): Range {
  return 'min' in holds ? holds : rangeOf(holds);
}

function requireAddress(memory: DraftMemory, address: Signal): void {
  requireFit(`The address of ${memory.name}`, { min: 0n, max: BigInt(memory.depth - 1) }, address);
}

function readable(memory: DraftMemory, range: Range): Readable {
  return {
    read(address) {
      requireAddress(memory, address);
      return expression({ op: 'read', memory, address }, range);
    },
  };
}
