import type { Stream } from '../streams.js';
import type { Layout } from './layout.js';
import { pyramidLayout } from './pyramid.js';
import { subbandLayout } from './subbands.js';

/** The layout that a stream brings, or that its bands imply. Plain samples have none. */
export function layoutOf(stream: Stream): Layout | undefined {
  const layout =
    stream.layout ?? (stream.subbands && subbandLayout) ?? (stream.pyramid && pyramidLayout);
  return layout?.(stream);
}
