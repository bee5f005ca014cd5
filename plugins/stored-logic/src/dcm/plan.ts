import { requireTablesFit } from '@tapwright/blocks/storage';
import {
  at,
  bitLength,
  chunks,
  formatOf,
  InputError,
  plural,
  rangeOfValues,
  times,
} from '@tapwright/core';
import type { Format, Request } from '@tapwright/core';
import type { FirSpec } from '@tapwright/kernels/fir';
import { countModules } from './convolver.js';
import type { DcmOptions } from './options.js';
import { dataStepsOf, sliceWord } from './slicing.js';
import type { Plan } from './slicing.js';

/** A full adder has three inputs. */
const BIT_BODY_TAPS = 3;
const MOST_MODULES = 2 ** 14;

export interface FilterPlan extends Plan {
  readonly coefficientFormat: Format;
  /** The clocks that a module takes. */
  readonly phases: number;
  readonly clocks: number;
  /** Of the largest table in a module, or 0 if it has none. */
  readonly addressBits: number;
}

type Slicings = Pick<Plan, 'data' | 'coefficients'>;
type FilterRequest = Request<FirSpec, DcmOptions>;

function isBitwise({ body }: DcmOptions): boolean {
  return body === 'bit' || body === 'count';
}

function selectorBits(choices: number): number {
  return bitLength(BigInt(choices - 1));
}

function requireFittingOptions({ spec, options }: FilterRequest): void {
  const { body, digitBits, coeffDigitBits = 1, groupSize = 1, signs } = options;
  const rules: [isBroken: boolean, parameter: string, message: string][] = [
    [
      isBitwise(options) && (digitBits > 1 || coeffDigitBits > 1),
      'body',
      `--body ${body} works on single bits. Leave out --digit-bits and --coeff-digit-bits.`,
    ],
    [
      body === 'bit' && groupSize > BIT_BODY_TAPS,
      'groupSize',
      `--group-size is ${groupSize}, but the full adder of --body bit takes ${BIT_BODY_TAPS} taps. Lower it.`,
    ],
    [
      body === 'rom-mult' && spec.reloadFormat !== undefined,
      'body',
      '--body rom-mult has its taps in its tables, so --reload cannot change them. Use rom or rom-mult-var.',
    ],
    [
      signs === 'distributed' && isBitwise(options),
      'signs',
      `--signs distributed changes stored words, but --body ${body} has none. Use subtract.`,
    ],
    [
      signs === 'subtract' && digitBits > 1,
      'signs',
      `--signs subtract needs the sign bit to be a digit, but --digit-bits is ${digitBits}. Use distributed.`,
    ],
    [
      signs === 'direct' && !hasOneFilter(spec),
      'signs',
      '--signs direct subtracts a constant, but these taps can change. Use distributed or extra-cycles.',
    ],
  ];
  const broken = rules.find(([isBroken]) => isBroken);
  if (broken) throw new InputError(broken[2], broken[1]);
}

function hasOneFilter({ sets, reloadFormat }: FirSpec): boolean {
  return sets.length === 1 && !reloadFormat;
}

/** A time-shared table would double for `distributed`, so a constant is cheaper where there is one. */
function signsFor({ spec, options, clocksPerSample = 1 }: FilterRequest): Plan['signs'] {
  if (!spec.input.signed) return 'unsigned';
  if (options.signs !== 'auto') return options.signs;
  if (options.digitBits === 1) return 'subtract';
  return clocksPerSample > 1 && hasOneFilter(spec) ? 'direct' : 'distributed';
}

/** The split of the steps between data and coefficients that needs the fewest modules. */
function sliceBoth(
  { spec, options, target }: FilterRequest,
  coefficientWidth: number,
  mostSteps: number,
  extraSteps: number,
): Slicings | undefined {
  const { body, digitBits, coeffDigitBits, coeffLanes, dataLanes } = options;
  const usualBits =
    body === 'rom-mult-var' ? Math.max(1, target.lutInputs - digitBits) : coefficientWidth;
  const sliceBits = Math.min(
    isBitwise(options) ? 1 : (coeffDigitBits ?? usualBits),
    coefficientWidth,
  );
  const slices = Math.ceil(coefficientWidth / sliceBits);
  const stepChoices = coeffLanes
    ? [Math.ceil(slices / coeffLanes)]
    : times(slices, (index) => index + 1);

  const modules = ({ data, coefficients }: Slicings): number => data.lanes * coefficients.lanes;
  return stepChoices
    .map((steps) => ({ steps, dataSteps: Math.floor(mostSteps / steps) - extraSteps }))
    .filter(({ dataSteps }) => dataSteps >= 1)
    .map(({ steps, dataSteps }) => ({
      data: {
        ...sliceWord(spec.input.width, Math.min(digitBits, spec.input.width), dataSteps),
        isBlocked: dataLanes === 'blocked',
      },
      coefficients: sliceWord(coefficientWidth, sliceBits, steps),
    }))
    .sort((a, b) => modules(a) - modules(b))[0];
}

