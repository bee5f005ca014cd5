import { Adders, pipelineOption, timedTerm } from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { validPipeline } from '@tapwright/blocks/pipeline';
import { beatsToCover, requireTablesFit, sampleHistory, Tables } from '@tapwright/blocks/storage';
import type { Delayed } from '@tapwright/blocks/storage';
import { singleResultCore, streamCore } from '@tapwright/blocks/stream';
import {
  at,
  chunks,
  formatOf,
  InputError,
  isPlainShift,
  LIMITS,
  listed,
  plural,
  total,
} from '@tapwright/core';
import type { Design, Fact, Request, Scope, Signal } from '@tapwright/core';
import { fir } from '@tapwright/kernels/fir';
import type { FirSpec } from '@tapwright/kernels/fir';
import { z } from 'zod';
import { Modulo } from './arithmetic.js';
import { cascadeRadices, chooseModuli, coprimeParts, mod, product } from './numbers.js';
import type { Radices } from './numbers.js';
import { CONVERTERS, reconstruct } from './reconstruction.js';
import { fromResidues } from './results.js';
import { bitsPerTap, encode, logicalBits, modularSection } from './sections.js';

const LARGEST_MODULUS = 1024;
const MOST_MODULI = 32;
/** Every channel has a table and a modular adder for nearly every tap. */
const MOST_TAPS = 256;

export const rnsOptions = z.object({
  moduli: z.array(z.int()).optional().meta({
    description: 'The modulus of each channel. By default, the smallest that cover the results.',
    placeholder: 'M,...',
  }),
  groupSize: z.int().min(1).max(16).optional().meta({
    description: "The most taps in a table. By default, what one of the target's LUTs holds.",
    placeholder: 'K',
  }),
  cascade: z.int().min(0).max(4).default(0).meta({
    description: 'How many times a section is split into smaller ones, if its modulus is no prime.',
    placeholder: 'DEPTH',
  }),
  converter: z
    .enum([...CONVERTERS, 'none'])
    .default('mixed-radix')
    .describe('How residues become the result. With none, each leaves on a lane of its own.'),
  pipeline: pipelineOption
    .unwrap()
    .exclude(['half'])
    .default('full')
    .describe('A register behind every table and adder, or none.'),
});

type RnsRequest = Request<FirSpec, z.output<typeof rnsOptions>>;

interface ChannelPlan {
  readonly radices: Radices;
  /** The taps of each section. */
  readonly groups: readonly (readonly number[])[];
}

function moduliFor({ spec, options }: RnsRequest): bigint[] {
  const count = spec.exact.max - spec.exact.min + 1n;
  if (!options.moduli) return chooseModuli(count);
  const refuse = (fault: string): never => {
    throw new InputError(`--moduli is ${options.moduli?.join(',')}, but ${fault}`, 'moduli');
  };
  const { length } = options.moduli;
  if (
    length === 0 ||
    length > MOST_MODULI ||
    options.moduli.some((each) => each < 2 || each > LARGEST_MODULUS)
  ) {
    refuse(
      `it must be 1 to ${MOST_MODULI} numbers from 2 to ${LARGEST_MODULUS}. Leave it out to have them chosen.`,
    );
  }
  const moduli = options.moduli.map(BigInt);
  const parts = coprimeParts(moduli);
  if (parts.includes(1n))
    refuse(`${at(moduli, parts.indexOf(1n))} tells nothing that the others do not. Leave it out.`);
  if (options.converter !== 'none' && product(parts) < count) {
    refuse(
      `they tell only ${product(parts)} values apart, and results take ${count}. Add more, or use ${chooseModuli(count).join(',')}.`,
    );
  }
  return moduli;
}

/** Counts the largest table of each section. */
function requireSectionsFit(plans: readonly ChannelPlan[]): void {
  const depths = plans.flatMap(({ radices, groups }) =>
    groups.map(({ length }) => 1n << BigInt(length * bitsPerTap(radices))),
  );
  const words = total(depths);
  if (words <= LIMITS.allTableWords) return;
  const canShrink = plans.some(({ groups }) => at(groups, 0).length > 1);
  throw new InputError(
    `The ${depths.length} sections would have ${words} table words, but the most is ${LIMITS.allTableWords}. ` +
      `Use ${canShrink ? 'a lower --group-size' : 'fewer taps'}, or --arch dsp.`,
    canShrink ? 'groupSize' : 'coeffs',
  );
}

function planChannels(request: RnsRequest): ChannelPlan[] {
  const { spec, options, target } = request;
  const taps = [...spec.taps.values.keys()].filter((tap) => spec.taps.values[tap] !== 0n);
  if (taps.length > MOST_TAPS) {
    throw new InputError(
      `There are ${taps.length} taps that are not zero, but rns takes at most ${MOST_TAPS}. Use --arch shift-add or da.`,
      'coeffs',
    );
  }
  const plans = moduliFor(request).map((modulus) => {
    const radices = cascadeRadices(modulus, options.cascade);
    const size =
      options.groupSize ?? Math.max(1, Math.floor(target.lutInputs / bitsPerTap(radices)));
    const groups = chunks(taps, size);
    const { length } = at(groups, 0);
    requireTablesFit(length * bitsPerTap(radices), 1, {
      parameter: 'groupSize',
      cause: `${length} taps modulo ${modulus}`,
      advice: 'Lower --group-size, or raise --cascade if that modulus is no prime.',
    });
    return { radices, groups };
  });
  requireSectionsFit(plans);
  return plans;
}

