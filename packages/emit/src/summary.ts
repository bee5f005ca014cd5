import {
  at,
  contains,
  describeFormat,
  describeFrequency,
  describeRange,
  frequencyUnit,
  hasInput,
  plural,
  PORTS,
  rangeOf,
  samplesInABeat,
} from '@tapwright/core';
import type { Core, Description, Fact, Lane, Paper, Plot, Stream } from '@tapwright/core';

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
  const hasReset = core.circuit.inputs.some(({ name }) => name === PORTS.reset);
  const described = architecture.kernel.describe(core.spec);
  return {
    ...described,
    facts: described.facts
      .filter(({ label }) => !core.facts.some((own) => own.label === label))
      .map((fact) => (hasReset ? fact : withoutReset(fact))),
    plots: described.plots.map((plot) => inHertz(plot, core.shape?.rate)),
    interfaceFacts: [
      { label: 'Input', value: isSource ? 'none' : describeStream(streams.input) },
      ...(restriction ? [restriction] : []),
      { label: 'Output', value: describeStream(streams.output) },
      ...describePaths(streams.input),
      {
        label: 'Rate',
        value: `${isSource ? 'a result' : 'an input'} ${rate}${claims.isRateUneven && clocksPerSample > 1 ? ' or sooner, on average' : ''}${frameGapClocks ? gap : ''}`,
      },
      ...describeFrequencies(core),
      ...(core.shape?.inputFifo
        ? [{ label: 'Bursts', value: `${core.shape.inputFifo} inputs on consecutive clocks` }]
        : []),
      {
        label: 'Latency',
        value: `${claims.isLatencyBound ? 'at most ' : ''}${plural(latency, 'clock')} from ${isSource ? 'the start to the first' : 'input to output'} transfer${claims.leadingInputs ? ', counting from the input that completes a result' : ''}`,
      },
      {
        label: hasReset ? 'After reset' : 'After power-up',
        value: `${isSource ? 'starts' : 'ready'} ${startupClocks > 0 ? `within ${plural(startupClocks, 'clock')}` : 'on the first clock'}`,
      },
    ],
    architectureFacts: [
      { label: 'Architecture', value: `${architecture.name}: ${architecture.summary}` },
      ...core.facts,
      ...(preset?.paper ? [{ label: 'After', value: citation(preset.paper) }] : []),
    ],
  };
}

function withoutReset({ label, value }: Fact): Fact {
  const reworded = (text: string): string => text.replaceAll('after reset', 'at power-up');
  return { label: reworded(label), value: reworded(value) };
}

function inHertz(plot: Plot, rate?: number): Plot {
  if (rate === undefined || plot.xRate === undefined) return plot;
  const unit = frequencyUnit((rate * plot.xRate) / 2);
  const scale = (rate * plot.xRate) / unit.hertz;
  return {
    ...plot,
    xLabel: `Frequency (${unit.name})`,
    series: plot.series.map((each) => ({
      ...each,
      points: each.points.map(([x, y]) => [x * scale, y] as const),
    })),
  };
}

function describePaths({ paths }: Stream): Fact[] {
  if (paths === undefined) return [];
  const value = `${paths} signals side by side, with lane n of path p in slot ${paths}n + p. Each has the datapath that the architecture describes`;
  return [{ label: 'Paths', value }];
}

function describeFrequencies({ shape, streams, claims }: Core): Fact[] {
  const { rate, clock } = shape ?? {};
  const { input, output } = streams;
  const facts: Fact[] = [];
  if (rate !== undefined) {
    const { up, down } = output.rate ?? { up: 1, down: 1 };
    const changed = up === down ? '' : ` in, ${describeFrequency((rate * up) / down)} out`;
    const each = input.channels || input.paths ? ', for each signal' : '';
    facts.push({ label: 'Sample rate', value: describeFrequency(rate) + changed + each });
  }
  if (clock !== undefined) {
    const most = (clock * samplesInABeat(input)) / claims.clocksPerSample / (input.channels ?? 1);
    const value = `${describeFrequency(clock)}, enough for a sample rate of ${describeFrequency(most)}. Timing is not checked`;
    facts.push({ label: 'Clock', value });
  }
  return facts;
}

export function citation({ authors, title, year }: Paper): string {
  return `${authors}, "${title}"${year === undefined ? '' : `, ${year}`}`;
}

function describeLane(lane: Lane): string {
  const point = lane.fraction === 0 ? '' : `, standing for its value times 2^${-lane.fraction}`;
  return describeFormat(lane) + point;
}

function describeStream({ lanes, paths }: Stream): string {
  const formats = new Set(lanes.map(describeLane));
  if (formats.size > 1) return lanes.map((lane) => `${lane.name} ${describeLane(lane)}`).join('; ');
  const format = describeLane(at(lanes, 0));
  return lanes.length === 1
    ? format
    : `${lanes.length} ${paths ? 'slots' : 'lanes'}, the first lowest, each ${format}`;
}
