import { at, times } from '@tapwright/core';
import type { Beat } from '@tapwright/core';
import { applyOutputRule } from '../kit/output-rule.js';
import { withTapsInForce } from './change-model.js';
import type { FirSpec } from './specify.js';
import { beatOfResult, completingBeat, tagsOf } from './tags.js';

/**
 * Stuffs zeros between the samples of each channel, convolves, and keeps some of the results. A
 * result has the taps that were in force for its newest sample. Beats come in the order of the channels.
 */
export function firModel(spec: FirSpec, beats: readonly Beat[]): Beat[] {
  const { interpolate, decimate, phase, channels, lanes, outputLanes } = spec;
  const inputs = withTapsInForce(spec, beats);
  const outputs: Beat[] = [];
  for (let beat = 0; ; beat++) {
    const newest = completingBeat(spec, beat);
    for (let channel = 0; channel < channels; channel++) {
      if (newest * channels + channel >= inputs.length) return outputs;
      const inputAt = (round: number): (typeof inputs)[number] =>
        at(inputs, round * channels + channel);
      const resultAt = (result: number): bigint => {
        // Without interpolation, the results of a beat are computed together.
        const { taps } = inputAt(interpolate > 1 ? beatOfResult(spec, result) : newest);
        const place = result * decimate + phase;
        let y = 0n;
        for (
          let k = place % interpolate;
          place >= 0 && k < taps.length && k <= place;
          k += interpolate
        ) {
          const sample = (place - k) / interpolate;
          y += at(taps, k) * at(inputAt(Math.floor(sample / lanes)).beat.lanes, sample % lanes);
        }
        return applyOutputRule(y, spec.output);
      };
      outputs.push({
        lanes: times(outputLanes, (lane) => resultAt(beat * outputLanes + lane)),
        ...tagsOf(spec, (round) => inputAt(round).beat, beat, channel),
      });
    }
  }
}