/** The address bits of a module's table besides its digits. */
function selectionBits(
  { spec, options }: FilterRequest,
  { data, coefficients, signs }: Omit<Plan, 'groups'>,
): number {
  const topDigit = Number(signs === 'distributed' && data.steps > 1);
  const halves = Number(spec.reloadFormat !== undefined && options.pingPong);
  return topDigit + halves + selectorBits(coefficients.steps) + selectorBits(spec.sets.length);
}

function groupSizeFor(request: FilterRequest, plan: Omit<Plan, 'groups'>): number {
  const { spec, options, target } = request;
  if (options.groupSize) return options.groupSize;
  if (options.body !== 'rom') return BIT_BODY_TAPS;
  // LUT RAM is densest at 32 words.
  const addressBits = spec.reloadFormat ? Math.min(target.lutInputs, 5) : target.lutInputs;
  const fitting = Math.floor((addressBits - selectionBits(request, plan)) / plan.data.digitBits);
  return Math.max(fitting, plan.data.digitBits > 1 ? 1 : 2);
}

/** ROMs with the same words are stored once, but every RAM has its own. */
function countDifferentTables({ spec, options: { body } }: FilterRequest, plan: Plan): number {
  if (body === 'rom-mult-var') return 1;
  if (body === 'rom' && spec.reloadFormat) return countModules(plan);
  return (body === 'rom' ? plan.groups : plan.groups.flat()).length * plan.coefficients.lanes;
}

/** Decides how many modules there are, and what each does on each clock. */
export function planFilter(request: FilterRequest): FilterPlan {
  requireFittingOptions(request);
  const { spec, options, clocksPerSample } = request;
  const { sets, reloadFormat } = spec;
  const coefficientFormat = reloadFormat ?? formatOf(rangeOfValues(sets.flat()));
  const taps = [...at(sets, 0).keys()].filter(
    (tap) => reloadFormat ?? sets.some((set) => set[tap] !== 0n),
  );
  const phases =
    options.body === 'count' ? Math.min(options.groupSize ?? BIT_BODY_TAPS, taps.length) : 1;
  const signs = signsFor(request);
  const extraSteps = Number(signs === 'extra-cycles');

  const within = (clocks: number): Slicings | undefined =>
    sliceBoth(request, coefficientFormat.width, Math.floor(clocks / phases), extraSteps);
  let fewest = phases;
  while (!within(fewest)) fewest += phases;
  const slicings = within(clocksPerSample ?? fewest);
  if (!slicings) {
    throw new InputError(
      `--clocks-per-sample is ${clocksPerSample}, but these options of dcm take at least ${plural(fewest, 'clock')}. Raise it.`,
      'clocksPerSample',
    );
  }

  const sliced = { ...slicings, signs };
  const groupSize = Math.min(groupSizeFor(request, sliced), taps.length);
  const plan = { ...sliced, groups: chunks(taps, groupSize) };
  const { data, coefficients } = plan;
  const addressBits = {
    rom: groupSize * data.digitBits + selectionBits(request, plan),
    'rom-mult': data.digitBits + selectionBits(request, plan),
    'rom-mult-var': data.digitBits + coefficients.digitBits + 2,
    arith: 0,
    bit: 0,
    count: 0,
  }[options.body];
  if (countModules(plan) > MOST_MODULES) {
    throw new InputError(
      `There would be ${countModules(plan)} modules, but the most is ${MOST_MODULES}. Raise --clocks-per-sample, or use --arch da.`,
      'clocksPerSample',
    );
  }
  requireTablesFit(addressBits, countDifferentTables(request, plan), {
    parameter: 'groupSize',
    advice: 'Lower --group-size, --digit-bits or --coeff-digit-bits.',
  });
  return {
    ...plan,
    coefficientFormat,
    phases,
    addressBits,
    clocks: phases * coefficients.steps * dataStepsOf(plan),
  };
}
