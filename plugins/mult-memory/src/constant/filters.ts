import { Adders, sumTree, timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { transposedChain } from '@tapwright/blocks/fir';
import { validPipeline } from '@tapwright/blocks/pipeline';
import { beatsToCover } from '@tapwright/blocks/storage';
import { singleResultCore } from '@tapwright/blocks/stream';
import { abs, add, at, constant, InputError, plural, total } from '@tapwright/core';
import type { Design, Request, Scope } from '@tapwright/core';
import type { FirSpec } from '@tapwright/kernels/fir';
import type { FirOmsOptions, FirTableOptions } from '../options.js';
import { oddMultiples } from './odd-multiples.js';
import { productTables } from './product-tables.js';
import type { Factor, Products } from './products.js';

/** Each look-up has a register and an adder. More would take minutes to build, and fit no FPGA. */
const MOST_LOOK_UPS = 2 ** 14;

function requireLookUpsFit(products: number, width: number, chunkBits: number): void {
  const chunks = Math.ceil(width / chunkBits);
  if (products * chunks <= MOST_LOOK_UPS) return;
  throw new InputError(
    `${products} different taps times ${chunks} chunks of the input make ${products * chunks} look-ups, ` +
      `but the most is ${MOST_LOOK_UPS}. Use fewer taps, fewer chunks (--chunk-bits), or --arch dsp.`,
    'coeffs',
  );
}

/** The transposed form. Taps of one magnitude share their product, and the chain applies their signs. */
function transposedFilter(
  request: Request<FirSpec, FirTableOptions>,
  chunkBits: number,
  multiply: (scope: Scope, input: TimedTerm, factors: readonly Factor[]) => Products,
): Design {
  const { spec, options } = request;
  const taps = spec.taps.values;
  const magnitudes = [...new Set(taps.map(abs))].filter((magnitude) => magnitude !== 0n);
  const factors = magnitudes.map((value) => ({ name: `by${value}`, value }));
  requireLookUpsFit(factors.length, spec.input.width, chunkBits);

  return singleResultCore(request, (scope, sample) => {
    const input = options.inputRegister
      ? timedTerm(scope.section('Input register').register('x', sample.value), { stage: 1 })
      : timedTerm(sample.value);
    const { rows, bias, counts, facts } = multiply(scope, input, factors);
    const cells = new Adders(
      scope.section('Shift-add cells', { note: 'byN is N times the input.' }),
      options.pipeline,
    );
    const products = factors.map(({ name }, index) => sumTree(cells, name, at(rows, index)));
    const productOf = new Map(
      magnitudes.map((magnitude, index) => [magnitude, at(products, index)]),
    );
    const terms = taps.map((tap) => {
      const product = productOf.get(abs(tap));
      return product && { ...product, negate: tap < 0n };
    });

    const { stage } = at(products, 0);
    const validAt = validPipeline(scope, sample.valid);
    const biased = transposedChain(
      scope,
      terms,
      validAt(stage),
      taps.map((tap) => tap * bias),
    );
    const excess = bias * total(taps);
    const result =
      excess === 0n
        ? biased
        : scope.section('Removal of the bias').register('unbiased', add(biased, constant(-excess)));

    const corrections = Number(excess !== 0n);
    const latency = stage + 1 + corrections;
    const adders =
      factors.length * (at(rows, 0).length - 1) + terms.filter(Boolean).length - 1 + corrections;
    return {
      result,
      valid: validAt(latency),
      latency,
      counts: { ...counts, multipliers: 0, adders },
      facts: [
        { label: 'Form', value: `transposed, with ${plural(factors.length, 'different product')}` },
        ...facts,
      ],
      randomBeats: beatsToCover(Math.min(chunkBits, spec.input.width)),
    };
  });
}

export function tableFilter(request: Request<FirSpec, FirTableOptions>): Design {
  const { options, target } = request;
  return transposedFilter(request, options.chunkBits ?? target.lutInputs, (scope, input, factors) =>
    productTables(scope, input, factors, options, target),
  );
}

export function omsFilter(request: Request<FirSpec, FirOmsOptions>): Design {
  return transposedFilter(request, request.options.chunkBits, (scope, input, factors) =>
    oddMultiples(scope, input, factors, request.options),
  );
}
