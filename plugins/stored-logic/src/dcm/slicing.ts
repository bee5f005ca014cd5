import { times } from '@tapwright/core';

/** How a word is cut into digits: some side by side, in lanes, and the rest in steps of time. */
export interface Slicing {
  readonly digitBits: number;
  readonly lanes: number;
  readonly steps: number;
  /** Set if a lane takes consecutive digits, so that two lanes take the two halves of a word. */
  readonly isBlocked?: boolean;
}

export const SIGN_SCHEMES = ['distributed', 'direct', 'extra-cycles', 'subtract'] as const;

/** What a set of convolution modules is built from. */
export interface Plan {
  readonly data: Slicing;
  readonly coefficients: Slicing;
  /** How the sign of the data is dealt with. All but `subtract` bias the data to be unsigned. */
  readonly signs: (typeof SIGN_SCHEMES)[number] | 'unsigned';
  /** The operands that each module of a set takes, by their indices. */
  readonly groups: readonly (readonly number[])[];
}

/** The fewest lanes that take some digits in at most `mostSteps`. Digits are added to fill the last step. */
export function sliceWord(width: number, digitBits: number, mostSteps: number): Slicing {
  const digits = Math.ceil(width / digitBits);
  const lanes = Math.ceil(digits / mostSteps);
  return { digitBits, lanes, steps: Math.ceil(digits / lanes) };
}

export function paddedWidth({ digitBits, lanes, steps }: Slicing): number {
  return digitBits * lanes * steps;
}

/** The lowest bit of a digit within its word. */
export function placeOf(
  { digitBits, lanes, steps, isBlocked }: Slicing,
  lane: number,
  step: number,
): number {
  return digitBits * (isBlocked ? lane * steps + step : step * lanes + lane);
}

export function isBiased({ signs }: Plan): boolean {
  return signs !== 'unsigned' && signs !== 'subtract';
}

/** One clock of work for the modules. */
export interface Step {
  readonly dataStep: number;
  readonly coefficientStep: number;
  /** The exponent of the weight of the modules' sum. */
  readonly weight: number;
}

/** The steps for the data, and one more if the bias is removed in extra cycles. */
export function dataStepsOf({ data, signs }: Plan): number {
  return data.steps + Number(signs === 'extra-cycles');
}

/** Lowest digits first, those of the coefficients fastest. Extra cycles weigh as the top digit does. */
export function scheduleOf(plan: Plan): Step[] {
  const { data, coefficients } = plan;
  return times(dataStepsOf(plan), (dataStep) =>
    times(coefficients.steps, (coefficientStep) => ({
      dataStep,
      coefficientStep,
      weight:
        placeOf(data, 0, Math.min(dataStep, data.steps - 1)) +
        placeOf(coefficients, 0, coefficientStep),
    })),
  ).flat();
}
