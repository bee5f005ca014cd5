import { at } from '@tapwright/core';
import type { Beat } from '@tapwright/core';
import { applyOutputRule } from '../kit/output-rule.js';
import { withTapsInForce } from './changes.js';
import type { FirSpec } from './specify.js';

/**
 * Stuffs zeros between the samples of each channel, convolves, and keeps some of the results. An
 * output has the taps that were in force for its newest sample. They come in the order of the channels.
 */
export function firModel(spec: FirSpec, beats: readonly Beat[]): Beat[] {
  const { interpolate, decimate, channels } = spec;
  const samples = withTapsInForce(spec, beats);
  const outputs: Beat[] = [];
  for (let place = 0; ; place += decimate) {
    for (let channel = 0; channel < channels; channel++) {
      const beatAt = (stuffed: number): number =>
        Math.floor(stuffed / interpolate) * channels + channel;
      const taps = samples[beatAt(place)]?.taps;
      if (!taps) return outputs;
      let y = 0n;
      for (let k = place % interpolate; k < taps.length && k <= place; k += interpolate) {
        y += at(taps, k) * at(samples, beatAt(place - k)).sample;
      }
      outputs.push({
        lanes: [applyOutputRule(y, spec.output)],
        ...(channels > 1 && { user: BigInt(channel) }),
      });
    }
  }
}
