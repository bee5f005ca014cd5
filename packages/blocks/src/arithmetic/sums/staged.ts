import type { Scope } from '@tapwright/core';
import { Adders } from './adders.js';
import type { Pipelining } from './pipelining.js';
import type { TimedTerm } from './terms.js';

/** A term under a name of its own: in a register, unless nothing is pipelined. */
export function staged(
  scope: Scope,
  name: string,
  term: TimedTerm,
  pipeline: Pipelining,
): TimedTerm {
  if (pipeline === 'none') return { ...term, signal: scope.named(name, term.signal) };
  return new Adders(scope, pipeline).register(name, term);
}
