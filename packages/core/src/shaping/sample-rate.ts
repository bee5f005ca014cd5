import { InputError } from '../errors.js';
import { describeFrequency } from '../frequencies.js';
import { describeParameters } from '../parameters.js';
import type { Values } from '../parameters.js';
import type { Kernel } from '../plugin.js';
import { samplesInABeat } from '../streams.js';
import type { Stream } from '../streams.js';
import { plural } from '../words.js';

/** Forgives the rounding of frequencies that are typed as decimals. */
const SLACK = 1 + 1e-9;

export interface Rates {
  readonly rate?: number;
  readonly clock?: number;
  readonly clocksPerSample?: number;
}

/** The clocks for each input beat that two frequencies leave, and the kernel's lanes if one will not do. */
export function pacingFor(
  { parameters: schema }: Kernel,
  values: Values,
  { rate, clock, clocksPerSample }: Rates,
  inputOf: () => Stream,
): Values {
  if (rate === undefined || clock === undefined) return {};
  const parameters = describeParameters(schema);
  const [channelCount, laneCount] = (['channels', 'lanes'] as const).map((property) =>
    parameters.find(({ input }) => input === property),
  );
  // A kernel that is made of others has no parameters for these, but its stream tells.
  const input = (channelCount ?? laneCount) ? undefined : inputOf();
  const channels = Number((channelCount && values[channelCount.key]) ?? input?.channels ?? 1);
  const givenLanes = laneCount ? values[laneCount.key] : input && samplesInABeat(input);
  const samplesPerClock = (rate * channels) / clock;
  const needed = Math.ceil(samplesPerClock / SLACK);
  const lanes = Number(givenLanes ?? (laneCount && channels === 1 ? needed : 1));
  const clocks = Math.floor((lanes / samplesPerClock) * SLACK);

  const stated =
    `--rate is ${describeFrequency(rate)}${channels > 1 ? ` for each of ${channels} channels` : ''}` +
    ` and --clock ${describeFrequency(clock)}`;
  if (clocks < 1 || lanes > (laneCount?.max ?? Infinity)) {
    const wayOut =
      channels > 1
        ? 'Put the signals side by side with --paths, or raise the clock.'
        : laneCount && needed <= (laneCount.max ?? Infinity)
          ? `Use ${laneCount.flag} ${needed}, or leave it out.`
          : 'Raise the clock.';
    const most = Math.min(lanes, laneCount?.max ?? lanes);
    throw new InputError(
      `${stated}, which needs ${needed} samples on a clock, but the core takes ${most} at most. ${wayOut}`,
      'rate',
    );
  }
  if (clocksPerSample !== undefined && clocksPerSample > clocks) {
    throw new InputError(
      `--clocks-per-sample is ${clocksPerSample}, but ${stated}, which leaves ${plural(clocks, 'clock')}. Leave it out.`,
      'clocksPerSample',
    );
  }
  return {
    clocksPerSample: clocksPerSample ?? clocks,
    ...(laneCount && lanes > 1 && { [laneCount.key]: lanes }),
  };
}
