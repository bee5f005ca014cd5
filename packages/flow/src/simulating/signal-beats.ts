import { at, samplesInABeat, plural, times } from '@tapwright/core';
import type { Stream } from '@tapwright/core';
import type { Value } from '@tapwright/formats';
import type { BeatRun } from '@tapwright/sim';
import type { BeatSource, Reading } from './input.js';
import { readBeats } from './sample-beats.js';

/** A stream as a file has it: one sample of each path at a time, and no `tlast` that is only carried. */
export function asInFiles(stream: Stream): Stream {
  const { lanes, paths = 1, hasSampleLanes, framed, isLastCarried } = stream;
  return {
    ...stream,
    lanes: hasSampleLanes ? lanes.slice(0, paths) : lanes,
    framed: framed && !isLastCarried,
  };
}

/** The beats from one carried `tlast` to the next: a packet if its length is given, and else a round of the channels. */
function markedEvery({ isLastCarried, channels }: Stream, packet?: number): number | undefined {
  return isLastCarried ? (packet ?? channels ?? 1) : undefined;
}

/** Reads a file for a core, and fills each beat with as many consecutive samples as it takes. */
export function readSignals(stream: Stream, reading: Reading): BeatSource {
  const { hasSampleLanes, isLastCarried, lanes } = stream;
  if (!hasSampleLanes && !isLastCarried) return readBeats(stream, reading);
  const { input, frameLength, warn } = reading;
  const period = markedEvery(stream, frameLength);
  const choices = isLastCarried ? { ...reading, frameLength: undefined } : reading;
  const source = readBeats(asInFiles(stream), choices, lanes.length);

  let sent = 0;
  const runsOf = (copies: readonly (readonly Value[])[]): BeatRun[] => {
    const beats = at(copies, 0).length / lanes.length;
    const frameEnds = period
      ? times(beats, (beat) => beat).filter((beat) => (sent + beat + 1) % period === 0)
      : [];
    sent += beats;
    return copies.map((values) => ({ values, frameEnds }));
  };

  function* blocks(): Generator<BeatRun[]> {
    let held = times<readonly Value[]>(source.copies, () => []);
    for (const runs of source.blocks) {
      const copies = runs.map(({ values }, copy) => at(held, copy).concat(values));
      const { length } = at(copies, 0);
      const whole = length - (length % lanes.length);
      held = copies.map((values) => values.slice(whole));
      yield runsOf(copies.map((values) => values.slice(0, whole)));
    }
    const missing = lanes.length - at(held, 0).length;
    if (missing === lanes.length) return;
    warn(
      `${input.name}: a beat has ${samplesInABeat(stream)} samples, so the last was filled with ` +
        `${plural(missing / (stream.paths ?? 1), 'zero')}.`,
    );
    yield runsOf(held.map((values) => [...values, ...times(missing, () => 0)]));
  }
  return { ...source, blocks: blocks() };
}
