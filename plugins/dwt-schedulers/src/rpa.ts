import {
  Adders,
  resolveTerm,
  roundHalfUp,
  staged,
  sumTree,
  timedTerm,
} from '@tapwright/blocks/arithmetic';
import type { Pipelining } from '@tapwright/blocks/arithmetic';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import type { Carried } from '@tapwright/blocks/pipeline';
import { at, constant, multiply, mux, narrow, times } from '@tapwright/core';
import type { Design, Request, Scope, Signal } from '@tapwright/core';
import { analysisModel, filterPairs, planFilters } from '@tapwright/kernels/wavelets';
import type { DirectPlan, WaveletSpec } from '@tapwright/kernels/wavelets';
import { endlessDesign } from './endless/design.js';
import { slottedPyramid } from './endless/slotted.js';
import { tokenChain } from './endless/unit.js';
import type { Pair, Result, Token, Unit } from './endless/unit.js';
import type { RpaOptions } from './options.js';
import { halfOf, systolicSum, tapOf, wordOf } from './parts/products.js';
import type { Element } from './parts/products.js';
import { wordStore } from './parts/word-store.js';
import type { WordStore } from './parts/word-store.js';
import { requireKind, requireRate } from './requests.js';

interface Form {
  readonly description: string;
  /** With 2, one filter gives the low result and then the high one. */
  readonly clocks: 1 | 2;
  /** The clock on which a tap fetches its word, in a systolic array. In a tree, all fetch at once. */
  readonly skew?: (tap: number, taps: number) => number;
}

const FORMS: Readonly<Record<NonNullable<RpaOptions['form']>, Form>> = {
  twin: { description: 'two systolic arrays', clocks: 1, skew: (tap) => tap },
  systolic: {
    description: 'one systolic array, whose sums run against its samples',
    clocks: 2,
    skew: (tap, taps) => taps - 1 - tap,
  },
  parallel: { description: 'two filters with adder trees', clocks: 1 },
  'single-filter': { description: 'one filter with an adder tree', clocks: 2 },
};

interface Window {
  /** By tap, `delay` clocks after its stage. */
  readonly operands: readonly Signal[];
  readonly stages: readonly number[];
  readonly delay: number;
}

/** Each tap hands its word to the bank of the tap two further on, for the level's next operation. */
function slidingWindow(
  outer: Scope,
  plan: DirectPlan,
  tokenAt: Carried<Token>,
  pair: Pair<Signal>,
  { clocks, skew }: Form,
  pipeline: Pipelining,
): Window {
  const scope = outer.section('Local memory', {
    note: 'A bank for each tap, with a word for each level.',
  });
  const { length } = plan.taps.low;
  const stages = times(length, (tap) => skew?.(tap, length) ?? 0);
  const delay = Number(skew !== undefined || clocks > 1 || pipeline !== 'none');
  const start = new PipelineStage(scope);
  const banks = new Map<number, WordStore>();
  const operands = stages.map((stage, tap) => {
    const { valid, level, isFirst } = tokenAt(stage);
    const bank = banks.get(tap);
    const word = bank
      ? scope.wire(`word${tap}`, mux(isFirst, constant(0), bank.read(level)))
      : start.carry(tap === 0 ? 'newer' : 'older', at(pair, tap))(stage);
    const holding = clocks > 1 ? scope.when(`x${tap}_load`, valid) : scope;
    const operand = delay > 0 ? holding.register(`x${tap}`, word) : word;

    if (tap + 2 < length) {
      // The bank must have been read before it is written.
      const writing = Math.max(stage, at(stages, tap + 2));
      const then = tokenAt(writing);
      const next = wordStore(scope, `bank${tap + 2}`, plan.depth, plan.words);
      const held = start.after(stage + delay).carry(`x${tap}`, operand);
      next.write(then.level, writing > stage ? held(writing) : word, then.valid);
      banks.set(tap + 2, next);
    }
    return operand;
  });
  return { operands, stages, delay };
}

/** A rounded sum of products, and its clocks from the operation's start. */
function filter(
  scope: Scope,
  plan: DirectPlan,
  elements: readonly Element[],
  { stages, delay }: Window,
  { skew }: Form,
  pipeline: Pipelining,
): Pick<Result, 'value' | 'delay'> {
  const { coeffFrac } = plan.precision;
  if (skew) {
    const inTurn = at(stages, 0) === 0 ? elements : elements.toReversed();
    const registersProducts = pipeline === 'full';
    const total = systolicSum(scope, inTurn, halfOf(coeffFrac), registersProducts);
    return {
      value: scope.wire('result', wordOf(plan, total)),
      delay: delay + elements.length + Number(registersProducts),
    };
  }
  const products = elements.map(({ name, operand, coefficient }) =>
    staged(scope, `${name}_product`, timedTerm(multiply(operand, coefficient)), pipeline),
  );
  const total = sumTree(new Adders(scope, pipeline), 'sum', products);
  const rounded = narrow(roundHalfUp(resolveTerm(scope, 'total', total), coeffFrac), plan.words);
  const { signal, stage } = staged(
    scope,
    'result',
    timedTerm(rounded, { stage: total.stage }),
    pipeline,
  );
  return { value: signal, delay: delay + stage };
}

function filterUnit(plan: DirectPlan, form: Form, pipeline: Pipelining): Unit {
  return (outer, token, pair) => {
    const tokenAt = tokenChain(outer, token);
    const window = slidingWindow(outer, plan, tokenAt, pair, form, pipeline);
    const filterOf = (
      scope: Scope,
      isHigh: (tap: number) => Signal,
    ): Pick<Result, 'value' | 'delay'> => {
      const elements = window.operands.map((operand, tap) => ({
        name: `tap${tap}`,
        operand,
        coefficient: scope.named(`coefficient${tap}`, tapOf(plan, tap, isHigh(tap))),
      }));
      return filter(scope, plan, elements, window, form, pipeline);
    };
    const withToken = ({ value, delay }: Pick<Result, 'value' | 'delay'>): Result => ({
      ...tokenAt(delay),
      value,
      delay,
    });

    if (form.clocks === 1) {
      return [
        withToken(filterOf(outer.section('Low-pass').prefixed('low'), () => constant(0))),
        withToken(filterOf(outer.section('High-pass').prefixed('high'), () => constant(1))),
      ];
    }
    const both = filterOf(
      outer.section('Filter', { note: 'Low-pass on one clock, and high-pass on the next.' }),
      (tap) => tokenAt(at(window.stages, tap) + window.delay + 1).valid,
    );
    return [withToken(both), withToken({ ...both, delay: both.delay + 1 })];
  };
}

export function rpaCore(request: Request<WaveletSpec, RpaOptions>): Design {
  const { spec, options, clocksPerSample = 1 } = request;
  requireKind(request, 'rpa', { mode: 'zero' });
  const name = options.form ?? (clocksPerSample > 1 ? 'systolic' : 'twin');
  const form = FORMS[name];
  requireRate(request, `rpa --form ${name}`, form.clocks);
  const plan = planFilters(spec);
  const startsOdd = options.alignment === 'paper';
  const unit = filterUnit(plan, form, options.pipeline);
  return endlessDesign(request, {
    plan,
    startsOdd,
    build: (scope, input) => ({
      ...slottedPyramid(scope, input, plan, unit, { clocksPerSample: form.clocks, startsOdd }),
      counts: { multipliers: (2 * plan.taps.low.length) / form.clocks },
    }),
    model: (input) => analysisModel(plan, input, filterPairs(plan), startsOdd),
    facts: [{ label: 'Form', value: `the recursive pyramid on ${form.description}` }],
  });
}
