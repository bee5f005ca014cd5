import { commonParameters, InputError, legalName, quoted } from '@tapwright/core';
import type { Values, Warn } from '@tapwright/core';
import type { Instance } from '../files/index.js';
import { filterOf, packedTaps } from './filter.js';
import type { FileFinder } from './given-taps.js';
import { describePhase, notesOf } from './notes.js';
import { outputOf } from './output.js';
import { phaseOf } from './phase.js';
import { portsOf } from './ports.js';
import { rateOf } from './rate.js';
import { recordedOf } from './recorded.js';
import { Settings } from './settings.js';

const SEVEN_SERIES = /^x[acq]7/i;
const MOST_LATENCY = 2 ** 16;

export interface ImportRequest {
  /** Parameters that win over the settings. What follows from a setting then follows from these. */
  readonly overrides: Values;
  readonly findFile: FileFinder;
  readonly warn: Warn;
}

function nameOf({ name }: Instance, overrides: Values): unknown {
  if (overrides.name !== undefined || commonParameters.shape.name.safeParse(name).success)
    return overrides.name ?? name;
  throw new InputError(
    `The instance is called ${quoted(name)}, which is no name in both Verilog and VHDL. Give another with --name, such as ${legalName(name)}.`,
  );
}

function defined(values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

function unlessOne(count: number): number | undefined {
  return count === 1 ? undefined : count;
}

/** The parameters of `fir` that give an instance's ports and values. The overrides are among them. */
export function parametersOf(
  instance: Instance,
  { overrides, findFile, warn }: ImportRequest,
): Values {
  const settings = new Settings(instance, overrides);
  const filter = filterOf(settings, findFile, warn);
  const { input, tapFormat } = filter;
  const rate = rateOf(settings, filter);
  const recorded = recordedOf(settings, filter);
  const phase = settings.isOverridden('phase')
    ? undefined
    : phaseOf(filter, rate.clocksPerInput, recorded?.layout);
  if (phase && phase.evidence !== 'recorded') warn(describePhase(phase));
  const latency = recorded?.latency;

  const parameters = {
    ...defined({
      name: nameOf(instance, overrides),
      target: SEVEN_SERIES.test(instance.part.get('device') ?? '') ? 'xc7' : undefined,
      width: input.width,
      unsigned: !input.signed,
      interpolate: unlessOne(filter.interpolate),
      decimate: unlessOne(filter.decimate),
      phase: phase?.phase,
      channels: unlessOne(filter.channels),
      paths: unlessOne(settings.integer('Number_Paths', 'paths')),
      ...rate.parameters,
      ...outputOf(settings, filter, warn),
      ...portsOf(settings, filter),
      wantedLatency: latency !== undefined && latency <= MOST_LATENCY ? latency : undefined,
    }),
    ...defined(overrides),
    coeffs: packedTaps(filter),
    coeffWidth: Math.max(2, tapFormat.width + Number(!tapFormat.signed)),
    coeffFrac: filter.fraction,
  };
  return { notes: notesOf(instance.name, { filter, phase, recorded, parameters }), ...parameters };
}
