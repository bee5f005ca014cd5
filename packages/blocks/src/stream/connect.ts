import { InputError } from '@tapwright/core';
import type { Declared, Signal, Stream } from '@tapwright/core';
import { mismatchOf } from './mismatch.js';
import type { Stage } from './ports.js';

/** One end of a stream with back-pressure. */
export interface End {
  /** For messages, such as "the input of stage2". */
  readonly name: string;
  readonly stream: Stream;
}

/** The end that beats come out of. A beat is transferred when `valid` and `ready` are both high. */
export interface Source extends End, Stage {
  /** Whatever takes the beats drives this. */
  readonly ready: Declared;
}

/** The end that beats go into. */
export interface Sink extends End {
  readonly ready: Signal;
  /** `connect` calls it, once. */
  drive(beats: Stage): void;
}

/** Refuses two ends that do not fit, and names both. `wayOut` ends the message. */
export function requireMatch(source: End, sink: End, wayOut = 'Change either.'): void {
  const [gives, takes] = mismatchOf(source.stream, sink.stream) ?? [];
  if (gives === undefined) return;
  const subject = source.name.charAt(0).toUpperCase() + source.name.slice(1);
  throw new InputError(`${subject} gives ${gives}, but ${sink.name} takes ${takes}. ${wayOut}`);
}

export function connect(source: Source, sink: Sink): void {
  requireMatch(source, sink);
  sink.drive(source);
  source.ready.drive(sink.ready);
}
