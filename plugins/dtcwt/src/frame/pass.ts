import { counter, isSlot, multiplexer, nestedLoops } from '@tapwright/blocks/control';
import { PipelineStage } from '@tapwright/blocks/pipeline';
import { delayChain, LineDelays } from '@tapwright/blocks/storage';
import { and, at, constant, less, not, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Filtering, FilterStage } from '../stages/stage.js';

/** Some signals side by side, each with the same number of words. */
export interface Channels {
  readonly valid: Signal;
  readonly words: readonly (readonly Signal[])[];
  /** From the step that read them. */
  readonly latency: number;
}

export interface Pass {
  readonly filtering: Filtering;
  /** Along its axis, with those before the first result. */
  readonly blocks: number;
  readonly span: number;
  /** The steps between two neighbours along its axis. */
  readonly distance: number;
  /** For each copy of the stage, the channels that take turns on it. */
  readonly copies: readonly (readonly number[])[];
}

/** Collects the words of each channel into blocks. */
function gathered(
  scope: Scope,
  { valid, words, latency }: Channels,
  { filtering, distance }: Pass,
): Channels {
  const { inputs } = filtering.network;
  if (at(words, 0).length === inputs) return { valid, words, latency };
  const control = scope
    .section('Place in the block', { role: 'control' })
    .when('word_moves', valid);
  const { isLast } = counter(
    control.when('next_word', counter(control, 'step', distance).isLast),
    'word',
    inputs,
  );
  const history = new LineDelays(scope, distance);
  return {
    valid: scope.section('Block', { role: 'control' }).wire('is_whole', and(valid, isLast)),
    words: words.map((own, channel) =>
      times(inputs, (word) =>
        history.of(`channel${channel}`, at(own, 0), valid)(inputs - 1 - word),
      ),
    ),
    latency,
  };
}

/** Gives each copy the blocks of its channels, one every `clocks` clocks. */
function inTurns(
  outer: Scope,
  { valid, words, latency }: Channels,
  { copies }: Pass,
  clocks: number,
): Channels {
  const turns = at(copies, 0).length;
  if (turns === 1) return { valid, words: copies.map((own) => at(words, at(own, 0))), latency };
  const control = outer.section('Turns', { role: 'control' }).prefixed('turn');
  const { active, index } = nestedLoops(control, valid, { clock: clocks, channel: turns });
  const scope = outer.section('Channels in turn');
  const holding = scope.when('block_load', valid);
  return {
    valid: control.register('starts_block', and(active, isSlot(index.clock, 0)), { reset: 0n }),
    words: copies.map((own, copy) =>
      at(words, 0).map((_, word) => {
        const held = own.map((channel) =>
          holding.register(`channel${channel}_word${word}`, at(at(words, channel), word)),
        );
        return scope.register(
          `copy${copy}_word${word}`,
          multiplexer(scope, `copy${copy}_word${word}`, index.channel, held),
        );
      }),
    ),
    latency: latency + 2,
  };
}

/** Filters every channel along one axis. Each of a channel's results is a channel of what follows. */
export function filterAlong(
  scope: Scope,
  input: Channels,
  pass: Pass,
  stage: FilterStage,
): Channels {
  const { filtering, copies, distance, blocks, span } = pass;
  const [turns, clocks] = [at(copies, 0).length, stage.clocks(filtering)];
  const blocksIn = inTurns(scope, gathered(scope, input, pass), pass, clocks);
  const control = scope.section('Valid flags', { role: 'control' });
  const valid = new PipelineStage(control).flag('valid', blocksIn.valid);
  const history = new LineDelays(scope, distance * turns);
  const results = blocksIn.words.map((words, copy) =>
    stage.build(copies.length > 1 ? scope.prefixed(`copy${copy}`) : scope, filtering, {
      valid,
      words,
      history,
    }),
  );

  const { latency } = at(results, 0);
  const leaving = control.when('result_moves', valid(latency));
  const turn = counter(leaving, 'result_turn', turns);
  const step = counter(leaving.when('result_step_moves', turn.isLast), 'result_step', distance);
  const block = counter(
    leaving.when('result_block_moves', and(turn.isLast, step.isLast)),
    'result_block',
    blocks,
  );
  const collecting = scope.section('Results').enabledLike(leaving);
  const byChannel: Signal[][] = [];
  results.forEach(({ words }, copy) => {
    const chains = words.map((word, output) =>
      delayChain(collecting, `copy${copy}_result${output}`, word),
    );
    at(copies, copy).forEach(
      (channel, own) => (byChannel[channel] = chains.map((chain) => chain(turns - own))),
    );
  });
  return {
    valid: control.register(
      'is_kept',
      and(valid(latency), turn.isLast, not(less(block.index, constant(span - 1)))),
      { reset: 0n },
    ),
    words: byChannel.flat().map((word) => [word]),
    latency: blocksIn.latency + (turns - 1) * clocks + latency + 1,
  };
}
