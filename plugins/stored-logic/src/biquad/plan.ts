import { requireTablesFit } from '@tapwright/blocks/storage';
import { at, bitLength, InputError, plural, times } from '@tapwright/core';
import type { Request } from '@tapwright/core';
import type { BiquadSpec } from '@tapwright/kernels/biquad';
import type { Staging } from '../dcm/convolver.js';
import { sliceWord } from '../dcm/slicing.js';
import type { Plan } from '../dcm/slicing.js';

/** The operands of a section are x[n], x[n-1], x[n-2], y[n-1] and y[n-2]. */
const PAIR = [
  [0, 1, 2],
  [3, 4],
];
/** An accumulator, an input multiplexer and the rounding, in LUTs for each bit of a table word. */
const UNIT_OVERHEAD = 3;

export interface CascadeOptions {
  readonly digitBits: number;
  readonly joint: boolean;
  readonly sharing?: number;
}

/** Units in a row, each of which does some sections in turn. */
export interface CascadePlan extends Plan {
  /** The sections of a unit. The last unit may have fewer. */
  readonly passes: number;
  readonly clocksPerPass: number;
  readonly staging: Staging;
  readonly addressBits: number;
}

type CascadeRequest = Pick<Request<BiquadSpec>, 'spec' | 'target' | 'clocksPerSample'>;

/** The loop must close within a pass. Clocks that cannot save a module become pipeline stages. */
function planFor(
  { spec }: CascadeRequest,
  options: CascadeOptions,
  passes: number,
  mostClocks: number,
): CascadePlan {
  const digitBits = Math.min(options.digitBits, spec.word.width);
  const data = sliceWord(spec.word.width, digitBits, Math.max(1, mostClocks - 1));
  const groups = options.joint ? [PAIR.flat()] : PAIR;
  const isSerial = data.steps > 1;
  const spare = mostClocks - data.steps - Number(isSerial);
  const hasAdders = data.lanes * groups.length > 1;
  const afterSum = hasAdders && spare >= (isSerial ? 2 : 1);
  const afterModules = spare - Number(afterSum) >= 1;

  const signs = digitBits === 1 ? 'subtract' : 'distributed';
  const topDigitBit = Number(spec.word.signed && signs === 'distributed' && isSerial);
  return {
    data,
    coefficients: { digitBits: 1, lanes: 1, steps: 1 },
    signs: spec.word.signed ? signs : 'unsigned',
    groups,
    passes,
    clocksPerPass: data.steps + Number(isSerial) + Number(afterModules) + Number(afterSum),
    staging: { afterModules, adders: 'none', afterSum },
    addressBits: at(groups, 0).length * digitBits + topDigitBit + bitLength(BigInt(passes - 1)),
  };
}

export function countUnits({ sections }: BiquadSpec, { passes }: CascadePlan): number {
  return Math.ceil(sections.length / passes);
}

/** Shares each unit among as many sections as makes the whole smallest. */
export function planCascade(request: CascadeRequest, options: CascadeOptions): CascadePlan {
  const { spec, target } = request;
  const sharing = options.sharing && Math.min(options.sharing, spec.sections.length);
  const clocks = request.clocksPerSample ?? sharing ?? 1;
  if (sharing && sharing > clocks) {
    throw new InputError(
      `--sharing is ${sharing}, but ${plural(sharing, 'section')} take at least as many clocks, and --clocks-per-sample is ${clocks}. Raise that.`,
      'sharing',
    );
  }
  const costOf = (plan: CascadePlan): number => {
    const perModule = 1 + Math.ceil(2 ** (plan.addressBits - target.lutInputs));
    return (
      countUnits(spec, plan) * (plan.data.lanes * plan.groups.length * perModule + UNIT_OVERHEAD)
    );
  };
  const choices = sharing
    ? [sharing]
    : times(Math.min(spec.sections.length, clocks), (index) => index + 1);
  const plan = choices
    .map((passes) => planFor(request, options, passes, Math.floor(clocks / passes)))
    .reduce((best, each) => (costOf(each) < costOf(best) ? each : best));
  requireTablesFit(plan.addressBits, 2 * countUnits(spec, plan), {
    parameter: 'digitBits',
    advice: 'Lower --digit-bits.',
  });
  return plan;
}
