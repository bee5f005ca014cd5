import { isSlot, slotCounter } from '@tapwright/blocks/control';
import { delayChain } from '@tapwright/blocks/storage';
import { CircuitBuilder, constant, Random, TARGETS, times, unsigned } from '@tapwright/core';
import { ActivityCounter, Simulator } from '@tapwright/sim';
import { expect, it } from 'vitest';
import { registerFile } from '../src/circuit/register-file.js';
import { shiftRegisterBank } from '../src/circuit/shift-registers.js';
import {
  allocateForwardBackward,
  allocateSemiStatic,
  allocateStatic,
  allocateTwoDimensional,
  mapToShiftRegisters,
} from '../src/index.js';
import { FOLDED_IIR, randomSchedule } from './helpers.js';

const INPUTS = 3;
const ITERATIONS = 30;

/** Storage for any schedule, on a counter that never stops. */
function circuitOf({ period }, build) {
  const circuit = new CircuitBuilder('storage');
  const scope = circuit.section('Counter', { role: 'control' }).resetBy(circuit.input('reset'));
  const wraps = scope.declareWire('wraps', unsigned(1));
  const slot = slotCounter(scope, 'slot', period, wraps);
  wraps.drive(isSlot(slot, period - 1));
  const words = times(INPUTS, (lane) =>
    scope.register(`x${lane}`, circuit.input(`in${lane}`, unsigned(16))),
  );
  const sequencer = {
    slot: delayChain(scope, 'slot', slot),
    step: () => constant(1),
    ends: delayChain(scope, 'ends', wraps),
    words: () => words,
  };
  build({ scope, sequencer, target: TARGETS.xc7 }).lanes.forEach((lane, index) =>
    circuit.output(`out${index}`, lane),
  );
  return circuit.finish();
}

/** Checks every read, with a different value for each word, and gives the writes in the last iteration. */
async function run(schedule, build) {
  const { period, words } = schedule;
  const simulator = await Simulator.compile(circuitOf(schedule, build));
  const counter = new ActivityCounter(simulator);
  const writes = [];
  const seen = times(ITERATIONS * period, (cycle) => {
    times(INPUTS, (lane) => simulator.set(`in${lane}`, cycle * INPUTS + lane));
    simulator.cycle();
    simulator.settle();
    counter.observe();
    writes.push(counter.totals.writes);
    return simulator.circuit.outputs.map(({ name }) => Number(simulator.get(name)));
  });
  for (const { input, written, reads } of words) {
    for (const { output, cycle } of reads) {
      const starts = times(ITERATIONS - 6, (iteration) => iteration * period);
      expect(starts.map((start) => seen[start + cycle][output])).toEqual(
        starts.map((start) => (start + written) * INPUTS + input),
      );
    }
  }
  return writes.at(-1) - writes.at(-1 - period);
}

const inRegisters = (allocate) => (schedule) =>
  run(schedule, (site) => registerFile(site, allocate(schedule)));
const inShiftRegisters = (shifting) => (schedule) =>
  run(schedule, (site) => shiftRegisterBank(site, mapToShiftRegisters(schedule, shifting)));

it('the folded IIR takes 6, 4 and 2 writes', async () => {
  const allocators = [allocateForwardBackward, allocateSemiStatic, allocateStatic];
  expect(await Promise.all(allocators.map((each) => inRegisters(each)(FOLDED_IIR)))).toEqual([
    6, 4, 2,
  ]);
});

it.each([
  ['static registers', inRegisters(allocateStatic)],
  ['semi-static registers', inRegisters(allocateSemiStatic)],
  ['two-dimensional registers', inRegisters(allocateTwoDimensional)],
  ['a chain of registers', inRegisters(allocateForwardBackward), 1],
  ['free shift registers', inShiftRegisters('free')],
  ['gated shift registers', inShiftRegisters('gated')],
])('%s serve every read of random schedules', async (_, check, inputs) => {
  const random = new Random(1);
  for (let round = 0; round < 25; round++) await check(randomSchedule(random, inputs));
});
