import { times } from '@tapwright/core';
import type { FirFrameSpec } from '@tapwright/kernels/fir';

/**
 * When each tap reads, and how far back. Time counts samples: sample t arrives in cycle t, and a
 * read with skew s sees the sample that arrived s cycles before.
 */
export interface Read {
  readonly tap: number;
  /** Output n wants sample `n + offset`, or what stands in for it beyond the frame. */
  readonly offset: number;
  /** It is read in cycle `n + lead`. */
  readonly lead: number;
}

/** `undefined` stands for an operand of zero. */
export type Skew = number | undefined;

export type Side = 'left' | 'right';

/** A tap's skews: one inside the frame, and others for the outputs near one of its edges. */
interface Skews {
  readonly interior: number;
  readonly side: Side;
  /** By the output's distance from that edge. Outputs that decimation drops keep the interior skew. */
  readonly nearEdge: readonly Skew[];
}

/** All taps read in one cycle, once the furthest sample that any may need has arrived. */
export function treeRead({ left, right }: FirFrameSpec, tap: number): Read {
  return { tap, offset: right - tap, lead: Math.max(left, right) + 1 };
}

/** Each tap reads a cycle after the one before it in the chain, so all have one interior skew. */
export function chainRead({ left, right }: FirFrameSpec, tap: number): Read {
  const offset = right - tap;
  return { tap, offset, lead: 2 * left + 1 + offset };
}

/** How far inside the frame the stand-in lies for a sample that is `beyond` places outside it. */
function standIn({ extension }: FirFrameSpec, beyond: number): number | undefined {
  return { reflect: beyond, symmetric: beyond - 1, edge: 0, zero: undefined }[extension];
}

export function skewsOf(spec: FirFrameSpec, { offset, lead }: Read): Skews {
  const interior = lead - offset;
  const side = offset < 0 ? 'left' : 'right';
  const nearEdge = times(Math.abs(offset), (distance): Skew => {
    // Decimated frames are of even length, so the last output is an odd one.
    const parity = (side === 'left' ? distance : distance + 1) % spec.decimate;
    if (parity !== spec.phase) return interior;
    const beyond = Math.abs(offset) - distance;
    const inside = standIn(spec, beyond);
    if (inside === undefined) return undefined;
    // On the left the stand-in is newer than the missing sample, and on the right older.
    return interior + (side === 'left' ? -1 : 1) * (beyond + inside);
  });
  return { interior, side, nearEdge };
}

/** Every skew that occurs, the interior one first. */
export function distinctSkews({ interior, nearEdge }: Skews): number[] {
  return [...new Set([interior, ...nearEdge])].filter((skew) => skew !== undefined);
}

/**
 * Whether a delay that serves these reads can skip every other sample. Decimation keeps outputs of
 * one parity, and whole-sample mirroring keeps the parity of an index.
 */
export function readsOneParity(
  { decimate, extension }: FirFrameSpec,
  reads: readonly Read[],
): boolean {
  const parities = new Set(reads.map(({ offset }) => Math.abs(offset) % 2));
  return decimate === 2 && parities.size === 1 && (extension === 'reflect' || extension === 'zero');
}
