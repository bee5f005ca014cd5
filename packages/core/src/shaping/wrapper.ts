import { constant, not } from '../ir/operators.js';
import { Rewriter } from '../ir/rewrite.js';
import type { Scope } from '../ir/scope.js';
import type { Circuit, Signal } from '../ir/types.js';
import { PORTS } from '../streams.js';

/** Signals by the names of ports. */
export type PortValues = Map<string, Signal>;

/** A circuit with the ports of a finished one, which it holds inside, with more logic around it. */
export class Wrapper extends Rewriter {
  readonly inputs: PortValues;
  readonly #inner: Circuit;

  constructor(inner: Circuit) {
    super(inner);
    this.#inner = inner;
    this.inputs = new Map(
      inner.inputs.map((port) => [port.name, this.builder.input(port.name, port)]),
    );
  }

  input(name: string): Signal {
    return this.inputs.get(name) as Signal;
  }

  /** A section whose registers follow the reset and any clock enable. */
  section(title: string, prefix: string): Scope {
    const section = this.builder.section(title, { role: 'interface' }).prefixed(prefix);
    return section
      .resetBy(section.wire('reset', not(this.input(PORTS.reset))))
      .when('enabled', this.inputs.get(PORTS.clockEnable) ?? constant(1));
  }

  /** Places the inner circuit, and gives its outputs. Inputs that are not `replaced` come from the ports. */
  place(replaced: PortValues = new Map(), enable?: Signal): PortValues {
    const copy = this.copy({
      substitute: ({ name, operation }) =>
        operation.op === 'input' ? (replaced.get(name) ?? this.input(name)) : undefined,
      enable,
    });
    return new Map(this.#inner.outputs.map((port) => [port.name, copy.signal(port)]));
  }

  finish(outputs: PortValues): Circuit {
    for (const port of this.#inner.outputs)
      this.builder.output(port.name, outputs.get(port.name) as Signal, port);
    return this.builder.finish();
  }
}
