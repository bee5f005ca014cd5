import {
  at,
  contains,
  describeFormat,
  describeRange,
  frameBeatsOf,
  plural,
  times,
} from '@tapwright/core';
import type { Lane, Stream } from '@tapwright/core';

/** Enough to tell the orders of any two wavelet cores apart. */
const COMPARED_TAGS = 4096;

/** What the source gives and the sink takes instead, each as it reads after those verbs. */
export type Mismatch = readonly [gives: string, takes: string];

function describeFrames(stream: Stream): string {
  const { framed, size, planes } = stream;
  const beats = frameBeatsOf(stream);
  if (!framed) return 'an endless stream without tlast';
  if (size && planes) return `volumes of ${size.width} x ${size.height / planes} x ${planes}`;
  if (size && size.height > 1) return `images of ${size.width} x ${size.height}`;
  return beats === undefined ? 'frames of any length' : `frames of ${plural(beats, 'beat')}`;
}

function framesFit(source: Stream, sink: Stream): boolean {
  if (!sink.framed) return true;
  const beats = frameBeatsOf(sink);
  if (!source.framed || (beats !== undefined && frameBeatsOf(source) !== beats)) return false;
  // Blocks have no shape, so they go into any frame of their length.
  return !source.size || !sink.size || describeFrames(source) === describeFrames(sink);
}

function describeContent({ subbands, pyramid, channels = 1 }: Stream): string {
  if (subbands) return `the wavelet bands of ${plural(subbands.levels, 'level')}`;
  if (pyramid)
    return `the dual-tree bands of ${pyramid.cells.map((sides) => sides.join(' x ')).join(', ')} cells`;
  return `samples of ${plural(channels, 'channel')}`;
}

function bandOrderOf({ subbands, pyramid }: Stream): string {
  if (!subbands) return [...(pyramid?.tags() ?? [])].join();
  const tags = subbands.tags();
  const starts = times(subbands.levels, (above) => subbands.firstIndex?.(above + 1) ?? 0);
  return [
    subbands.lead,
    subbands.isHighNegated === true,
    ...starts,
    ...times(COMPARED_TAGS, () => tags.next().value),
  ].join();
}

function describeLane(lane: Lane): string {
  return `${describeFormat(lane)} words (${describeRange(lane.range)})`;
}

function laneMismatch(source: Stream, sink: Stream): Mismatch | undefined {
  if (source.lanes.length !== sink.lanes.length) {
    const count = ({ lanes }: Stream): string =>
      lanes.length > 0 ? plural(lanes.length, 'lane') : 'no input';
    return [count(source), count(sink)];
  }
  for (const [index, given] of source.lanes.entries()) {
    const taken = at(sink.lanes, index);
    if (!contains(taken.range, given.range)) return [describeLane(given), describeLane(taken)];
    // A sink of plain integers takes any binary point, which then carries over to its results.
    const hasPoint = taken.fraction !== 0 || (sink.subbands ?? sink.pyramid) !== undefined;
    if (hasPoint && taken.fraction !== given.fraction)
      return [plural(given.fraction, 'fraction bit'), String(taken.fraction)];
  }
  return undefined;
}

/** The first reason why one stream cannot feed another. A `tlast` or `tuser` that the sink lacks is dropped. */
export function mismatchOf(source: Stream, sink: Stream): Mismatch | undefined {
  if (describeContent(source) !== describeContent(sink))
    return [describeContent(source), describeContent(sink)];
  if (!framesFit(source, sink)) return [describeFrames(source), describeFrames(sink)];
  if (bandOrderOf(source) !== bandOrderOf(sink))
    return ['its bands in one order and alignment', 'them in another'];
  const areSamples = source.hasSampleLanes || source.size || source.blockBeats;
  if (sink.hasSampleLanes && source.lanes.length > 1 && !areSamples)
    return ['different values in its lanes', 'consecutive samples'];
  if ((sink.userWidth ?? 0) > (source.userWidth ?? 0))
    return [`${plural(source.userWidth ?? 0, 'bit')} of tuser`, String(sink.userWidth)];
  return laneMismatch(source, sink);
}
