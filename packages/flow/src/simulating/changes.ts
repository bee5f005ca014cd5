import { at, InputError, samplesInABeat, plural } from '@tapwright/core';
import type { Beat, Change, Core, Warn } from '@tapwright/core';
import type { BeatRun } from '@tapwright/sim';

/** A change that applies from one sample of each signal on, counting from 0. */
export interface TimedChange extends Change {
  readonly sample: number;
  /** How messages refer to it, such as the flag that asked for it. */
  readonly label: string;
}

/** Transfers on the control channels, and the input beat that they go before. */
export interface Interruption {
  readonly beat: number;
  readonly label: string;
  readonly controls: readonly Beat[];
}

export function interruptionsFor(
  core: Core,
  changes: readonly TimedChange[],
  warn: Warn,
): Interruption[] {
  const { architecture, spec, streams } = core;
  const beatsFor = architecture.kernel.changer?.(spec, warn);
  const lanes = samplesInABeat(streams.input);
  const interruptionOf = (change: TimedChange): Interruption => {
    const { sample, label } = change;
    if (!beatsFor)
      throw new InputError(`sim cannot change ${architecture.kernel.name} while it runs.`);
    if (sample % lanes !== 0)
      throw new InputError(`A beat has ${lanes} samples, so name a multiple of that.`);
    const beat = (sample / lanes) * (streams.input.channels ?? 1);
    return { beat, label, controls: beatsFor(change) };
  };
  return changes
    .toSorted((a, b) => a.sample - b.sample)
    .map((change) => {
      try {
        return interruptionOf(change);
      } catch (error) {
        throw error instanceof InputError
          ? new InputError(`${change.label}: ${error.message}`)
          : error;
      }
    });
}

function part({ values, frameEnds }: BeatRun, lanes: number, from: number, to: number): BeatRun {
  return {
    values: values.slice(from * lanes, to * lanes),
    frameEnds: frameEnds.filter((end) => end >= from && end < to).map((end) => end - from),
  };
}

/** The blocks of a run, cut where control transfers go between. */
export function* interrupted(
  blocks: Iterable<readonly BeatRun[]>,
  lanes: number,
  interruptions: readonly Interruption[],
  warn: Warn,
): Generator<readonly BeatRun[] | Interruption> {
  const pending = [...interruptions];
  let start = 0;
  for (const runs of blocks) {
    const length = at(runs, 0).values.length / lanes;
    let sent = 0;
    for (let next = pending[0]; next && next.beat < start + length; next = pending[0]) {
      const upTo = next.beat - start;
      yield runs.map((run) => part(run, lanes, sent, upTo));
      yield next;
      pending.shift();
      sent = upTo;
    }
    yield sent === 0 ? runs : runs.map((run) => part(run, lanes, sent, length));
    start += length;
  }
  for (const { label } of pending)
    warn(`${label}: The input ends before that, after ${plural(start, 'beat')}.`);
}
