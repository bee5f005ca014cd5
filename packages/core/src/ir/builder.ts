import { CircuitError } from '../errors.js';
import { formatOf, rangeOf, unsigned } from '../range.js';
import type { Format } from '../range.js';
import { draftOf } from './draft.js';
import type { DraftSignal } from './draft.js';
import { elaborate } from './elaborate.js';
import { breakRegisterChains } from './register-chains.js';
import { shareRegisterClears } from './register-clears.js';
import { Declarations, Scope } from './scope.js';
import type { Circuit, Section, Signal } from './types.js';

/** The outermost scope of a circuit: it has the ports, and turns the whole into a `Circuit`. */
export class CircuitBuilder extends Scope {
  readonly #name: string;
  readonly #clock: string;
  readonly #declarations: Declarations;
  readonly #portSection: Section;
  readonly #inputs: DraftSignal[] = [];
  readonly #outputs: DraftSignal[] = [];

  constructor(name: string, clock = 'aclk', declarations = new Declarations()) {
    const section: Section = { title: 'Output ports', role: 'interface' };
    super({ declarations, section, prefix: '' });
    this.#name = name;
    this.#clock = clock;
    this.#declarations = declarations;
    this.#portSection = section;
    declarations.names.claim(name);
    declarations.names.claim(clock);
  }

  input(name: string, format: Format = unsigned(1)): Signal {
    const range = rangeOf(format);
    const input: DraftSignal = {
      ...formatOf(range),
      range,
      name: this.#declarations.names.claim(name),
      section: this.#portSection,
      operation: { op: 'input' },
    };
    this.#declarations.signals.push(input);
    this.#inputs.push(requireName(input, name));
    return input;
  }

  /** An output port, in the format of its value unless a wider one is given. */
  output(name: string, value: Signal, format: Format = value): void {
    const output = this.declareWire(name, rangeOf(format));
    output.drive(value);
    this.#outputs.push(requireName(draftOf(output), name));
  }

  /**
   * Rewrites registers into the forms that Yosys maps well, and rightly, to Xilinx flip-flops. Some
   * pipeline registers get the given reset, to keep them out of shift-register LUTs.
   */
  suitXilinxRegisters(reset: Signal): void {
    const declarations = this.#declarations;
    shareRegisterClears(declarations.signals, (section, name, value) =>
      new Scope({ declarations, section, prefix: '' }).wire(name, value),
    );
    breakRegisterChains(declarations.signals, reset);
  }

  /** Checks the circuit, and drops whatever cannot reach an output. */
  finish(): Circuit {
    const { names, signals, sections } = this.#declarations;
    return elaborate({
      name: this.#name,
      clock: this.#clock,
      inputs: this.#inputs,
      outputs: this.#outputs,
      signals,
      sections: [...sections, this.#portSection],
      names,
    });
  }
}

/** Inner signals may be renamed to avoid a clash, but ports may not. */
function requireName(port: DraftSignal, name: string): DraftSignal {
  if (port.name !== name) throw new CircuitError(`The port name ${name} is taken or reserved.`);
  return port;
}
