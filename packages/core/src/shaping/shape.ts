import type { Core } from '../design.js';
import { InputError } from '../errors.js';
import { flagOf } from '../parameters.js';
import { hasInput } from '../streams.js';
import { withoutPorts } from './bare-ports.js';
import { withClockEnable } from './clock-enable.js';
import { withInputFifo } from './input-fifo.js';
import { withLaterResults } from './latency.js';
import type { Shape } from './parameters.js';
import { withPaths } from './paths.js';

function requireOwnInput({ streams }: Core, key: string, value: number | string): void {
  if (hasInput(streams) && !streams.address) return;
  const cause = streams.address ? 'reads its input from a memory' : 'has no input';
  throw new InputError(`${flagOf(key)} is ${value}, but this core ${cause}. Leave it out.`, key);
}

function withLatency(core: Core, { latency, wantedLatency }: Shape): Core {
  const wanted = latency ?? wantedLatency;
  if (wanted === undefined) return core;
  requireOwnInput(core, latency === undefined ? 'wantedLatency' : 'latency', wanted);
  const { latency: own, isLatencyBound } = core.claims;
  if (wanted > own && !isLatencyBound)
    return { ...core, ...withLaterResults(core, wanted - own, core.sparedClocks) };
  if (latency === undefined || (latency === own && !isLatencyBound)) return core;
  const rule = isLatencyBound
    ? 'has no fixed latency. Leave it out'
    : `needs ${own} clocks. Raise it, or spare fewer with --clocks-per-sample`;
  throw new InputError(
    `--latency is ${latency}, but ${core.architecture.name} ${rule}.`,
    'latency',
  );
}

/** A FIFO before such a core would never hold a beat. */
function takesEveryBeat({ interface: kind, claims, streams: { input } }: Core): boolean {
  const hasFrames = input.framed && !input.isLastCarried;
  return kind !== 'axis' && claims.clocksPerSample === 1 && !hasFrames && !claims.busyClocks;
}

function requireModel({ architecture, model }: Core): void {
  const { kernel, name } = architecture;
  if (kernel.pythonModel && !model) return;
  const owner = kernel.pythonModel ? `${kernel.name} by ${name}` : kernel.name;
  throw InputError.referral(
    `--model is python, but there is none for ${owner}. Get its outputs from tapwright sim.`,
    'model',
  );
}

/** Applies what any core can be given after it is built, so that no architecture need know of it. */
export function shaped(built: Core, shape: Shape): Core {
  const { paths = 1, inputFifo, reset, clockEnable } = shape;
  const isFree = built.interface === 'free';
  if (shape.model) requireModel(built);
  if (clockEnable && isFree) {
    throw new InputError(
      '--clock-enable is given, but --interface free has none. Use --interface enable.',
      'clockEnable',
    );
  }

  if (clockEnable && built.streams.address) requireOwnInput(built, 'clockEnable', 'given');

  let core = withLatency(built, shape);
  if (inputFifo !== undefined) requireOwnInput(core, 'inputFifo', inputFifo);
  if (inputFifo !== undefined && !takesEveryBeat(core))
    core = { ...core, ...withInputFifo(core, inputFifo) };
  if (clockEnable && core.interface === 'axis')
    core = { ...core, ...withClockEnable(core, core.target) };
  if (isFree || !reset)
    core = { ...core, ...withoutPorts(core, { clockEnable: isFree, reset: !reset }, core.target) };
  if (paths === 1) return core;
  requireOwnInput(core, 'paths', paths);
  return withPaths(core, paths);
}
