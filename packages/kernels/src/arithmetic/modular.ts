import { at, formatOf, InputError, LIMITS, total, unsigned } from '@tapwright/core';
import type { Description, Kernel, Lane, Random } from '@tapwright/core';
import { z } from 'zod';
import { operandStimulus } from '../kit/operand-stimulus.js';
import { inputLane } from '../kit/weighted-sum.js';

const CRITICAL_SUMS = 16;

const modulusFields = z.object({
  width: z.int().min(1).max(LIMITS.width).optional().meta({
    description: 'The width of the unsigned operands, which makes the modulus 2^BITS.',
    placeholder: 'BITS',
  }),
  modulus: z.int().min(2).optional().meta({
    description: 'Any other modulus. The operands must lie below it.',
    placeholder: 'M',
  }),
});

const adderParameters = modulusFields.extend({
  carryIn: z.boolean().default(false).describe('Adds a carry, from a third input lane.'),
  carryOut: z.boolean().default(false).describe('Gives the carry, on a second output lane.'),
});

export interface ModmulSpec {
  readonly modulus: bigint;
}

export interface ModaddSpec extends ModmulSpec {
  readonly carryIn: boolean;
  readonly carryOut: boolean;
}

function modulusOf({ width, modulus }: z.output<typeof modulusFields>): bigint {
  if (modulus === undefined && width !== undefined) return 1n << BigInt(width);
  if (modulus !== undefined && width === undefined) return BigInt(modulus);
  const fault =
    width === undefined ? 'The modulus is missing' : '--width and --modulus both set the modulus';
  throw new InputError(`${fault}. Give either --width, for a power of two, or --modulus.`, 'width');
}

function residueLane(name: string, modulus: bigint): Lane {
  const range = { min: 0n, max: modulus - 1n };
  return { ...inputLane(name, formatOf(range)), range };
}

function carryLane(name: string, isPresent: boolean): Lane[] {
  return isPresent ? [inputLane(name, unsigned(1))] : [];
}

function description(title: string, formula: string): Description {
  return { title, formula, facts: [], coefficients: {}, plots: [] };
}

function randomModulus(random: Random): z.input<typeof modulusFields> {
  return random.chance(0.7) ? { width: random.integer(1, 6) } : { modulus: random.integer(2, 90) };
}

/** Addition modulo a number. */
export const modadd: Kernel<typeof adderParameters, ModaddSpec> = {
  name: 'modadd',
  summary: 'Modular addition',
  parameters: adderParameters,
  alternatives: Object.keys(modulusFields.shape),

  specify: (given) => ({
    modulus: modulusOf(given),
    carryIn: given.carryIn,
    carryOut: given.carryOut,
  }),

  streams: ({ modulus, carryIn, carryOut }) => ({
    input: {
      lanes: [
        residueLane('a', modulus),
        residueLane('b', modulus),
        ...carryLane('carry_in', carryIn),
      ],
    },
    output: { lanes: [residueLane('y', modulus), ...carryLane('carry_out', carryOut)] },
  }),

  model: ({ modulus, carryOut }, beats) =>
    beats.map(({ lanes }) => ({
      lanes: [total(lanes) % modulus, ...(carryOut ? [total(lanes) / modulus] : [])],
    })),

  stimulus(_, request) {
    // Sums just short of the modulus are the ones whose carry depends on every bit.
    const { range } = at(request.input.lanes, 0);
    const beats = operandStimulus(request);
    const critical = beats
      .slice(-CRITICAL_SUMS)
      .map(({ lanes }) => ({ lanes: lanes.with(1, range.max - at(lanes, 0)) }));
    return [...beats, ...critical];
  },

  describe({ modulus, carryIn, carryOut }) {
    const sum = carryIn ? 'a + b + carry_in' : 'a + b';
    const carry = carryOut ? `; carry_out = 1 if ${sum} >= ${modulus}` : '';
    return description(`Adder modulo ${modulus}`, `y = (${sum}) mod ${modulus}${carry}`);
  },

  randomParameters: (random) => ({
    ...randomModulus(random),
    carryIn: random.chance(0.3),
    carryOut: random.chance(0.3),
  }),
};

/** Multiplication modulo a number. */
export const modmul: Kernel<typeof modulusFields, ModmulSpec> = {
  name: 'modmul',
  summary: 'Modular multiplication',
  parameters: modulusFields,
  alternatives: Object.keys(modulusFields.shape),

  specify: (given) => ({ modulus: modulusOf(given) }),

  streams: ({ modulus }) => ({
    input: { lanes: [residueLane('a', modulus), residueLane('b', modulus)] },
    output: { lanes: [residueLane('y', modulus)] },
  }),

  model: ({ modulus }, beats) =>
    beats.map(({ lanes }) => ({ lanes: [(at(lanes, 0) * at(lanes, 1)) % modulus] })),

  stimulus: (_, request) => operandStimulus(request),

  describe: ({ modulus }) =>
    description(`Multiplier modulo ${modulus}`, `y = (a * b) mod ${modulus}`),

  randomParameters: randomModulus,
};
