import { at, chunks, times } from '@tapwright/core';
import type { Beat, StimulusRequest } from '@tapwright/core';
import { extremeInputs, risingAmplitudes, weightedSumRange } from '../kit/weighted-sum.js';
import { filterChanges } from './change-beats.js';
import { branchesOf, tapStride } from './rate.js';
import type { FirSpec } from './specify.js';
import { withRandomTags } from './tags.js';

/** Each lane has hardware of its own to exercise, as far as this many random results go. */
const MOST_LANE_RESULTS = 2 ** 13;

/** Beats of one sample, joined into beats of several. Each run between control beats fills its last one. */
function inLanes(beats: readonly Beat[], lanes: number): Beat[] {
  const runs: Beat[][] = [[]];
  for (const beat of beats) {
    if (beat.control) runs.push([beat], []);
    else at(runs, -1).push(beat);
  }
  return runs.flatMap((run) =>
    chunks(run, lanes).map((group) => ({
      ...at(group, 0),
      lanes: group.flatMap((beat) => beat.lanes),
    })),
  );
}

/** Rising amplitudes, then for each filter that it changes to: both ends of the output's range, and noise. */
export function firStimulus(
  spec: FirSpec,
  { input, random, randomBeats }: StimulusRequest,
): Beat[] {
  const { channels, interpolate, decimate, lanes, outputLanes } = spec;
  const { range } = at(input.lanes, 0);
  const period = decimate / tapStride(spec);
  const beats: Beat[] = [];
  let rounds = 0;
  const send = (sampleOf: (channel: number) => bigint): void => {
    beats.push(...times(channels, (channel) => ({ lanes: [sampleOf(channel)] })));
    rounds++;
  };
  const noise = (): bigint => random.within(range);

  const exercise = (taps: readonly bigint[], count: number): void => {
    const branches = branchesOf(taps, spec).map((branch) => ({
      ...branch,
      ...weightedSumRange(branch.weights, spec.input),
    }));
    const ends = [
      branches.reduce((best, each) => (each.max > best.max ? each : best)),
      branches.reduce((best, each) => (each.min < best.min ? each : best)),
    ];
    ends.forEach(({ input: due, weights }, end) => {
      while ((rounds + weights.length + period - 1) % period !== due) send(noise);
      // The last tap meets the oldest sample.
      for (const sample of at(extremeInputs(weights.toReversed(), range), end)) {
        send((channel) => (channel === end % channels ? sample : noise()));
      }
    });
    // Channels and interpolation multiply the outputs of a round, and decimation thins them out.
    const wanted = Math.ceil((count * Math.min(decimate / interpolate, 4)) / channels);
    const history = channels > 1 ? 0 : Math.ceil(taps.length / interpolate);
    times(history + Math.max(wanted, 2 * period * outputLanes), () => send(noise));
    while (rounds % lanes !== 0) send(noise);
  };

  // A first sample of zero would hide history that is not cleared.
  send(() => (range.max > 0n ? 1n : range.min));
  for (const amplitude of risingAmplitudes(range)) {
    times(Math.ceil(4 / channels), () => send(() => random.within(amplitude)));
  }
  const results = Math.max(randomBeats, Math.min(randomBeats * outputLanes, MOST_LANE_RESULTS));
  exercise(spec.taps.values, results);
  const changes = filterChanges(spec, random);
  changes.forEach((change, index) => {
    // Most changes fall between two channels of a round.
    beats.splice(beats.length - (index % channels), 0, ...change.beats);
    exercise(change.taps, Math.ceil(results / changes.length));
  });
  return withRandomTags(spec, inLanes(beats, lanes), random);
}
