import { at, PORTS } from '@tapwright/core';
import type { Beat, EventCounts, StreamEvent } from '@tapwright/core';

export const FRAME_EVENTS: readonly StreamEvent[] = [
  {
    name: PORTS.unexpectedLast,
    meaning: 'tlast cut a block short. The core fills it up, and its results mean nothing',
  },
  {
    name: PORTS.missingLast,
    meaning: 'A full block had no tlast. Its results are right, and the next block begins',
  },
];

/** A frame ends when it is full, or at `tlast`. `begun` is what follows the last one. */
export function fixedFrames(
  input: readonly Beat[],
  length: number,
): { frames: Beat[][]; begun: Beat[] } {
  const frames: Beat[][] = [[]];
  for (const beat of input) {
    if (at(frames, -1).push(beat) === length || beat.last) frames.push([]);
  }
  return { frames: frames.slice(0, -1), begun: at(frames, -1) };
}

export function countFrameFaults(input: readonly Beat[], length: number): EventCounts {
  const { frames } = fixedFrames(input, length);
  return {
    [PORTS.unexpectedLast]: frames.filter((frame) => frame.length < length).length,
    [PORTS.missingLast]: frames.filter((frame) => !at(frame, -1).last).length,
  };
}
