import { at, gcd, times } from '@tapwright/core';
import { branchFrom, clocksToSpare, splitPolyphase } from './branches.js';
import type { Beats, FilterShape, Polyphase } from './branches.js';

/**
 * With several samples in a beat, a job is a block of results that are computed side by side. An
 * interpolator's block is all that an input beat gives. Any other filter's is an output beat.
 */
function splitBlock(shape: FilterShape, lanes: number, outputLanes: number): Polyphase {
  const { interpolate, decimate, phase = 0 } = shape;
  const inputs = interpolate > 1 ? lanes : outputLanes * decimate;
  const outputs = (inputs * interpolate) / decimate;
  // A block ends where its last result does, or later within the same input beat.
  const early = decimate - 1 - Math.max(0, phase);
  const zeros = early - (early % Number(gcd(BigInt(lanes), BigInt(inputs))));
  const newestPlace = (inputs - 1 - zeros) * interpolate;
  const branches = times(outputs, (output) =>
    branchFrom(shape, output * decimate + phase - newestPlace),
  );
  const combinations = times(outputs, (index) => ({
    first: index,
    second: index,
    subtracts: false,
  }));
  return {
    inputs,
    outputs,
    turns: [{ input: inputs - 1, branches, outputs: combinations }],
    mostBranches: outputs,
    isPaired: false,
    beats: { lanes, outputLanes, zeros },
  };
}

/** The same as `splitPolyphase`, for any number of lanes. */
export function splitFilter(shape: FilterShape): Polyphase {
  const { lanes = 1, outputLanes = 1 } = shape;
  return lanes * outputLanes > 1 ? splitBlock(shape, lanes, outputLanes) : splitPolyphase(shape);
}

/** The clocks that an engine may take for a job, if so many are spared for an input beat. */
export function clocksPerJob(split: Polyphase, spared?: number): number {
  const { beats, inputs } = split;
  if (!beats) return clocksToSpare(split, spared) * inputs;
  const clocks = spared ?? 1;
  return beats.lanes > inputs
    ? Math.floor(clocks / Math.ceil(beats.lanes / inputs))
    : clocks * Math.floor(inputs / beats.lanes);
}

/** The clocks for an input beat with which an engine keeps up, and all its results can leave. */
export function clocksPerBeat(split: Polyphase, beats: Beats, engineClocks: number): number {
  const { inputs, turns } = split;
  const computing =
    beats.lanes > inputs
      ? engineClocks * Math.ceil(beats.lanes / inputs)
      : Math.ceil(engineClocks / Math.floor(inputs / beats.lanes));
  return Math.max(computing, Math.ceil(at(turns, 0).outputs.length / beats.outputLanes));
}
