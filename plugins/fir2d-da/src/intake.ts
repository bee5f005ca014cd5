import { sequencer } from '@tapwright/blocks/control';
import type { Sequencer } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import type { Carried } from '@tapwright/blocks/pipeline';
import { frameInput } from '@tapwright/blocks/stream';
import type { FrameInput, Stage } from '@tapwright/blocks/stream';
import { and, constant, not, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Fir2dSpec } from '@tapwright/kernels/fir2d';

/** Stages count the clocks since a block of pixels was taken. It is in registers at this one. */
export const BLOCK_STAGE = 1;

/** The blocks of frame after frame. Each flag can be had at any stage from `BLOCK_STAGE` on. */
export interface Blocks extends Pick<FrameInput, 'lanes' | 'ready' | 'events'> {
  readonly perLine: number;
  /** The place of a block in its line. */
  readonly place: Signal;
  readonly valid: Carried;
  readonly isInFirstLine: Carried;
  /** The pixels left of this block count as zero. */
  readonly isAtBorder: Carried;
  readonly startsFrame: Carried;
  readonly endsFrame: Carried;
  /** Set if a block takes several clocks. */
  readonly steps?: Sequencer;
}

/** Takes a block every `clocks` clocks at most, and finds its place in the frame. */
export function takeBlocks(scope: Scope, input: Stage, spec: Fir2dSpec, clocks: number): Blocks {
  const control = scope.section('Control', { role: 'control' });
  const perLine = spec.size.width / spec.lanes;
  const isHeld = clocks > 1 ? control.declareWire('is_block_held', unsigned(1)) : undefined;
  const frame = frameInput(scope, input, { ...spec.size, width: perLine }, { blocked: isHeld });
  const steps = isHeld && sequencer(control.prefixed('block'), frame.moves, clocks, constant(0));
  if (steps) isHeld.drive(not(steps.ready));

  const block = new PipelineStage(control, BLOCK_STAGE);
  const { x, y } = frame;
  const startsFrame = block.wire('starts_frame', and(x.isFirst, y.isFirst));
  return {
    lanes: frame.lanes,
    ready: frame.ready,
    events: frame.events,
    perLine,
    place: x.index,
    valid: block.flag('valid', frame.valid),
    isInFirstLine: block.wire('in_first_line', y.isFirst),
    isAtBorder: spec.border === 'zero' ? block.wire('starts_line', x.isFirst) : startsFrame,
    startsFrame,
    endsFrame: block.wire('ends_frame', and(x.isLast, y.isLast)),
    steps,
  };
}
