import { resolveTerm, roundAndLimit } from '@tapwright/blocks/arithmetic';
import { bySlot, nestedLoops } from '@tapwright/blocks/control';
import { beatsToCover } from '@tapwright/blocks/storage';
import { singleResultCore } from '@tapwright/blocks/stream';
import {
  and,
  at,
  chunks,
  constant,
  mux,
  not,
  or,
  plural,
  shiftLeft,
  times,
  wrap,
} from '@tapwright/core';
import type { Design, Request, Scope, Signal } from '@tapwright/core';
import type { BiquadSection, BiquadSpec } from '@tapwright/kernels/biquad';
import { romBody } from '../dcm/bodies.js';
import { fixedCoefficients } from '../dcm/coefficients.js';
import { convolve, countModules } from '../dcm/convolver.js';
import { digitLine } from '../dcm/digit-line.js';
import { describeSlicing } from '../dcm/filter.js';
import { Position } from '../dcm/position.js';
import { scheduleOf } from '../dcm/slicing.js';
import { countUnits, planCascade } from './plan.js';
import type { CascadeOptions, CascadePlan } from './plan.js';

interface Handover {
  readonly word: Signal;
  readonly valid: Signal;
}

interface Unit {
  readonly name: string;
  readonly sections: readonly BiquadSection[];
  readonly plan: CascadePlan;
  readonly spec: BiquadSpec;
}

/**
 * One set of modules that does some sections in turn, each result being the next one's input. Every
 * delay is as many words long as there are sections, so that each finds its own state.
 */
function buildUnit(
  outer: Scope,
  { name, sections, plan, spec }: Unit,
  input: Handover,
): Handover & { ready: Signal } {
  const scope = name ? outer.within(name) : outer;
  const passes = sections.length;
  const control = scope.section('Steps', { role: 'control' });
  const loops = nestedLoops(control, input.valid, { clock: plan.clocksPerPass, pass: passes });
  const { clock, pass } = loops.index;
  const position = new Position(control, scheduleOf(plan), {
    dataStep: clock,
    coefficientStep: constant(0),
  });
  const hasDigits = bySlot(
    control,
    'has_digits',
    clock,
    times(plan.clocksPerPass, (slot) => Number(slot < plan.data.steps)),
  );
  const shift = control.named('digits_move', and(loops.active, hasDigits));

  const lines = scope.section('Delay lines', {
    note: 'xK is the input of K passes ago, and yK the result of K + 1 passes ago.',
  });
  const result = lines.declareWire('y_next', spec.word);
  const goesOn =
    passes > 1 ? control.wire('goes_on', and(loops.ends.clock, not(loops.ends.pass))) : constant(0);
  const x = digitLine(
    lines,
    'x',
    lines.named('x_next', mux(goesOn, result, input.word)),
    2 * passes + 1,
    plan,
    {
      load: control.named('pass_starts', or(loops.taken, goesOn)),
      shift,
    },
  );
  const y = digitLine(lines, 'y', result, 2 * passes, plan, { load: loops.ends.clock, shift });

  const weights = sections.map(({ b, a }) => [...b, ...a.map((weight) => -weight)]);
  const fixed = fixedCoefficients(weights, plan.coefficients, [constant(0), pass]);
  const total = convolve(scope, {
    plan,
    position,
    digits: [at(x, 0), at(x, passes), at(x, 2 * passes), at(y, passes - 1), at(y, 2 * passes - 1)],
    bodyIn: (modules) => romBody(modules, fixed, name && `${name}_`),
    staging: plan.staging,
  });

  const rounding = scope.section('Rounding in the loop');
  const exact = rounding.named('exact', resolveTerm(rounding, 'exact', total));
  const word = rounding.wire(
    'result',
    wrap(roundAndLimit(rounding, exact, spec.feedback), spec.word),
  );
  result.drive(word);
  return { word, valid: loops.ends.pass, ready: loops.ready };
}

/** Second-order sections from digit convolution modules. No unit is slower than the first, so none waits for another. */
export function biquadCascade(request: Request<BiquadSpec>, options: CascadeOptions): Design {
  const { spec } = request;
  const plan = planCascade(request, options);
  const { passes, clocksPerPass } = plan;
  const units = countUnits(spec, plan);
  return singleResultCore(request, (scope, { value, valid }) => {
    const stages: (Handover & { ready?: Signal })[] = [
      { word: wrap(shiftLeft(value, spec.inputShift), spec.word), valid },
    ];
    chunks(spec.sections, passes).forEach((sections, index) => {
      const name = units > 1 ? `unit${index}` : '';
      stages.push(buildUnit(scope, { name, sections, plan, spec }, at(stages, -1)));
    });

    const output = scope.section('Output register');
    return {
      result: output.register('y_out', at(stages, -1).word),
      valid: output.register('y_valid', at(stages, -1).valid, { reset: 0n }),
      ready: at(stages, 1).ready,
      latency: spec.sections.length * clocksPerPass + 1,
      clocksPerSample: passes * clocksPerPass,
      sparseOutput: passes * clocksPerPass > 1,
      counts: { multipliers: 0, tables: units * countModules(plan) },
      facts: [
        {
          label: 'Form',
          value: `${plural(units, 'unit')} of ${plural(countModules(plan), 'table')}, each for up to ${plural(passes, 'section')} of ${plural(clocksPerPass, 'clock')}`,
        },
        { label: 'Data', value: describeSlicing(plan.data) },
      ],
      randomBeats: beatsToCover(plan.addressBits),
    };
  });
}
