import {
  Adders,
  multiplyByConstants,
  resolveTerm,
  roundHalfUp,
  staged,
  sumOfProducts,
  sumTree,
  timedTerm,
  withOffset,
} from '@tapwright/blocks/arithmetic';
import type { ShiftAddOptions, TimedTerm } from '@tapwright/blocks/arithmetic';
import {
  at,
  commonShift,
  constant,
  groupBy,
  narrow,
  shiftLeft,
  shiftRight,
  sum,
} from '@tapwright/core';
import type { Range, Scope } from '@tapwright/core';
import type { FixedTerm, Source } from '@tapwright/kernels/dtcwt';
import type { SplitLiftOptions } from '../options.js';
import { schemesFor } from './schemes.js';
import type { Block, Filtered, Filtering, FilterStage } from './stage.js';

function earlier({ history, valid }: Block, term: TimedTerm, places: number): TimedTerm {
  const { signal, stage } = term;
  return places === 0
    ? term
    : {
        ...term,
        signal: history.of(signal.name ?? 'word', signal, valid(stage))(places),
        depth: 0,
      };
}

/**
 * The products of one word with the taps of a step. They are all made when it arrives, from shared adders,
 * and then wait for their turn. Only where a delay is a line buffer does the narrower word wait instead.
 */
function productsOf(
  scope: Scope,
  block: Block,
  source: TimedTerm,
  taps: readonly FixedTerm[],
  options: ShiftAddOptions,
): TimedTerm[] {
  const values = taps.map(({ value }) => value);
  if (!block.history.isShort && taps.length > 1)
    return [
      sumOfProducts(
        scope,
        taps.map(({ delay }) => earlier(block, source, delay)),
        values,
        options,
      ).total,
    ];
  const soonest = Math.min(...taps.map(({ delay }) => delay));
  const { products } = multiplyByConstants(scope, earlier(block, source, soonest), values, options);
  return taps.map(({ delay }, tap) =>
    earlier(block, at(products, tap) as TimedTerm, delay - soonest),
  );
}

function liftingStep(
  scope: Scope,
  block: Block,
  signals: readonly TimedTerm[],
  terms: readonly FixedTerm[],
  {
    fraction: coeffFrac,
    range,
    options,
  }: { fraction: number; range: Range; options: ShiftAddOptions },
): TimedTerm {
  const adders = new Adders(scope, options.pipeline);
  const wordOf = ({ from, delay }: Source): TimedTerm => earlier(block, at(signals, from), delay);
  const target = at(terms, 0).weight === 1 ? at(terms, 0) : undefined;
  const taps = terms.filter((term) => term !== target);
  if (target && taps.length === 0) return wordOf(target);

  const unused = Math.min(coeffFrac, commonShift(taps.map(({ value }) => value)));
  const fraction = coeffFrac - unused;
  const products = [...groupBy(taps, ({ from }) => from)].flatMap(([from, own]) =>
    productsOf(
      scope,
      block,
      at(signals, from),
      own.map((tap) => ({ ...tap, value: tap.value >> BigInt(unused) })),
      options,
    ),
  );
  const total = sumTree(adders, 'products', products, { positive: !target });
  const stage = Math.max(total.stage, target ? wordOf(target).stage : 0);
  const term = adders.delay(total, stage);
  const half = constant((1n << BigInt(fraction)) >> 1n);
  const word = target
    ? shiftRight(
        scope.wire(
          'total',
          sum([
            withOffset(adders.delay(wordOf(target), stage).signal, fraction, half),
            { ...term, negate: term.negate === true },
          ]),
        ),
        fraction,
      )
    : roundHalfUp(scope.named('product', resolveTerm(scope, 'product', term)), fraction);
  return staged(scope, 'word', timedTerm(narrow(word, range), { stage }), options.pipeline);
}

function liftingSteps(
  outer: Scope,
  { network, fraction, ranges, shift }: Filtering,
  block: Block,
  options: ShiftAddOptions,
): Filtered {
  const entry = outer.section('Words', { role: 'interface' });
  const signals = block.words.map((word, index) =>
    timedTerm(entry.named(`input${index}`, shiftLeft(word, shift))),
  );
  const steps = outer.section('Filters, lifting steps', {
    note: 'The steps and scalings of tree a, and then those of tree b.',
  });
  network.nodes.forEach((terms, node) =>
    signals.push(
      liftingStep(steps.prefixed(`step${node}`), block, signals, terms, {
        fraction,
        range: at(ranges, signals.length),
        options,
      }),
    ),
  );
  const results = network.outputs.map(({ from, delay }) =>
    earlier(block, at(signals, from), delay),
  );
  // Without a pipeline, the results still leave from registers.
  const latency = Math.max(1, ...results.map(({ stage }) => stage));
  const aligning = new Adders(steps, options.pipeline);
  return { words: results.map((result) => aligning.delay(result, latency).signal), latency };
}

const FORMS = {
  stable: 'well-conditioned lifting steps',
  paper: "lifting steps, below level 1 the paper's six with their exact constants",
  split: "lifting steps, below level 1 the paper's six with its split constants",
};

export function splitLiftStage({ factorisation, pipeline }: SplitLiftOptions): FilterStage {
  return {
    form: `${FORMS[factorisation]}, on shared shifts and adds`,
    hasMultipliers: false,
    schemesOf: (bank) => schemesFor(bank, factorisation),
    clocks: () => 1,
    build: (scope, filtering, block) =>
      liftingSteps(scope, filtering, block, { pipeline, minimise: 'area', effort: 1 }),
  };
}
