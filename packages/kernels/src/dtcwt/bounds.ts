import { at, times } from '@tapwright/core';
import type { Network, NetworkTerm, Source } from './networks.js';

/** What is known of some words, in input steps. */
export interface Bound {
  /** Of any word that the circuit can hold there. */
  readonly peak: number;
  /** Of the exact values, for true signals. */
  readonly exactPeak: number;
  readonly error: number;
}

export function widest(bounds: readonly Bound[]): Bound {
  const most = (key: keyof Bound): number => Math.max(0, ...bounds.map((bound) => bound[key]));
  return { peak: most('peak'), exactPeak: most('exactPeak'), error: most('error') };
}

/** For each input, and then for the rounding of each node, its weights by delay. */
export type Response = readonly (readonly number[])[];

function combined(
  terms: readonly NetworkTerm[],
  responses: readonly Response[],
  sources: number,
): number[][] {
  const sum = times(sources, (): number[] => []);
  for (const { from, delay, weight } of terms) {
    at(responses, from).forEach((weights, source) =>
      weights.forEach(
        (each, age) =>
          (at(sum, source)[age + delay] = (at(sum, source)[age + delay] ?? 0) + weight * each),
      ),
    );
  }
  return sum;
}

/** Of every signal, and of every output. */
export function responsesOf({ inputs, nodes, outputs }: Network): {
  signals: Response[];
  outputs: Response[];
} {
  const sources = inputs + nodes.length;
  const signals: Response[] = times(inputs, (input) =>
    times(sources, (source) => (source === input ? [1] : [])),
  );
  for (const terms of nodes) {
    const isExact = terms.every(({ weight }) => Number.isInteger(weight));
    signals.push(combined(terms, signals, sources).with(signals.length, isExact ? [] : [1]));
  }
  const delayed = (source: Source): Response =>
    combined([{ ...source, weight: 1 }], signals, sources);
  return { signals, outputs: outputs.map(delayed) };
}

function gainOf(weights: readonly number[]): number {
  return weights.reduce((all, weight) => all + Math.abs(weight), 0);
}

/** Takes the bounds of a network's inputs to the peaks of its signals, and to the bounds of its outputs. */
export type Passage = (inputs: readonly Bound[]) => { peaks: number[]; outputs: Bound[] };

/** `ideal` has the plain filters, and `behind` is the blocks by which `built` lags them. `step` is a word's last bit. */
export function passageOf(built: Network, ideal: Network, behind: number, step: number): Passage {
  const [own, exact] = [responsesOf(built), responsesOf(ideal).outputs];
  const gains = (response: Response): number[] => response.slice(0, built.inputs).map(gainOf);
  const noiseOf = (response: Response): number =>
    (gainOf(response.slice(built.inputs).map(gainOf)) * step) / 2;
  const signals = own.signals.map((response) => ({
    gains: gains(response),
    noise: noiseOf(response),
  }));
  const outputs = own.outputs.map((response, output) => {
    const wanted = at(exact, output);
    const misfits = times(built.inputs, (input) => {
      const [got, aim] = [at(response, input), at(wanted, input)];
      const ages = Math.max(got.length, aim.length + behind);
      return gainOf(times(ages, (age) => (got[age] ?? 0) - (aim[age - behind] ?? 0)));
    });
    return { gains: gains(response), noise: noiseOf(response), exactGains: gains(wanted), misfits };
  });

  return (inputs) => {
    const through = (weights: readonly number[], key: keyof Bound): number =>
      weights.reduce((all, weight, input) => all + weight * at(inputs, input)[key], 0);
    return {
      peaks: signals.map((signal) => through(signal.gains, 'peak') + signal.noise),
      outputs: outputs.map((output) => ({
        peak: through(output.gains, 'peak') + output.noise,
        exactPeak: through(output.exactGains, 'exactPeak'),
        error: through(output.gains, 'error') + through(output.misfits, 'exactPeak') + output.noise,
      })),
    };
  };
}

/** For each pass of a level, the peaks of its signals. Then the bounds of what leaves the level. */
export interface LevelBounds {
  readonly peaks: readonly (readonly number[])[];
  readonly low: Bound;
  readonly details: Bound;
}

function larger(left: readonly number[], right: readonly number[]): number[] {
  return left.map((peak, signal) => Math.max(peak, at(right, signal)));
}

export function analysisBounds(
  passage: Passage,
  inputs: number,
  axes: number,
  samples: Bound,
): LevelBounds {
  let [low, details] = [samples, widest([])];
  const peaks = times(axes, () => {
    const [ofLow, ofDetails] = [
      passage(times(inputs, () => low)),
      passage(times(inputs, () => details)),
    ];
    [low, details] = [
      widest(ofLow.outputs.slice(0, 2)),
      widest([...ofLow.outputs.slice(2), ...ofDetails.outputs]),
    ];
    return larger(ofLow.peaks, ofDetails.peaks);
  });
  return { peaks, low, details };
}

/** The samples that it gives are `low`. */
export function synthesisBounds(
  passage: Passage,
  axes: number,
  lowBand: Bound,
  highBands: Bound,
): LevelBounds {
  let [low, details] = [lowBand, highBands];
  const peaks = times(axes, () => {
    const [withLow, without] = [
      passage([low, low, details, details]),
      passage(times(4, () => details)),
    ];
    [low, details] = [widest(withLow.outputs), widest(without.outputs)];
    return larger(withLow.peaks, without.peaks);
  });
  return { peaks, low, details };
}
