import type { Stage } from '@tapwright/blocks/stream';
import { at, InputError, plural } from '@tapwright/core';
import type { Beat, Design, Listing, Request, Scope } from '@tapwright/core';
import type { WaveletSpec } from '@tapwright/kernels/wavelets';
import { endlessDesign } from '../endless/design.js';
import type { Scheduled } from '../endless/design.js';
import { foldedPyramid } from '../endless/folded.js';
import { inversePyramid } from '../endless/inverse.js';
import { slottedPyramid } from '../endless/slotted.js';
import type { LatticeOptions } from '../options.js';
import { requireKind } from '../requests.js';
import { latticeModel, leadingSamples, withoutHeld } from './model.js';
import { planLattice } from './plan.js';
import type { LatticePlan } from './plan.js';
import { latticeUnit } from './sections.js';
import { delayUnit, lifetimeStorage, paperStorage, shiftStorage } from './storage.js';

const USUAL_STAGES = 4;
/** The baselines grow with 2^levels. */
const MOST_BASELINE_LEVELS = 6;

const STORAGES = {
  dcu: { make: paperStorage, description: 'a word for each level in each delay unit' },
  shift: { make: shiftStorage, description: 'shift registers of 2^J words' },
  lifetime: { make: lifetimeStorage, description: 'chains by forward-backward allocation' },
};

function requireBaselineFits({ spec, options, warn }: Request<WaveletSpec, LatticeOptions>): void {
  const fault =
    (spec.isInverse && 'has no inverse') ||
    (options.stages && `has no pipeline, and --stages is ${options.stages}`) ||
    (spec.depth > MOST_BASELINE_LEVELS &&
      `takes up to ${MOST_BASELINE_LEVELS} levels, not ${spec.depth}`);
  if (fault)
    throw new InputError(`--storage ${options.storage} ${fault}. Use --storage dcu.`, 'storage');
  if (spec.depth > 1)
    warn(
      `--storage ${options.storage} moves only with the samples, so its last results wait for up to ${2 ** (spec.depth - 1) - 1} more.`,
    );
}

function listSections({ sections, precision }: LatticePlan): Listing {
  const branches = ['upper', 'lower'];
  return {
    title: 'Sections',
    headings: ['Delayed', 'Upper output', 'Lower output'],
    rows: sections.map(({ delays, outputs }) => [
      delays === undefined ? 'none' : at(branches, delays),
      ...outputs.map(({ multiplies, coefficient, adds }) => {
        const product = `${at(branches, multiplies)} * ${coefficient} / 2^${precision.coeffFrac}`;
        return adds === undefined ? product : `${at(branches, adds)} + ${product}`;
      }),
    ]),
  };
}

export function latticeCore(request: Request<WaveletSpec, LatticeOptions>): Design {
  const { spec, options } = request;
  const plan = planLattice(spec, options.sections);
  requireKind(request, 'lattice', { mode: 'zero', hasInverse: true });
  const isBaseline = options.storage !== 'dcu';
  if (isBaseline) requireBaselineFits(request);
  const { stages = isBaseline ? 0 : USUAL_STAGES } = options;
  const startsOdd = options.alignment === 'paper';
  const rotations = plan.sections.length - 1;

  const scheduled = (scope: Scope, input: Stage): Scheduled => {
    const storage = STORAGES[options.storage].make(spec.depth, startsOdd);
    const unit = latticeUnit(
      plan,
      stages,
      stages > 0 ? delayUnit(spec.depth, false) : storage.delay,
    );
    if (spec.isInverse)
      return inversePyramid(scope, input, plan, unit, {
        startsOdd,
        leading: leadingSamples(plan, startsOdd),
      });
    return stages > 0
      ? slottedPyramid(scope, input, plan, unit, { clocksPerSample: 1, startsOdd })
      : foldedPyramid(scope, input, plan, unit, { storage, startsOdd });
  };
  const design = endlessDesign(request, {
    plan,
    startsOdd,
    build: (scope, input) => ({
      ...scheduled(scope, input),
      counts: { multipliers: 2 * rotations + 2, adders: 2 * rotations },
    }),
    model(input) {
      const results = latticeModel(plan, input, startsOdd);
      return isBaseline ? withoutHeld(results, input.length, spec.depth, startsOdd) : results;
    },
    facts: [
      {
        label: 'Form',
        value: `one lattice of ${plural(rotations, 'section')} for all levels, with ${stages > 0 ? `${plural(stages, 'pipeline stage')} in each` : 'no pipeline'}`,
      },
      { label: 'Storage', value: STORAGES[options.storage].description },
    ],
  });
  // A baseline holds its last results back. Those that it gives are the kernel's as they are.
  const toKernel = isBaseline ? { output: (results: readonly Beat[]) => [...results] } : undefined;
  return { ...design, toKernel, listings: [listSections(plan)] };
}
