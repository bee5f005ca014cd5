import { add, CircuitBuilder, signed } from '@tapwright/core';
import { expect, it } from 'vitest';
import { recordVcd, Simulator } from '../src/index.js';

function doubler() {
  const circuit = new CircuitBuilder('doubler');
  const x = circuit.input('x', signed(3));
  const logic = circuit.section('Logic');
  circuit.output('y', logic.register('twice', add(x, x), { initial: 0n }));
  circuit.output('junk', logic.register('unset', circuit.input('wide', signed(100))));
  return Simulator.compile(circuit.finish());
}

it('writes only the changes of named signals', async () => {
  const simulator = await doubler();
  simulator.tick();
  let dump = '';
  const sample = recordVcd(simulator, (text) => (dump += text));
  for (const x of [-1, -1]) {
    simulator.set('x', x);
    simulator.settle();
    sample();
    simulator.tick();
  }
  expect(dump).toContain('$var reg 4 " twice [3:0] $end');
  expect(dump).toContain('$var wire 3 $ x [2:0] $end');
  expect(dump).toContain('\nb111 $\n');
  expect(dump.slice(dump.indexOf('#5'))).toBe('#5\n0!\n#10\n1!\nb1110 "\nb1110 %\n#15\n0!\n');
});

it('powers up with seeded junk in registers that have no initial value', async () => {
  const simulator = await doubler();
  const junkFrom = (seed) => {
    simulator.powerUp(seed);
    return [simulator.get('twice'), simulator.get('unset')];
  };
  expect(junkFrom(1)).toEqual(junkFrom(1));
  expect(junkFrom(1)[1]).not.toBe(junkFrom(2)[1]);
  expect(junkFrom(2)[0]).toBe(0n);
});
