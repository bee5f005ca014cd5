import { frequency, InputError } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import type { Filter } from './filter.js';
import type { Settings } from './settings.js';

const HERTZ_IN_A_MEGAHERTZ = 1e6;
/** Forgives the rounding of periods such as 0.33333333. */
const SLACK = 1 + 1e-6;

export interface Rate {
  /** For one sample of one channel. Below 1, several come on each clock. */
  readonly clocksPerInput: number;
  readonly parameters: Values;
}

function fromFrequencies(settings: Settings, { channels }: Filter): Rate {
  const hertz = (key: 'rate' | 'clock', name: 'Sample_Frequency' | 'Clock_Frequency'): number => {
    const given = settings.overrides[key];
    // The core's own check has the message for a wrong one.
    if (given !== undefined) return frequency.safeParse(given).data ?? 1;
    return Number((settings.real(name, key) * HERTZ_IN_A_MEGAHERTZ).toPrecision(15));
  };
  const [rate, clock] = [hertz('rate', 'Sample_Frequency'), hertz('clock', 'Clock_Frequency')];
  return { clocksPerInput: clock / rate / channels, parameters: { rate, clock } };
}

function fromPeriod(clocksPerInput: number): Rate {
  const parameters =
    clocksPerInput * SLACK < 1
      ? { lanes: Math.ceil(1 / clocksPerInput / SLACK) }
      : { clocksPerSample: Math.floor(clocksPerInput * SLACK) };
  return { clocksPerInput, parameters };
}

/** The fields that `RateSpecification` does not select are stale. */
function statedRate(settings: Settings, filter: Filter): Rate {
  if (settings.isOverridden('rate') && settings.isOverridden('clock'))
    return fromFrequencies(settings, filter);
  const form = settings.choice(
    'RateSpecification',
    [
      'Frequency_Specification',
      'Input_Sample_Period',
      'Output_Sample_Period',
      'Maximum_Possible',
      'Hardware_Oversampling_Rate',
    ],
    'clocksPerSample',
  );
  if (form === 'Frequency_Specification') return fromFrequencies(settings, filter);
  if (form === 'Hardware_Oversampling_Rate') {
    const recorded = Number(settings.instance.derived.get('c_input_rate'));
    if (recorded >= 1) return fromPeriod(recorded);
    throw settings.refusal(
      'RateSpecification',
      `is ${form}, which does not say how often inputs come. Give that with --clocks-per-sample.`,
    );
  }
  const period = settings.real('SamplePeriod', 'clocksPerSample');
  const { interpolate, decimate } = filter;
  return fromPeriod(form === 'Output_Sample_Period' ? (period * interpolate) / decimate : period);
}

/** We take whole clocks and whole lanes. Where that needs more output lanes than AMD has, the ports would differ. */
function requireSameLanes({ interpolate, decimate }: Filter, clocksPerInput: number): void {
  const whole =
    clocksPerInput * SLACK < 1
      ? 1 / Math.ceil(1 / clocksPerInput / SLACK)
      : Math.floor(clocksPerInput * SLACK);
  const lanesAt = (clocks: number): number => Math.ceil(interpolate / decimate / clocks / SLACK);
  if (lanesAt(whole) === lanesAt(clocksPerInput)) return;
  throw new InputError(
    `At ${Number(clocksPerInput.toPrecision(6))} clocks an input, AMD's core has ${lanesAt(clocksPerInput)} samples in an output beat, ` +
      `but ours needs ${lanesAt(whole)}. To accept other ports, give --clocks-per-sample or --lanes.`,
  );
}

export function rateOf(settings: Settings, filter: Filter): Rate {
  const { clocksPerSample, lanes } = settings.overrides;
  if (settings.isOverridden('clocksPerSample', 'lanes'))
    return { clocksPerInput: Number(clocksPerSample ?? 1) / Number(lanes ?? 1), parameters: {} };
  const rate = statedRate(settings, filter);
  requireSameLanes(filter, rate.clocksPerInput);
  return rate;
}
