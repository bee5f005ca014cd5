import { at, PORTS } from '@tapwright/core';
import type { Beat, EventCounts, Size } from '@tapwright/core';
import { countFrameFaults, fixedFrames } from '../kit/fixed-frames.js';
import type { WaveletSpec } from './specify.js';

/** The data between two configurations, and the size that its frames have. */
function runsOf(spec: WaveletSpec, input: readonly Beat[]): { size: Size; beats: Beat[] }[] {
  const runs = [{ size: spec.size as Size, beats: [] as Beat[] }];
  for (const beat of input) {
    if (beat.control)
      runs.push({ size: { width: Number(at(beat.lanes, 0)), height: 1 }, beats: [] });
    else at(runs, -1).beats.push(beat);
  }
  return runs;
}

export function framesOf(
  spec: WaveletSpec,
  input: readonly Beat[],
): { beats: Beat[]; size: Size; isFinished: boolean }[] {
  return runsOf(spec, input).flatMap(({ size, beats }) => {
    const { frames, begun } = fixedFrames(beats, size.width * size.height);
    return [
      ...frames.map((frame) => ({ beats: frame, size, isFinished: true })),
      ...(begun.length > 0 ? [{ beats: begun, size, isFinished: false }] : []),
    ];
  });
}

export function countFaults(spec: WaveletSpec, input: readonly Beat[]): EventCounts {
  const counts = runsOf(spec, input).map(({ size, beats }) =>
    countFrameFaults(beats, size.width * size.height),
  );
  return Object.fromEntries(
    [PORTS.unexpectedLast, PORTS.missingLast].map((name) => [
      name,
      counts.reduce((all, each) => all + (each[name] ?? 0), 0),
    ]),
  );
}
