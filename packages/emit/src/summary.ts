import {
  at,
  contains,
  describeFormat,
  describeRange,
  hasInput,
  plural,
  rangeOf,
} from '@tapwright/core';
import type { Core, Description, Fact, Lane, Paper, Stream } from '@tapwright/core';

/** What a core is, in rows that the HDL's header, the datasheet and reports all show. */
export interface Summary extends Description {
  /** Number formats and timing. */
  readonly interfaceFacts: readonly Fact[];
  readonly architectureFacts: readonly Fact[];
}

export function summarise(core: Core): Summary {
  const { architecture, streams, claims, preset } = core;
  const { clocksPerSample, latency, startupClocks, frameGapClocks } = claims;
  const rate = clocksPerSample === 1 ? 'on every clock' : `every ${clocksPerSample} clocks`;
  const gapClocks = plural(frameGapClocks ?? 0, 'clock');
  const gap = claims.isRateUneven
    ? `, and up to ${gapClocks} more for each frame`
    : `, but none for ${gapClocks} after each frame`;
  const narrowed = streams.input.lanes.find((lane) => !contains(lane.range, rangeOf(lane)));
  const restriction = narrowed && {
    label: 'Input range',
    value: `only ${describeRange(narrowed.range)}; beyond that, results are wrong`,
  };
  const isSource = !hasInput(streams);
  const described = architecture.kernel.describe(core.spec);
  return {
    ...described,
    facts: described.facts.filter(({ label }) => !core.facts.some((own) => own.label === label)),
    interfaceFacts: [
      { label: 'Input', value: isSource ? 'none' : describeStream(streams.input) },
      ...(restriction ? [restriction] : []),
      { label: 'Output', value: describeStream(streams.output) },
      {
        label: 'Rate',
        value: `${isSource ? 'a result' : 'an input'} ${rate}${claims.isRateUneven ? ' or sooner, on average' : ''}${frameGapClocks ? gap : ''}`,
      },
      {
        label: 'Latency',
        value: `${claims.isLatencyBound ? 'at most ' : ''}${plural(latency, 'clock')} from ${isSource ? 'the start to the first' : 'input to output'} transfer`,
      },
      {
        label: 'After reset',
        value: `${isSource ? 'starts' : 'ready'} within ${plural(startupClocks, 'clock')}`,
      },
    ],
    architectureFacts: [
      { label: 'Architecture', value: `${architecture.name}: ${architecture.summary}` },
      ...core.facts,
      ...(preset?.paper ? [{ label: 'After', value: citation(preset.paper) }] : []),
    ],
  };
}

export function citation({ authors, title, year }: Paper): string {
  return `${authors}, "${title}"${year === undefined ? '' : `, ${year}`}`;
}

function describeLane(lane: Lane): string {
  const point = lane.fraction === 0 ? '' : `, standing for its value times 2^${-lane.fraction}`;
  return describeFormat(lane) + point;
}

function describeStream({ lanes }: Stream): string {
  const formats = new Set(lanes.map(describeLane));
  if (formats.size > 1) return lanes.map((lane) => `${lane.name} ${describeLane(lane)}`).join('; ');
  const format = describeLane(at(lanes, 0));
  return lanes.length === 1 ? format : `${lanes.length} lanes, the first lowest, each ${format}`;
}
