import { InputError, quoted } from '@tapwright/core';

/** One of several parts of a job, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export function parseShard(text: string): Shard {
  const [index = NaN, count = NaN] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count) return { index, count };
  throw new InputError(
    `--shard is ${quoted(text)}, but it must be I/N with I from 1 to N, such as 2/4.`,
    'shard',
  );
}

/** Shards take the items in turn, as neighbours tend to cost alike. */
export function isInShard(position: number, shard: Shard | undefined): boolean {
  return !shard || position % shard.count === shard.index - 1;
}
