import { resolveTerm, staged, timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { nestedLoops } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { beatsToCover } from '@tapwright/blocks/storage';
import { singleResultCore } from '@tapwright/blocks/stream';
import { add, and, at, constant, InputError, not, plural, total, unsigned } from '@tapwright/core';
import type { Counts, Design, Fact, Request, Scope } from '@tapwright/core';
import type { FirSpec } from '@tapwright/kernels/fir';
import { convolve, countModules } from './convolver.js';
import { digitLine } from './digit-line.js';
import type { DcmOptions } from './options.js';
import { planFilter } from './plan.js';
import type { FilterPlan } from './plan.js';
import { Position } from './position.js';
import { dataStepsOf, paddedWidth, scheduleOf } from './slicing.js';
import type { Plan, Slicing } from './slicing.js';
import { keepTaps } from './taps.js';

const SIGN_FACTS: Readonly<Record<Plan['signs'], string>> = {
  unsigned: 'none',
  subtract: 'the result of the sign bit is subtracted',
  distributed: 'a bias, removed in the modules of the top digit',
  direct: 'a bias, removed by one subtraction at the output',
  'extra-cycles': 'a bias, removed in extra clocks',
};

export function describeSlicing({ digitBits, lanes, steps }: Slicing): string {
  return `${plural(lanes * steps, 'digit')} of ${plural(digitBits, 'bit')}, ${lanes} at a time`;
}

function describePlan(plan: FilterPlan, { body }: DcmOptions): Fact[] {
  const { data, coefficients, groups, signs } = plan;
  const sideBySide = data.lanes * coefficients.lanes;
  const form =
    scheduleOf(plan).length === 1 ? 'parallel' : sideBySide === 1 ? 'sequential' : 'hybrid';
  return [
    {
      label: 'Form',
      value: `${form}: ${plural(countModules(plan), 'module')} with the body ${body}, each for up to ${plural(at(groups, 0).length, 'tap')}`,
    },
    { label: 'Data', value: describeSlicing(data) },
    { label: 'Coefficient digits', value: describeSlicing(coefficients) },
    { label: 'Sign of the data', value: SIGN_FACTS[signs] },
  ];
}

/** Whole modules are counted, and the adders within and between them. */
function countsOf(plan: FilterPlan, { body }: DcmOptions, isReloadable: boolean): Partial<Counts> {
  const modules = countModules(plan);
  const products = plan.groups.flat().length * plan.data.lanes * plan.coefficients.lanes;
  const tables = {
    rom: isReloadable ? 0 : modules,
    'rom-mult': products,
    'rom-mult-var': products,
    arith: 0,
    bit: 0,
    count: 0,
  };
  return { multipliers: body === 'arith' ? products : 0, tables: tables[body] };
}

function withoutBias(
  scope: Scope,
  biased: TimedTerm,
  plan: Plan,
  taps: readonly bigint[],
): TimedTerm {
  const excess = plan.signs === 'direct' ? total(taps) << BigInt(paddedWidth(plan.data) - 1) : 0n;
  const section = scope.section(excess === 0n ? 'Sign of the sum' : 'Removal of the bias');
  const value = section.named('total', resolveTerm(section, 'total', biased));
  const term = timedTerm(value, { stage: biased.stage });
  return excess === 0n
    ? term
    : staged(section, 'unbiased', { ...term, signal: add(value, constant(-excess)) }, 'full');
}

/** A delay line of digits, the modules that convolve them, and the store of their taps. */
export function dcmFilter(request: Request<FirSpec, DcmOptions>): Design {
  const { spec, options } = request;
  if (spec.reloadFormat && spec.sets.length > 1) {
    throw new InputError(
      `--coeff-sets is ${spec.sets.length}, but dcm reloads only a single filter. Leave out one of the two, or use --arch da or dsp.`,
      'reload',
    );
  }
  const plan = planFilter(request);
  return singleResultCore(request, (scope, sample, controls) => {
    const control = scope.section('Steps', { role: 'control' });
    const mustWait = spec.reloadFormat !== undefined && options.body === 'rom';
    const hold = mustWait ? control.declareWire('waits_for_tables', unsigned(1)) : undefined;
    const counts = {
      phase: plan.phases,
      coefficientStep: plan.coefficients.steps,
      dataStep: dataStepsOf(plan),
    };
    const loops = nestedLoops(control, sample.valid, counts, { hold });
    const position = new Position(control, scheduleOf(plan), loops.index);
    const { bodyIn, facts = [], ...taps } = keepTaps(scope, { request, plan, loops }, controls);
    hold?.drive(taps.hold ?? constant(0));

    const staysPut = position.decode('stays_put', ({ dataStep }) => dataStep === plan.data.steps);
    const moves = {
      load: loops.taken,
      shift: control.named('digits_move', and(loops.ends.coefficientStep, not(staysPut(0)))),
    };
    const length = at(plan.groups.flat(), -1) + 1;
    const digits = digitLine(scope.section('Delay line'), 'x', sample.value, length, plan, moves);

    const stepping = new PipelineStage(control);
    const convolved = convolve(scope, {
      plan,
      position,
      digits,
      bodyIn,
      staging: {
        afterModules: options.pipeline !== 'none',
        adders: options.pipeline,
        afterSum: false,
      },
      stepEnds: plan.phases > 1 ? stepping.flag('step_ends', loops.ends.phase) : undefined,
    });
    const { signal, stage } = withoutBias(scope, convolved, plan, spec.taps.values);
    return {
      ...taps,
      result: signal,
      valid: stepping.flag('done', loops.ends.dataStep)(stage),
      ready: loops.ready,
      latency: plan.clocks + stage,
      clocksPerSample: plan.clocks,
      sparseOutput: plan.clocks > 1,
      counts: countsOf(plan, options, spec.reloadFormat !== undefined),
      facts: [...describePlan(plan, options), ...facts],
      randomBeats: beatsToCover(plan.addressBits),
    };
  });
}
