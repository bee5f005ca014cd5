import { requireMatch } from '@tapwright/blocks/stream';
import { at, InputError, plural } from '@tapwright/core';
import type { Core, Design, Fact, Request } from '@tapwright/core';
import { chainCircuit } from './circuit.js';
import type { Buffers } from './circuit.js';
import { labelled } from './kernel/describe.js';
import type { ChainSpec } from './kernel/stages.js';
import { measureClaims, plannedClocks, randomBeatsFor, steadyInput } from './timing.js';

/** The buffers that are tried, from a register slice up. Powers of two fill their RAMs. */
const BUFFER_SIZES = [1, 4, 16, 32, 128, 512, 2048];

type Attempt = Pick<Design, 'circuit' | 'claims'> & { readonly buffers: Buffers };

/** The smallest buffers with which bursts hold no stage up. Frames go without: a burst may be a whole one. */
function withSmallestBuffers(request: Request<ChainSpec>): Attempt {
  const { stages } = request.spec;
  const input = steadyInput(request);
  const attempt = (buffers: Buffers): Attempt => {
    const circuit = chainCircuit(request, buffers);
    return { buffers, circuit, claims: measureClaims(request, circuit, buffers, input) };
  };
  const keepsUp = ({ claims }: Attempt): boolean =>
    claims.clocksPerSample <= plannedClocks(request) && !claims.busyClocks;
  const plain = attempt(stages.map(({ choice }) => choice.fifo ?? 0));
  const open = [...stages.keys()].filter(
    (index) => index > 0 && at(stages, index).choice.fifo === undefined,
  );
  if (request.streams.input.framed || keepsUp(plain) || open.length === 0) return plain;

  const ample = at(BUFFER_SIZES, -1);
  let best = attempt(plain.buffers.map((depth, index) => (open.includes(index) ? ample : depth)));
  if (!keepsUp(best)) return plain;
  for (const index of open) {
    for (const depth of [0, ...BUFFER_SIZES.slice(0, -1)]) {
      const smaller = attempt(best.buffers.with(index, depth));
      if (!keepsUp(smaller)) continue;
      best = smaller;
      break;
    }
  }
  return best;
}

function describeStage(core: Core, buffer: number): Fact[] {
  const { architecture, claims } = core;
  const before = buffer === 1 ? 'a register slice' : `a FIFO of ${buffer} beats`;
  return labelled(core, [
    {
      label: 'Architecture',
      value: `${architecture.name}: ${architecture.summary}, at ${plural(claims.clocksPerSample, 'clock')} a sample`,
    },
    ...(buffer > 0 ? [{ label: 'Input buffer', value: before }] : []),
    ...core.facts,
  ]);
}

export function buildChain(request: Request<ChainSpec>): Design {
  const { spec, streams } = request;
  const cores = spec.stages.map(({ core }) => core);
  const endName = ({ name, architecture }: Core): string =>
    `${name} (${architecture.kernel.name} by ${architecture.name})`;
  cores.slice(1).forEach((core, before) =>
    requireMatch(
      {
        name: `the output of ${endName(at(cores, before))}`,
        stream: at(cores, before).streams.output,
      },
      { name: `the input of ${endName(core)}`, stream: core.streams.input },
      'Change the parameters of either. A later stage takes over what it can, unless it is given its own; if its kernel has no such parameter, it cannot follow this one.',
    ),
  );

  const { circuit, claims, buffers } = withSmallestBuffers(request);
  if (claims.clocksPerSample > (request.clocksPerSample ?? Infinity)) {
    throw new InputError(
      `--clocks-per-sample is ${request.clocksPerSample}, but the stages need ${claims.clocksPerSample} together. ` +
        'Raise it, or leave out the "clocksPerSample" and "fifo" of the stages.',
      'clocksPerSample',
    );
  }
  return {
    circuit,
    streams,
    claims,
    parts: cores,
    settled: {
      stages: spec.stages.map(({ choice }) => choice),
      // What the stages were designed for, so that the manifest makes the same ones again.
      ...(spec.spared !== undefined && {
        clocksPerSample: request.clocksPerSample ?? Math.max(spec.spared, claims.clocksPerSample),
      }),
    },
    randomBeats: randomBeatsFor(spec),
    facts: cores.flatMap((core, index) => describeStage(core, at(buffers, index))),
    listings: cores.flatMap(({ name, listings = [] }) =>
      listings.map((each) => ({ ...each, title: `${each.title}, ${name}` })),
    ),
    timelines: cores.flatMap(({ name, timelines = [] }) =>
      timelines.map((each) => ({
        ...each,
        name: `${name}_${each.name}`,
        title: `${each.title}, ${name}`,
      })),
    ),
  };
}
