import { and, at, InputError, mux, narrow, not, or, shiftLeft, unsigned } from '@tapwright/core';
import type { OutputRule, Range, Scope, Signal, Size, Stream, Warn } from '@tapwright/core';
import { roundAndLimit } from '../arithmetic/rounding.js';
import { counter } from '../control/counter.js';
import type { Stage } from '../stream/ports.js';
import { frameInput, rasterCounter } from '../stream/raster.js';
import type { Datapath } from '../stream/stream-core.js';
import { tagAt } from './in-place.js';

const MOST_PIXELS = 2 ** 21;
/** Beyond this, a store fills the block RAM of most FPGAs, and a whole frame makes for slow checks. */
const USUAL_PIXELS = 2 ** 18;

export interface StoredImage {
  readonly size: Size;
  /** Holds every word that is ever in the store. */
  readonly words: Range;
  readonly inputShift: number;
  readonly output: OutputRule;
  readonly results: Stream;
}

/** A read or a write, in raster order from 0. */
export interface StoreAccess {
  readonly when: Signal;
  readonly address: Signal;
}

/** What works on the image in a store. */
export interface InPlaceTransform {
  readonly read: StoreAccess;
  readonly write: StoreAccess & { readonly word: Signal };
  /** High on its last clock, with the last write or after it. */
  readonly finishes: Signal;
  /** For which `isRunning` is high. */
  readonly clocks: number;
}

export function requireStoreFits({ width, height }: Size, advice: string, warn: Warn): void {
  const subject = `The frame store would hold ${width} x ${height} pixels`;
  if (width * height > MOST_PIXELS)
    throw new InputError(`${subject}, but the most is 2^21. ${advice}`, 'size');
  if (width * height > USUAL_PIXELS)
    warn(`${subject}, which few FPGAs can, and its checks take minutes. ${advice}`);
}

/**
 * One RAM that takes an image, has it transformed in place, and gives it out as the next comes in.
 * `word` is what was read on the clock before. The last pixel is written on the first clock of `isRunning`.
 */
export function frameStore(
  scope: Scope,
  input: Stage,
  { size, words, inputShift, output, results }: StoredImage,
  transform: (isRunning: Signal, word: Signal) => InPlaceTransform,
): Datapath {
  const length = size.width * size.height;
  const control = scope.section('Loading and unloading', { role: 'control' });
  const isRunning = control.declareRegister('transforming', unsigned(1), { reset: 0n });
  const frame = frameInput(scope, input, size, { blocked: isRunning });
  const memory = scope.section('Frame store', { role: 'interface' });
  const store = memory.ram('store', length, words);
  const word = memory.declareRegister('stored', words);
  const { read, write, finishes, clocks } = transform(isRunning, word);
  isRunning.drive(or(frame.ends, and(isRunning, not(finishes))));

  const unloading = control.declareRegister('unloading', unsigned(1), { reset: 0n });
  const moving = control.when('unload_moves', unloading).prefixed('unload');
  const leaving = counter(moving, 'address', length);
  const { x, y } = rasterCounter(moving, size);
  unloading.drive(or(finishes, and(unloading, not(leaving.isLast))));
  const arriving = counter(control.when('load_moves', frame.valid), 'load_address', length);

  const place = ({ when, address }: StoreAccess, otherwise: Signal): Signal =>
    narrow(mux(when, address, otherwise), otherwise.range);
  word.drive(store.read(memory.wire('read_place', place(read, leaving.index))));
  store.write(
    memory.wire('write_place', place(write, arriving.index)),
    memory.wire(
      'write_word',
      narrow(mux(write.when, write.word, shiftLeft(frame.value, inputShift)), words),
    ),
    or(write.when, frame.valid),
  );

  const back = scope.section('Rounding', { role: 'interface' });
  return {
    output: {
      valid: back.register('stored_valid', unloading, { reset: 0n }),
      lanes: [narrow(roundAndLimit(back, word, output), at(results.lanes, 0).range)],
      last: back.register('stored_last', leaving.isLast),
      user:
        results.subbands &&
        back.register('stored_tag', tagAt(x.index, y.index, results.subbands.levels)),
    },
    ready: frame.ready,
    events: frame.events,
    latency: length + clocks + 1,
    frameGapClocks: clocks,
    busyClocks: frame.busyClocks,
    // A frame without tlast is transformed too.
    pauseClocks: clocks,
  };
}
