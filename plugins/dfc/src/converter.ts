import { blockSequencer, datapathCore } from '@tapwright/blocks/stream';
import type { BlockSequencer, BlockTiming, Datapath } from '@tapwright/blocks/stream';
import { InputError, plural } from '@tapwright/core';
import type { Design, Fact, Request, Scope, Signal, Target } from '@tapwright/core';
import type { ReorderSpec } from '@tapwright/kernels/reorder';

export const MOST_DRAIN_WAIT = 2 ** 16 - 1;

export type ReorderRequest<Options = unknown> = Request<
  ReorderSpec,
  Options & { readonly drainAfter?: number }
>;

/** What a converter's storage is built with. */
export interface Site {
  readonly scope: Scope;
  readonly sequencer: BlockSequencer;
  readonly target: Target;
}

/** A converter's storage, from the outside. */
export interface Store extends Pick<Datapath, 'counts' | 'writesPerBlock'> {
  readonly lanes: readonly Signal[];
  readonly facts: readonly Fact[];
  /** The sequencer's stage at which the lanes hold a slot's output. */
  readonly stage: number;
  /** For storage that is read on a schedule of its own, in place of the sequencer's. */
  readonly flags?: { readonly valid: Signal; readonly last: Signal };
}

export function requireBlockWithin(
  { permutation: { length } }: ReorderSpec,
  most: number,
  what: string,
): void {
  if (length <= most) return;
  throw new InputError(
    `A block has ${length} words, but the most is ${most} for ${what}. Use --arch ram.`,
    'arch',
  );
}

/** Puts storage between the block sequencer and the output handshake. */
export function converter(
  request: ReorderRequest,
  { delay, period = request.spec.beats }: { readonly delay: number; readonly period?: number },
  build: (site: Site) => Store,
): Design {
  const { spec, target, options, clocksPerSample = 1 } = request;
  // A source that takes its time must not set off a drain between two blocks.
  const drainAfter = options.drainAfter ?? Math.min(clocksPerSample - 1, MOST_DRAIN_WAIT);
  const timing = { beats: spec.beats, period, delay, drainAfter };
  const { core, datapath } = datapathCore(request, (scope, input) => {
    const sequencer = blockSequencer(scope, input, timing);
    const { lanes, stage, flags, ...claims } = build({ scope, sequencer, target });
    const output = { ...(flags ?? sequencer.flags(stage)), lanes };
    return { ...sequencer.intake, ...claims, output, latency: delay + stage };
  });
  return { ...core, facts: [...datapath.facts, ...drainFacts(timing)] };
}

function drainFacts({ beats, period, delay, drainAfter }: BlockTiming): Fact[] {
  const tail = delay + beats - period;
  if (tail <= 0) return [];
  const pause = drainAfter > 0 ? `a pause of over ${plural(drainAfter, 'clock')}` : 'any pause';
  const value = `${pause} between blocks drains the last one, with tready low for up to ${plural(tail, 'clock')}`;
  return [{ label: 'Draining', value }];
}
