import { describe, expect, it } from 'vitest';
import {
  add,
  and,
  bits,
  CircuitBuilder,
  concat,
  constant,
  countParts,
  formatOf,
  multiply,
  mux,
  narrow,
  not,
  select,
  shiftRight,
  signed,
  subtract,
  sum,
  unsigned,
  wrap,
} from '../src/index.js';

function start() {
  const circuit = new CircuitBuilder('top');
  return { circuit, scope: circuit.section('Logic'), x: circuit.input('x', signed(8)) };
}

describe('ranges', () => {
  it.each([
    [0n, 0n, unsigned(1)],
    [0n, 256n, unsigned(9)],
    [-1n, 0n, signed(1)],
    [-128n, 127n, signed(8)],
    [-128n, 128n, signed(9)],
    [-129n, -5n, signed(9)],
  ])('%s to %s', (min, max, format) => expect(formatOf({ min, max })).toEqual(format));

  it('grow exactly with each operator', () => {
    const { circuit, x } = start();
    const u = circuit.input('u', unsigned(12));
    expect(sum([x, x, x]).range).toEqual({ min: -384n, max: 381n });
    expect(subtract(constant(0), x).range).toEqual({ min: -127n, max: 128n });
    expect(multiply(u, constant(-20)).range).toEqual({ min: -81900n, max: 0n });
    expect(shiftRight(x, 2).range).toEqual({ min: -32n, max: 31n });
    expect(concat([u, x])).toMatchObject(signed(20));
    expect(sum([{ signal: x, shift: 1, negate: true }]).range).toEqual({ min: -254n, max: 256n });
  });
});

describe('a circuit is refused, naming the signal, for', () => {
  it('no driver', () => {
    const { circuit, scope } = start();
    scope.declareRegister('forgotten', signed(4));
    expect(() => circuit.finish()).toThrow('forgotten is declared but never driven.');
  });

  it('two drivers', () => {
    const { scope, x } = start();
    const wire = scope.declareWire('contested', signed(8));
    wire.drive(x);
    expect(() => wire.drive(x)).toThrow('contested is driven twice.');
  });

  it('a combinational loop', () => {
    const { circuit, scope } = start();
    const first = scope.declareWire('first_gate', unsigned(1));
    const second = scope.wire('second_gate', not(first));
    first.drive(and(scope.wire('third_gate', second), circuit.input('go')));
    expect(() => circuit.finish()).toThrow(
      'Combinational loop: first_gate -> second_gate -> third_gate -> first_gate.',
    );
  });

  it('silent truncation', () => {
    const { circuit, scope, x } = start();
    const total = scope.declareRegister('total', signed(8));
    expect(() => total.drive(add(total, x))).toThrow(
      'total holds -128 to 127, but a 9-bit signed sum expression spans -256 to 254.',
    );
    expect(() => circuit.output('y', x, unsigned(8))).toThrow('y holds 0 to 255, but x spans');
  });

  it('an address, selector or condition out of range', () => {
    const { scope, x } = start();
    const wide = scope.wire('wide', bits(x, 0, 2));
    expect(() => scope.table('three', [1n, 2n, 3n]).read(wide)).toThrow(
      'The address of three holds 0 to 2',
    );
    expect(() => select(wide, [x, x])).toThrow('wide spans 0 to 3, but selects among 2 choices.');
    expect(() => mux(wide, x, x)).toThrow('A condition must be one unsigned bit, but wide is');
  });

  it('a RAM that nothing writes', () => {
    const { circuit, scope, x } = start();
    circuit.output('y', scope.ram('store', 4, signed(8)).read(bits(x, 0, 2)));
    expect(() => circuit.finish()).toThrow('store is read but never written.');
  });

  it('a signal of another circuit', () => {
    const { circuit } = start();
    circuit.output('y', new CircuitBuilder('other').input('stranger'));
    expect(() => circuit.finish()).toThrow('stranger belongs to another circuit.');
  });
});

describe('a finished circuit', () => {
  it('allows feedback through a register, and bits that are lost openly', () => {
    const { circuit, scope, x } = start();
    const total = scope.declareRegister('total', signed(8));
    total.drive(wrap(add(total, x), signed(8)));
    circuit.output('y', narrow(total, { min: 0n, max: 9n }));
    const finished = circuit.finish();
    expect(finished.outputs[0]).toMatchObject({ name: 'y', width: 4 });
    expect(countParts(finished)).toMatchObject({ adders: 1, registers: 1, registerBits: 8 });
  });

  it('drops dead logic, and renames what clashes', () => {
    const { circuit, scope, x } = start();
    scope.register('dead', x);
    circuit.output('y', scope.wire('signal', scope.wire('top', scope.wire('x', x))));
    const named = circuit.finish().nodes.filter(({ anonymous }) => !anonymous);
    expect(named.map(({ name }) => name)).toEqual(['x', 'x_2', 'top_2', 'signal_2', 'y']);
  });

  it('copes with a very long chain of logic', () => {
    const { circuit, scope, x } = start();
    let value = x;
    for (let step = 0; step < 30_000; step++) value = scope.wire('step', not(value));
    circuit.output('y', value);
    expect(circuit.finish().nodes.length).toBeGreaterThan(30_000);
  });

  it('can clear registers through one shared reset', () => {
    const { circuit, scope, x } = start();
    const enabled = scope.when('go', circuit.input('go'));
    const idle = circuit.input('idle');
    for (const value of [0, 5])
      circuit.output(`y${value}`, enabled.register('held', mux(idle, constant(value), x)));
    circuit.suitXilinxRegisters(circuit.input('reset'));
    const registers = circuit.finish().nodes.filter(({ operation }) => operation.op === 'register');
    expect(
      registers.map(({ operation: { next, reset, initial } }) => [next.name, reset.name, initial]),
    ).toEqual([
      ['x', 'clear_on_idle', 0n],
      ['x', 'clear_on_idle', 5n],
    ]);
  });

  it('can reset every third register of a chain', () => {
    const { circuit, scope, x } = start();
    const enabled = scope.when('go', circuit.input('go'));
    const reset = circuit.input('reset');
    circuit.output(
      'y',
      [1, 2, 3, 4, 5, 6].reduce((value, n) => enabled.register(`d${n}`, value), x),
    );
    circuit.suitXilinxRegisters(reset);
    const { nodes } = circuit.finish();
    expect(nodes.filter(({ operation }) => operation.reset).map(({ name }) => name)).toEqual([
      'd3',
      'd6',
    ]);
  });
});
