import { at } from '@tapwright/core';

/** y[n] = b0 x[n] + b1 x[n-1] + b2 x[n-2] - a1 y[n-1] - a2 y[n-2], in real numbers. */
export interface RealSection {
  readonly b: readonly number[];
  readonly a: readonly number[];
}

/** The sums of the positive and of the negative samples of an impulse response, both as magnitudes. */
export interface Gains {
  readonly positive: number;
  readonly negative: number;
}

/** Responses are followed for this many time constants, and some more for each section. */
const TIME_CONSTANTS = 32;
const TIME_CONSTANTS_PER_SECTION = 3;

export function poleRadius({ a }: RealSection): number {
  const [half, product] = [at(a, 0) / 2, at(a, 1)];
  const discriminant = half * half - product;
  return discriminant < 0 ? Math.sqrt(product) : Math.abs(half) + Math.sqrt(discriminant);
}

/** How many samples it takes for the response of stable sections to vanish. */
export function settlingTime(sections: readonly RealSection[]): number {
  const radius = Math.max(...sections.map(poleRadius));
  const constants = TIME_CONSTANTS + TIME_CONSTANTS_PER_SECTION * sections.length;
  return Math.ceil(constants / (1 - radius)) + 2 * sections.length;
}

function filterInPlace(signal: Float64Array, { b, a }: RealSection): void {
  const [b0 = 0, b1 = 0, b2 = 0] = b;
  const [a1 = 0, a2 = 0] = a;
  let [x1, x2, y1, y2] = [0, 0, 0, 0];
  for (let n = 0; n < signal.length; n++) {
    const x = signal[n] as number;
    const exact = b0 * x + b1 * x1 + b2 * x2 - a1 * y1 - a2 * y2;
    // Subnormal numbers are slow, and far too small to matter.
    const y = Math.abs(exact) < 1e-250 ? 0 : exact;
    x2 = x1;
    x1 = x;
    y2 = y1;
    signal[n] = y1 = y;
  }
}

export function gainsOf(response: Float64Array): Gains {
  let [positive, negative] = [0, 0];
  for (let n = 0; n < response.length; n++) {
    const sample = response[n] as number;
    if (sample > 0) positive += sample;
    else negative -= sample;
  }
  return { positive, negative };
}

/** The most by which a response can amplify a bounded signal. */
function peakGain({ positive, negative }: Gains): number {
  return positive + negative;
}

/** The impulse response of a cascade, and the gains at the output of each of its sections. */
export function impulseResponse(
  sections: readonly RealSection[],
  length: number,
): { response: Float64Array; gains: Gains[] } {
  const response = new Float64Array(length);
  response[0] = 1;
  const gains = sections.map((section) => {
    filterInPlace(response, section);
    return gainsOf(response);
  });
  return { response, gains };
}

/** `[from][to]`: the peak gain from the rounding in one section to the output of it or a later one. */
export function roundingGains(sections: readonly RealSection[], length: number): number[][] {
  return sections.map(({ a }, from) => {
    const { gains } = impulseResponse([{ b: [1], a }, ...sections.slice(from + 1)], length);
    return sections.map((_, to) => (to < from ? 0 : peakGain(at(gains, to - from))));
  });
}

/** The peak gain of the difference between two filters. */
export function gainBetween(first: readonly RealSection[], second: readonly RealSection[]): number {
  const length = Math.max(settlingTime(first), settlingTime(second));
  const { response } = impulseResponse(first, length);
  const other = impulseResponse(second, length).response;
  return peakGain(gainsOf(response.map((sample, n) => sample - (other[n] as number))));
}
