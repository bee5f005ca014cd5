import { Adders, sumTree, timedTerm } from '@tapwright/blocks/arithmetic';
import { counter } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import type { Carried } from '@tapwright/blocks/pipeline';
import { AddressableDelays } from '@tapwright/blocks/storage';
import {
  add,
  and,
  constant,
  less,
  multiply,
  mux,
  narrow,
  not,
  or,
  plural,
  scaleRange,
  shiftRight,
  subtract,
  times,
  unsigned,
} from '@tapwright/core';
import type { Design, Request, Scope, Signal } from '@tapwright/core';
import type { LmsSpec } from '@tapwright/kernels/lms';
import { lmsCore } from '../frame.js';
import type { Loop } from '../frame.js';
import { fullWeight, incrementer, updatedWeight } from '../update.js';
import type { Incrementer } from '../update.js';
import { passingWeights } from './read-out.js';

/** The pipeline stage at which each value of a step is valid. */
const STAGE = { place: 1, sample: 2, withSign: 3, increment: 4, weight: 5, product: 6 } as const;

interface Folding {
  readonly cells: number;
  /** The taps of each cell. The last has fewer if they do not divide. */
  readonly steps: number;
  readonly clocks: number;
}

/** One run through a cell's taps, from the oldest. Each signal is asked for by its stage. */
interface Pass {
  readonly active: Carried;
  readonly first: Carried;
  readonly last: Carried;
  /** The tap within the cell. */
  readonly place: Carried;
  readonly finishing: Signal;
  /** High for as long as what was read while flushing is on its way. */
  readonly clearing: Signal;
}

function foldingInto(taps: number, mostCells: number): Folding {
  const steps = Math.ceil(taps / mostCells);
  const cells = Math.ceil(taps / steps);
  return { cells, steps, clocks: steps + STAGE.product + Math.ceil(Math.log2(cells)) };
}

/** The fewest cells that finish in time, if a cell can have two taps or more. */
export function foldingFor(taps: number, mostClocks: number): Folding | undefined {
  return times(taps - 1, (fewer) => foldingInto(taps, fewer + 1)).find(
    ({ clocks }) => clocks <= mostClocks,
  );
}

/** A pass starts with each sample, and goes on while the weights are cleared. */
function passOf(control: Scope, { steps, clocks }: Folding, loop: Loop): Pass {
  const running = control.declareRegister('running', unsigned(1), { reset: 0n });
  const active = control.wire('active', or(running, loop.flushing));
  const step = counter(control.when('next_step', active), 'step', steps);
  running.drive(or(loop.taken, and(running, not(step.isLast))));

  const taking = new PipelineStage(control);
  const placing = taking.after(STAGE.place);
  const last = placing.wire('last', and(running, step.isLast), { reset: 0n });
  return {
    active: placing.flag('active', active),
    first: taking.flag('taken', loop.taken),
    last,
    place: placing.wire('place', subtract(constant(steps - 1), step.index)),
    finishing: last(clocks - steps + 1),
    clearing: placing.carry('flushing', loop.flushing, { reset: 1n })(STAGE.increment),
  };
}

interface CellInputs {
  readonly pass: Pass;
  readonly steps: number;
  readonly taps: number;
  /** The sample of its first tap. */
  readonly newest: Signal;
  /** The sample one older than the step's tap, at `STAGE.sample`. */
  readonly older: Signal;
  readonly incrementOf: Incrementer;
}

/** Reads a weight, updates it, writes it back and multiplies by it, for one tap on each clock. */
function cellOf(cell: Scope, spec: LmsSpec, inputs: CellInputs): { weight: Signal; total: Signal } {
  const { pass, steps, taps, newest, older, incrementOf } = inputs;
  const update = cell.section('Weights');
  const weights = update.ram('weights', steps, fullWeight(spec));
  const stale = update.register('stale', weights.read(pass.place(STAGE.withSign)));
  const next = updatedWeight(update, spec, stale, incrementOf(update, older));
  const isMissing =
    taps < steps ? not(less(pass.place(STAGE.increment), constant(taps))) : constant(0);
  const fresh = update.register('weight', mux(or(pass.clearing, isMissing), constant(0), next));
  weights.write(pass.place(STAGE.weight), fresh, pass.active(STAGE.weight));
  const weight = shiftRight(fresh, spec.guardBits);

  const filter = cell.section('Multiply and accumulate');
  // A tap's own sample is the one that the next step learns from.
  const own = filter.register('own', mux(pass.last(STAGE.withSign), newest, older));
  const product = filter.register('product', multiply(weight, filter.register('factor', own)));
  const range = scaleRange(product.range, BigInt(taps));
  const total = filter.declareRegister('sum', range);
  total.drive(narrow(add(mux(pass.first(STAGE.product), constant(0), total), product), range));
  return { weight, total };
}

/** Each cell serves several taps in turn, with their samples and weights in memories. */
export function foldedLms(request: Request<LmsSpec>, folding: Folding): Design {
  const { spec, target } = request;
  const { cells, steps, clocks } = folding;
  return lmsCore(request, { clocks, flushClocks: steps }, (scope, loop) => {
    const control = scope.section('Pass', {
      role: 'control',
      note: `A cell takes ${steps} steps, from its oldest tap. A signal named _dN is N clocks late, like the data.`,
    });
    const pass = passOf(control, folding, loop);
    const incrementOf = incrementer(scope, spec, loop.error, 2);

    const line = scope.section('Delay line', {
      note: "Each cell has its newest sample in a register, and the older ones in a delay. Its oldest is the next cell's newest.",
    });
    const delays = new AddressableDelays(line.when('shift', or(loop.taken, loop.flushing)), target);
    const handingOn = line.when('hand_on', pass.first(STAGE.sample));
    let newest = line.when('load', loop.taken).register('cell0_newest', loop.sample, { reset: 0n });
    const built = times(cells, (index) => {
      const name = `cell${index}`;
      const older = line.register(
        `${name}_older`,
        delays.add(`${name}_samples`, steps, newest).read(pass.place(STAGE.place)),
      );
      const taps = Math.min(steps, spec.taps - index * steps);
      const cell = cellOf(scope.within(name), spec, {
        pass,
        steps,
        taps,
        newest,
        older,
        incrementOf,
      });
      newest = handingOn.register(`cell${index + 1}_newest`, older, { reset: 0n });
      return cell;
    });

    const tree = new Adders(scope.section('Adder tree'), 'full');
    const count = spec.usesFullError ? 2 * cells : cells;
    return {
      total: sumTree(
        tree,
        'total',
        built.map(({ total }) => timedTerm(total)),
      ).signal,
      finishing: pass.finishing,
      weights: passingWeights(scope, {
        weights: built.map(({ weight }) => weight),
        place: pass.place(STAGE.weight),
        valid: pass.active(STAGE.weight),
        steps,
        taps: spec.taps,
      }),
      counts: { multipliers: count },
      facts: [
        {
          label: 'Form',
          value: `folded, with ${plural(count, 'multiplier')} in ${plural(cells, 'cell')} of ${steps} taps`,
        },
        { label: 'Loop', value: `${steps} steps, and ${clocks - steps} clocks of pipeline` },
      ],
    };
  });
}
