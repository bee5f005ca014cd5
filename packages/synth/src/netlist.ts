import {
  at,
  bits,
  chunks,
  CircuitBuilder,
  concat,
  constant,
  narrow,
  PORTS,
  signed,
  times,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { Circuit, Declared, Readable, Scope, Signal } from '@tapwright/core';
import { logicOf } from './logic-cells.js';
import { binary, connection, parameter } from './yosys-json.js';
import type { Cell, Module, NetBit, Netlist } from './yosys-json.js';
import { SynthesisError } from './yosys.js';

/** Turns a flat Yosys netlist on one clock into a circuit that the simulator can run. */
export function importNetlist(json: string, top: string): Circuit {
  const module = (JSON.parse(json) as Netlist).modules[top];
  if (!module) throw new SynthesisError(`Yosys's netlist has no module ${top}.`);
  return new Importer(module, top).circuit();
}

/** Cells that compute nothing. */
const ANNOTATIONS = /^\$(scopeinfo|specify[23]|specrule|print|check)$/;

class Importer {
  readonly #module: Module;
  readonly #builder: CircuitBuilder;
  readonly #scope: Scope;
  readonly #drivers = new Map<NetBit, { word: Signal; index: number }>();
  readonly #initialBits = new Map<NetBit, string>();

  constructor(module: Module, top: string) {
    this.#module = module;
    this.#builder = new CircuitBuilder(top, PORTS.clock);
    this.#scope = this.#builder.section('Netlist');
    for (const { bits: nets, attributes } of Object.values(module.netnames)) {
      [...(attributes.init ?? '')].reverse().forEach((digit, index) => {
        if (digit !== 'x') this.#initialBits.set(at(nets, index), digit);
      });
    }
  }

  circuit(): Circuit {
    const ports = Object.entries(this.#module.ports).filter(([name]) => name !== PORTS.clock);
    for (const [name, { direction, bits: nets }] of ports) {
      if (direction === 'input')
        this.#place(this.#builder.input(name, unsigned(nets.length)), nets);
    }
    // Cells come in any order, so all their outputs are declared before any is driven.
    const connectors = Object.values(this.#module.cells)
      .filter(({ type }) => !ANNOTATIONS.test(type))
      .map((cell) => this.#declare(cell));
    for (const connect of connectors) connect();
    for (const [name, { direction, bits: nets }] of ports) {
      if (direction === 'output') this.#builder.output(name, this.#read(nets));
    }
    return this.#builder.finish();
  }

  /** Declares a cell's outputs, and returns the step that connects its inputs. */
  #declare(cell: Cell): () => void {
    if (cell.type === '$dff') return this.#declareRegister(cell);
    if (cell.type === '$mem_v2') return this.#declareMemory(cell);
    // A primitive with parameters is named $paramod$HASH\NAME.
    const primitive = cell.type.replace(/^\$paramod.*?\\/, '');
    const unsupported = (): SynthesisError =>
      new SynthesisError(
        `Yosys has no model of its ${primitive} cell to simulate. Use --check hdl.`,
      );
    if (!cell.type.startsWith('$') || !('Y' in cell.connections)) throw unsupported();
    const result = this.#wire(connection(cell, 'Y'));
    return () => {
      const value = logicOf(cell, (nets) => this.#read(nets));
      if (!value) throw unsupported();
      result.drive(bits(value, 0, result.width));
    };
  }

  #declareRegister(cell: Cell): () => void {
    this.#requireClock(connection(cell, 'CLK'), cell.parameters.CLK_POLARITY);
    const nets = connection(cell, 'Q');
    const digits = nets.map((net) => this.#initialBits.get(net) ?? 'x').reverse();
    const initial = digits.every((digit) => digit === 'x') ? undefined : binary(digits.join(''));
    const register = this.#scope.declareRegister('state', unsigned(nets.length), { initial });
    this.#place(register, nets);
    return () => register.drive(this.#read(connection(cell, 'D')));
  }

  #declareMemory(cell: Cell): () => void {
    const [width, addressWidth] = [parameter(cell, 'WIDTH'), parameter(cell, 'ABITS')];
    const isPlain = ['RD_CLK_ENABLE', 'OFFSET'].every((name) => parameter(cell, name) === 0);
    if (!isPlain) throw new SynthesisError('Yosys made a memory that cannot be simulated here.');
    const depth = 2 ** Math.max(1, Math.ceil(Math.log2(parameter(cell, 'SIZE'))));
    const addresses = (port: string): Signal[] =>
      chunks(connection(cell, port), addressWidth).map((nets) =>
        narrow(this.#read(nets), { min: 0n, max: BigInt(depth - 1) }),
      );
    const results = chunks(connection(cell, 'RD_DATA'), width).map((nets) => this.#wire(nets));

    return () => {
      const memory =
        parameter(cell, 'WR_PORTS') === 0
          ? this.#scope.table('contents', contentsOf(cell, depth, width))
          : this.#ram(cell, depth, width, addresses('WR_ADDR'));
      addresses('RD_ADDR').forEach((address, port) =>
        at(results, port).drive(memory.read(address)),
      );
    };
  }

  #ram(cell: Cell, depth: number, width: number, addresses: readonly Signal[]): Readable {
    this.#requireClock(connection(cell, 'WR_CLK'), cell.parameters.WR_CLK_POLARITY);
    const data = chunks(connection(cell, 'WR_DATA'), width);
    const enables = chunks(connection(cell, 'WR_EN'), width);
    const hasContents = /[01]/.test(cell.parameters.INIT ?? '');
    const words = hasContents ? contentsOf(cell, depth, width) : undefined;
    // Yosys gives each bit its own write enable, so each bit becomes a RAM.
    const columns = times(width, (column) => {
      const initial = words?.map((word) => (word >> BigInt(column)) & 1n);
      const ram = this.#scope.ram('column', depth, unsigned(1), initial);
      addresses.forEach((address, port) => {
        const bitOf = (words: NetBit[][]): Signal => this.#read([at(at(words, port), column)]);
        ram.write(address, bitOf(data), bitOf(enables));
      });
      return ram;
    });
    return { read: (address) => concat(columns.map((ram) => ram.read(address))) };
  }

  #requireClock(nets: readonly NetBit[], polarities = ''): void {
    const clock = this.#module.ports[PORTS.clock]?.bits[0];
    if (nets.every((net) => net === clock) && polarities.endsWith('1'.repeat(nets.length))) return;
    throw new SynthesisError(`The netlist has state that is not clocked by rising ${PORTS.clock}.`);
  }

  #wire(nets: readonly NetBit[]): Declared {
    const wire = this.#scope.declareWire('net', unsigned(nets.length));
    this.#place(wire, nets);
    return wire;
  }

  #place(word: Signal, nets: readonly NetBit[]): void {
    nets.forEach((net, index) => {
      if (this.#drivers.has(net)) throw new SynthesisError('A net of the netlist has two drivers.');
      if (typeof net === 'number') this.#drivers.set(net, { word, index });
    });
  }

  /** Joins nets into a word, taking runs of neighbours, or of one repeated net, together. */
  #read(nets: readonly NetBit[]): Signal {
    const parts: Signal[] = [];
    for (let start = 0; start < nets.length;) {
      const runLength = (continues: (net: NetBit, step: number) => boolean): number => {
        let length = 1;
        while (start + length < nets.length && continues(at(nets, start + length), length))
          length++;
        return length;
      };
      const first = at(nets, start);
      const driver = this.#drivers.get(first);
      const repeats = runLength((net) => net === first);
      let part: Signal;
      if (!driver) {
        part = bits(constant(first === '1' ? -1 : 0), 0, repeats);
      } else if (repeats > 1) {
        part = bits(wrap(bits(driver.word, driver.index, 1), signed(1)), 0, repeats);
      } else {
        const length = runLength((net, step) => {
          const next = this.#drivers.get(net);
          return next?.word === driver.word && next.index === driver.index + step;
        });
        part = bits(driver.word, driver.index, length);
      }
      parts.push(part);
      start += part.width;
    }
    return parts.length > 0 ? concat(parts) : constant(0);
  }
}

/** A memory's words at power-up. */
function contentsOf(cell: Cell, depth: number, width: number): bigint[] {
  const digits = (cell.parameters.INIT ?? '').padStart(depth * width, '0');
  return times(depth, (index) =>
    binary(digits.slice((depth - 1 - index) * width, (depth - index) * width)),
  );
}
