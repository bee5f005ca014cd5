import { symmetryOf, times } from '@tapwright/core';
import type { Description, Kernel, Lane, Stream, Streams } from '@tapwright/core';
import { describeOutputRule, outputLane } from '../kit/output-rule.js';
import { describeGain, responsePlot } from '../kit/response.js';
import { describeCoefficients, inputLane } from '../kit/weighted-sum.js';
import { countChangeFaults } from './change-model.js';
import { firChanger } from './change-requests.js';
import { changeEvents, changeStreams, describeChanges } from './changes.js';
import { describeLanes } from './lanes.js';
import { firModel } from './model.js';
import { firPythonModel } from './python-model.js';
import { randomFilter } from './random.js';
import { describeRate, rateStreams } from './rate.js';
import { describeLimit } from './scale.js';
import { featureFields, firParameters, specifyFir } from './specify.js';
import type { FirSpec } from './specify.js';
import { firStimulus } from './stimulus.js';
import { countTagFaults, describeTags, tagEvents, tagStream } from './tags.js';

function nounOf({ interpolate, decimate }: FirSpec): string {
  if (interpolate > 1 && decimate > 1) return `resampler by ${interpolate}/${decimate}`;
  if (interpolate > 1) return `interpolator by ${interpolate}`;
  return decimate > 1 ? `decimator by ${decimate}` : 'filter';
}

function formulaOf({ taps, interpolate, decimate, phase }: FirSpec): string {
  const offset = phase === 0 ? '' : `${phase > 0 ? '+' : ''}${phase}`;
  const place = `${decimate > 1 ? decimate : ''}n${offset}-k`;
  const stuffed = interpolate > 1 ? `, where u[${interpolate}m] is x[m] and u is zero between` : '';
  return `y[n] = sum of h[k] * ${interpolate > 1 ? 'u' : 'x'}[${place}] for k = 0 to ${taps.values.length - 1}, starting from zeros${stuffed}`;
}

function describeFir(spec: FirSpec): Description {
  const { taps, sets, output, interpolate, decimate, channels } = spec;
  const changes = describeChanges(spec);
  const symmetry = changes.length > 0 ? 'none' : symmetryOf(taps.values);
  const gain = describeGain(taps, output, interpolate);
  const plot = responsePlot(taps);
  const which = spec.channelSets ? ' of set 0' : changes.length > 0 ? ' after reset' : '';
  const rate = interpolate > 1 ? `(${interpolate} x input rate)` : decimate > 1 && 'input rate';
  return {
    title: `${taps.values.length}-tap ${symmetry === 'none' ? '' : `${symmetry} `}FIR ${nounOf(spec)}${channels > 1 ? ` for ${channels} channels` : ''}`,
    formula: formulaOf(spec),
    facts: [
      describeCoefficients({ ...taps, width: spec.reloadFormat?.width ?? taps.width }),
      ...describeRate(spec),
      ...describeLanes(spec),
      ...describeTags(spec),
      ...changes,
      { ...gain, label: gain.label + which },
      describeOutputRule(output),
      ...describeLimit(spec),
    ],
    coefficients: Object.fromEntries(
      sets.map((set, index) => [sets.length > 1 ? `h (set ${index})` : 'h', set]),
    ),
    // A set of zeros, which mutes the filter, has no response in decibels.
    plots: taps.values.some(Boolean)
      ? [
          {
            ...plot,
            title: plot.title + which,
            xLabel: rate ? `Frequency / ${rate}` : plot.xLabel,
            xRate: interpolate,
          },
        ]
      : [],
  };
}

function firStreams(spec: FirSpec): Streams {
  const rates = rateStreams(spec);
  const tags = { input: tagStream(spec, 'input'), output: tagStream(spec, 'output') };
  const streamOf = (end: 'input' | 'output', lane: Lane, count: number): Stream => ({
    lanes: times(count, (index) => ({ ...lane, name: lane.name + (count > 1 ? index : '') })),
    ...(count > 1 && { hasSampleLanes: true }),
    ...rates[end],
    ...tags[end],
    meanings: { ...rates[end].meanings, ...tags[end].meanings },
  });
  const result = outputLane('y', spec.exact, spec.taps.fraction, spec.output);
  const events = [...tagEvents(spec), ...changeEvents(spec)];
  return {
    input: streamOf('input', inputLane('x', spec.input), spec.lanes),
    output: streamOf('output', result, spec.outputLanes),
    ...changeStreams(spec, spec.taps.fraction),
    ...(events.length > 0 && { events }),
  };
}

/** A finite impulse response filter on endless streams, starting from zeros. */
export const fir: Kernel<typeof firParameters, FirSpec> = {
  name: 'fir',
  summary: 'FIR filter, which can change the rate and serve several channels',
  parameters: firParameters,
  features: Object.keys(featureFields),
  specify: specifyFir,
  streams: firStreams,
  model: firModel,
  events: (spec, beats) => ({ ...countTagFaults(spec, beats), ...countChangeFaults(spec, beats) }),
  changer: firChanger,
  pythonModel: firPythonModel,
  stimulus: firStimulus,
  describe: describeFir,

  randomParameters: randomFilter,
};
