import { isSlot } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { wholeFrames } from '@tapwright/blocks/stream';
import type { Datapath, Stage } from '@tapwright/blocks/stream';
import { and, at, not, select, shiftLeft, times, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { detailLanes, lowWords } from '@tapwright/kernels/dtcwt';
import type { Mixture } from '@tapwright/kernels/dtcwt';
import type { Frame } from './level.js';
import { detailWords, mixWords } from './mixing.js';
import { bandOrder } from './order.js';
import type { Producer } from './ring.js';

/** The beats of whole frames, with the words of their cells. */
interface Intake extends Required<Pick<Datapath, 'ready' | 'events'>> {
  /** The part of a producer for the beats of one turn. */
  producerFor(turn: number): Pick<Producer, 'reserves' | 'hasRoom' | 'valid'>;
  readonly words: readonly Signal[];
  readonly latency: number;
  /** Call it when all the rings are built. */
  finish(): void;
}

/** Takes each beat when its rings have room, and fills up a frame that `tlast` cuts short. */
export function intake(outer: Scope, input: Stage, { plan, stage }: Frame): Intake {
  const { axes, band, precision, levels } = plan;
  const scope = outer.section('Input frame', {
    role: 'interface',
    note: 'Follows the order of the bands, and fills up a short frame.',
  });
  const hasRoom = scope.declareWire('has_room', unsigned(1));
  const { ready, events, taken, moves, position } = wholeFrames(
    scope,
    input,
    not(hasRoom),
    (moving) => bandOrder(moving.prefixed('order'), plan),
  );
  const { turn } = position;

  const loading = scope.when('beat_load', taken);
  const lanes = input.lanes.map((lane, index) => loading.register(`lane${index}`, lane));
  const [forward, lows] = [detailLanes(axes, false), lowWords(axes, false)];
  const details = detailWords(axes);
  const mixtures = details.map((wanted): Mixture =>
    forward.flatMap((mixture, lane) =>
      mixture
        .filter(({ word }) => word === wanted)
        .map(({ isNegated }) => ({ word: lane, isNegated })),
    ),
  );
  const shift = precision.guardBits - band.fraction;
  const { mixed, latency } = mixWords(outer, plan, lanes, mixtures, {
    drop: -shift,
    hasMultipliers: stage.hasMultipliers,
  });
  const taking = new PipelineStage(scope);
  const loaded = taking.next;
  const writing = loaded.after(latency).next;
  const words = times(4 ** axes, (word) => {
    const lane = lows.indexOf(word);
    return lane < 0
      ? scope.register(`detail${word}`, at(mixed, details.indexOf(word)))
      : shiftLeft(loaded.carry(`low${lane}`, at(lanes, lane))(writing), shift);
  });

  const rooms = times(levels.length + 1, (): Signal[] => []);
  return {
    ready,
    events,
    words,
    latency: writing.index,
    producerFor(own) {
      const reserves = scope.wire(`turn${own}_moves`, and(moves, isSlot(turn, own)));
      const valid = taking.flag(`turn${own}_moves`, reserves)(writing);
      return { reserves, valid, hasRoom: (room) => at(rooms, own).push(room) };
    },
    finish: () =>
      hasRoom.drive(
        select(
          turn,
          rooms.map((own) => and(...own)),
        ),
      ),
  };
}
