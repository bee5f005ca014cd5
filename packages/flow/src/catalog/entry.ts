import {
  areaOf,
  CHECK_LABELS,
  describeAccuracy,
  describeActivity,
  describeMeasurements,
  plural,
} from '@tapwright/core';
import type { Core, Estimate } from '@tapwright/core';
import { citation, fingerprint } from '@tapwright/emit';
import type { Build } from '../build.js';
import { commandFor, settingsFromValues, settingsOf } from '../parameters/settings.js';
import { blockDiagram } from './diagram.js';
import type { CoreView, PassedEntry } from './format.js';
import { waveformOf } from './waveform.js';

function problemOf({ architecture: { kernel }, parameters, target }: Core): string {
  const texts = settingsFromValues(parameters);
  const stated = Object.keys(kernel.parameters.shape).map((key) => texts[key]);
  return fingerprint(JSON.stringify([kernel.name, target.name, stated])).slice(0, 12);
}

export function catalogEntry(
  id: string,
  plugin: string,
  core: Core,
  { summary, files, measurements }: Build,
  estimate: Estimate,
): PassedEntry {
  const { architecture, preset, claims } = core;
  const { luts, flipFlops, carries, dsps, blockRams } = estimate;
  return {
    id,
    status: 'passed',
    isVerified: measurements.accuracy?.isVerified,
    name: core.name,
    vlnv: core.vlnv,
    title: summary.title,
    description: core.description ?? preset?.summary ?? architecture.summary,
    kernel: architecture.kernel.name,
    arch: architecture.name,
    preset: preset?.name,
    plugin,
    target: core.target.name,
    hdl: core.hdl,
    problem: problemOf(core),
    clocksPerSample: claims.clocksPerSample,
    latency: claims.latency,
    resources: { luts, flipFlops, carries, dsps, blockRams },
    area: areaOf(estimate),
    paper: preset?.paper && citation(preset.paper),
    published: preset?.published,
    files: Object.keys(files),
  };
}

export async function coreView(core: Core, { summary, measurements }: Build): Promise<CoreView> {
  const { accuracy, activity, trial, resources, checks } = measurements;
  const settings = settingsOf(core);
  const estimator = resources && {
    label: 'Measured for',
    value: `${core.target.title}, by Yosys ${resources.yosysVersion}`,
  };
  return {
    name: core.name,
    formula: summary.formula,
    facts: [...summary.facts, ...summary.interfaceFacts, ...summary.architectureFacts],
    figures: [
      ...(estimator ? [estimator] : []),
      ...describeMeasurements(measurements),
      { label: 'Latency', value: plural(core.claims.latency, 'clock') },
      ...(activity ? describeActivity(activity) : []),
      ...(trial?.facts ?? []),
    ],
    checks: checks.map((check) => ({ ...check, label: CHECK_LABELS[check.subject] })),
    accuracy: accuracy && { isVerified: accuracy.isVerified, facts: describeAccuracy(accuracy) },
    settings,
    command: commandFor(core.architecture, settings),
    plots: [...summary.plots, ...(trial?.plots ?? [])],
    diagram: blockDiagram(core.circuit),
    waveform: await waveformOf(core),
  };
}
