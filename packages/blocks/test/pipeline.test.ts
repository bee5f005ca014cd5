import { add, CircuitBuilder, countParts, multiply, not, unsigned } from '@tapwright/core';
import { Simulator } from '@tapwright/sim';
import { expect, it } from 'vitest';
import { PipelineStage } from '../src/pipeline/index.js';

function opened() {
  const circuit = new CircuitBuilder('test');
  const scope = circuit.section('Pipeline').resetBy(not(circuit.input('aresetn')));
  return { circuit, taking: new PipelineStage(scope), x: circuit.input('x', unsigned(4)) };
}

it('brings values of different stages together, on registers that their readers share', async () => {
  const { circuit, taking, x } = opened();
  const side = taking.bundle({ valid: circuit.input('offered'), sample: x });
  const square = taking.register('square', multiply(x, x));
  const adding = taking.after(2);
  const sum = adding.register('sum', add(square(adding), side(adding).sample));
  circuit.output('y', sum(adding.next));
  circuit.output('x_again', side(adding.next).sample);
  circuit.output('done', side(adding.next).valid);
  const finished = circuit.finish();
  expect(countParts(finished).registers).toBe(3 + 3 + 2 + 1);

  const simulator = await Simulator.compile(finished);
  simulator.set('aresetn', 1);
  const results = [];
  for (const sample of [3, 7, 15, 0, 0, 0, 0]) {
    simulator.set('x', sample);
    simulator.set('offered', Number(sample > 0));
    simulator.cycle();
    results.push(simulator.get('done') ? [simulator.get('x_again'), simulator.get('y')] : '-');
  }
  expect(results).toEqual(['-', '-', '-', [3n, 12n], [7n, 56n], [15n, 240n], '-']);
});

it('refuses a value that is read before it is made', () => {
  const { taking, x } = opened();
  expect(() => taking.register('late', x)(taking)).toThrow(
    'late is made in stage 1, but read in stage 0.',
  );
});