/** An input converter, a delay line of residues, and sections. No signal passes between channels. */
function buildChannel(
  scope: Scope,
  { radices, groups }: ChannelPlan,
  x: TimedTerm,
  validAt: Delayed,
  request: RnsRequest,
): TimedTerm {
  const { modulus, parts } = radices;
  const style = { pipeline: request.options.pipeline, target: request.target };
  const name = `mod${modulus}`;
  const converter = scope.section(`Input converter, modulo ${modulus}`);
  const { signal: residue, stage } = new Modulo(converter, modulus, style).reduce(`${name}_x`, x);
  const isPlainBinary = !parts || isPlainShift(modulus);
  const code = isPlainBinary
    ? residue
    : new Tables(converter).read(`${name}_parts`, [residue], (value) =>
        encode(radices, value % modulus),
      );

  const channel = scope.section(`Channel, modulo ${modulus}`);
  const history = sampleHistory(
    channel.when(`${name}_shifts`, validAt(stage)),
    `${name}_x`,
    code,
    at(groups.flat(), -1) + 1,
  );
  const modulo = new Modulo(channel, modulus, style);
  const sums = groups.map((taps, group) => {
    const section = `${name}_group${group}`;
    const operands = {
      weights: taps.map((tap) => at(request.spec.taps.values, tap)),
      codes: taps.map((tap) => at(history, tap)),
    };
    return modulo.hold(
      section,
      modularSection(channel, section, radices, operands, style),
      stage + 1,
    );
  });
  return modulo.sum(`${name}_sum`, sums);
}

function buildChannels(
  scope: Scope,
  plans: readonly ChannelPlan[],
  sample: Signal,
  validAt: Delayed,
  request: RnsRequest,
): TimedTerm[] {
  const x = timedTerm(scope.section('Input register').register('x', sample), { stage: 1 });
  return plans.map((plan) => buildChannel(scope, plan, x, validAt, request));
}

function describeChannels(plans: readonly ChannelPlan[]): Pick<Design, 'facts' | 'randomBeats'> {
  const moduli = plans.map(({ radices }) => String(radices.modulus));
  const bits = total(
    plans.flatMap(({ radices, groups }) =>
      groups.map(({ length }) => logicalBits(radices, length)),
    ),
  );
  const sections = plans.flatMap(({ groups }) => groups).length;
  const facts: Fact[] = [
    { label: 'Channels', value: `modulo ${listed(moduli, 'and')}` },
    {
      label: 'Sections',
      value: `${plural(sections, 'section')} of ${bits} table bits in all, before padding and without the converters`,
    },
  ];
  const addressBits = plans.map(
    ({ radices, groups }) => at(groups, 0).length * bitsPerTap(radices),
  );
  return { facts, randomBeats: beatsToCover(Math.max(...addressBits)) };
}

/** The channels alone. Lane k is the ordinary filter's result modulo the k-th modulus. */
function residueFilter(request: RnsRequest, plans: readonly ChannelPlan[]): Design {
  const { spec } = request;
  if (spec.output.drop > 0 || spec.output.limit) {
    throw new InputError(
      '--converter none gives residues, which cannot be rounded or limited. Leave out --drop and --out-width.',
      'converter',
    );
  }
  const moduli = plans.map(({ radices }) => radices.modulus);
  const lanes = moduli.map((modulus) => {
    const range = { min: 0n, max: modulus - 1n };
    return { name: `y_mod${modulus}`, ...formatOf(range), range, fraction: 0 };
  });
  const streams = { ...request.streams, output: { lanes } };
  const core = streamCore({ ...request, streams }, (scope, input) => {
    const validAt = validPipeline(scope, input.valid);
    const residues = buildChannels(scope, plans, at(input.lanes, 0), validAt, request);
    const latency = Math.max(...residues.map(({ stage }) => stage));
    const aligned = new Adders(scope.section('Alignment'), 'full');
    const output = {
      valid: validAt(latency),
      lanes: residues.map((term) => aligned.delay(term, latency).signal),
    };
    return { output, latency, counts: { multipliers: 0 } };
  });
  const described = describeChannels(plans);
  return {
    ...core,
    ...described,
    facts: [
      ...described.facts,
      { label: 'Results', value: 'not y itself, but its residue in each channel' },
    ],
    model: (input) =>
      fir
        .model(spec, input)
        .map((beat) => ({ lanes: moduli.map((modulus) => mod(at(beat.lanes, 0), modulus)) })),
    toKernel: fromResidues(moduli, spec.exact),
  };
}

/** The filter modulo each of some small numbers, and a converter that finds its result from those. */
export function rnsFilter(request: RnsRequest): Design {
  const plans = planChannels(request);
  const { converter, pipeline } = request.options;
  if (converter === 'none') return residueFilter(request, plans);
  const parts = coprimeParts(plans.map(({ radices }) => radices.modulus));
  return singleResultCore(request, (scope, { value, valid }) => {
    const validAt = validPipeline(scope, valid);
    const channels = buildChannels(scope, plans, value, validAt, request).map((residue, index) => ({
      residue,
      part: at(parts, index),
    }));
    const style = { converter, pipeline, target: request.target };
    const { signal, stage } = reconstruct(
      scope.section('Output converter'),
      channels,
      request.spec.exact,
      style,
    );
    return {
      result: signal,
      valid: validAt(stage),
      latency: stage,
      counts: { multipliers: 0 },
      ...describeChannels(plans),
    };
  });
}
