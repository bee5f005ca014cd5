import { at, InputError, isPlainShift, shiftRange } from '@tapwright/core';
import type { Counts, Design, Request } from '@tapwright/core';
import { isScaling, planLift, splitStep } from '@tapwright/kernels/lifting';
import type { LiftPlan, LiftSpec } from '@tapwright/kernels/lifting';
import { liftCore } from '../lift-core.js';
import type { Block } from '../lift-core.js';
import { bind, countRegisters } from './binding.js';
import type { Element, Unit } from './binding.js';
import { buildElement } from './element.js';
import { compile } from './program.js';
import { chartProgram, describeProcessor, listProgram } from './report.js';
import { schedule } from './schedule.js';
import { multiplyingUnit, shiftingUnit } from './units.js';
import type { UnitBuilder } from './units.js';

const MOST_INSTRUCTIONS = 1024;

function tooLong(count: string): InputError {
  return new InputError(
    `The program has ${count} instructions, but the most is ${MOST_INSTRUCTIONS}. Lower --coeff-frac, or use --arch lp-mult or direct.`,
    'coeffFrac',
  );
}

/** The bounds of thousands of digits take minutes. The whole steps show at once if there are far too many. */
function refuseFarTooLong(spec: LiftSpec): void {
  const digits = planLift(spec, 'step').steps.flatMap((step) => splitStep(step, 'digit'));
  const count = digits.filter(({ taps }) => taps.some(({ value }) => value !== 0n)).length;
  if (count > 1.25 * MOST_INSTRUCTIONS) throw tooLong(`about ${count}`);
}

function processor(
  request: Request<LiftSpec>,
  plan: LiftPlan,
  buildUnit: UnitBuilder,
  countsOf: (units: readonly Unit[]) => Partial<Counts>,
): Design {
  const program = compile(plan.steps, request.spec.channels);
  const count = program.instructions.length;
  if (count === 0)
    throw new InputError(
      'Every coefficient rounds to zero, so the core would compute nothing. Raise --coeff-frac.',
      'coeffFrac',
    );
  if (count > MOST_INSTRUCTIONS) throw tooLong(String(count));
  const period = Math.min(request.clocksPerSample ?? 1, count);
  const inputs = plan.streams.input.lanes.map(({ range }) => shiftRange(range, plan.inputShift));
  const elements: readonly Element[] = bind(
    program,
    schedule(program.instructions, period),
    inputs,
  );

  const core = liftCore(request, plan, (scope, input) => {
    const built: ReturnType<typeof buildElement>[] = [];
    for (const [index, element] of elements.entries()) {
      const block: Block = built.at(-1) ?? input;
      built.push(buildElement(scope, `lpe${index}`, element, block, buildUnit));
    }
    return {
      output: at(built, -1),
      ready: at(built, 0).ready,
      latency: elements.length * period,
      clocksPerSample: period,
      sparseOutput: period > 1,
      delay: program.delay,
      counts: {
        ...countsOf(elements.flatMap(({ units }) => units)),
        registers: countRegisters(elements),
      },
      facts: describeProcessor(elements, period),
    };
  });
  return {
    ...core,
    listings: [listProgram(elements)],
    timelines: [chartProgram(elements, period)],
  };
}

export function multiplyingProcessor(
  request: Request<LiftSpec, { readonly twoTap: boolean }>,
): Design {
  const plan = planLift(request.spec, request.options.twoTap ? 'pair' : 'tap');
  return processor(request, plan, multiplyingUnit, (units) => {
    const preadders = units.filter((unit) =>
      unit.some((instruction) => instruction?.sources.length === 2),
    );
    return { multipliers: units.length, adders: units.length + preadders.length };
  });
}

export function shiftingProcessor(request: Request<LiftSpec>): Design {
  refuseFarTooLong(request.spec);
  const plan = planLift(request.spec, 'digit');
  const tap = plan.steps
    .filter(isScaling)
    .flatMap(({ taps }) => taps)
    .find(({ value }) => !isPlainShift(value));
  if (tap) {
    throw new InputError(
      `A step scales its channel by ${Number(tap.coefficient.toPrecision(5))}, but lp-shift scales only by powers of two. Use --arch lp-mult or direct.`,
      'steps',
    );
  }
  return processor(request, plan, shiftingUnit, (units) => ({
    multipliers: 0,
    adders: units.length,
  }));
}
