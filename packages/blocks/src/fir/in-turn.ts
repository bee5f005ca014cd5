import { at, bitLength, bits, constant, shiftRight, subtract, unsigned } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import { addTerm } from '../arithmetic/sums/terms.js';
import { counter } from '../control/counter.js';
import { pace } from '../control/pace.js';
import { bySlot } from '../control/slots.js';
import { delayChain } from '../storage/delays.js';
import type { Polyphase } from './branches.js';
import type { Results } from './commutator.js';
import { ringCursor } from './cursor.js';
import type { RingJob } from './cursor.js';

/** The round that is read, the one that is written, and one for rounds of uneven length. */
const ROUNDS_HELD = 3;
const SPARE_WORDS = 4;

/** Whether the results of the branches, as they are computed, are not yet the outputs in their order. */
export function needsReordering({ isPaired, mostBranches }: Polyphase, channels: number): boolean {
  return isPaired || (channels > 1 && mostBranches > 1);
}

/**
 * Takes all the branches of a sample, then those of the next channel's. Gives an output of every
 * channel, then the next of each, `spacing` clocks apart. Its latency counts from the last branch
 * that the first output needs.
 */
export function inTurn(
  scope: Scope,
  split: Polyphase,
  channels: number,
  results: Omit<Results, 'latency'>,
  spacing: number,
): Results {
  const section = scope
    .section('Output order', {
      role: 'interface',
      note: split.isPaired
        ? 'The ring holds the sum and the difference of each pair of mirrored branches. Half of their sum or difference is an output.'
        : 'The ring holds the branches of each sample side by side, and is read one channel after another.',
    })
    .prefixed('order');
  const placeBits = bitLength(
    BigInt(ROUNDS_HELD * split.mostBranches * channels + SPARE_WORDS - 1),
  );
  const ring = section.ram('ring', 2 ** placeBits, results.value.range);
  ring.write(
    counter(section.when('writes', results.valid), 'tail', 2 ** placeBits).index,
    results.value,
    results.valid,
  );

  const outputs = split.turns.flatMap((turn) =>
    turn.outputs.map((output, index) => ({
      ...output,
      count: turn.outputs.length,
      isLast: index === turn.outputs.length - 1,
    })),
  );
  const stops = outputs.map(({ second, count, isLast }, index): RingJob => ({
    nextChannel: { again: index, stride: count },
    stride:
      (isLast ? count : count * (1 - channels)) -
      second +
      at(outputs, (index + 1) % outputs.length).second,
  }));
  const reads = section.declareWire('reads', unsigned(1));
  const itinerary = {
    stops,
    channels,
    firstPlace: at(outputs, 0).second,
    placeBits,
    mostBehind: 2 ** placeBits,
  };
  const { isDue, stop, place } = ringCursor(section, itinerary, results.valid, reads);
  reads.drive(pace(section, isDue, spacing, constant(0)).taken);
  const validAt = delayChain(section, 'reads', reads, { reset: 0n });

  const wordAt = (name: string, address: Signal): Signal =>
    section.register(
      name,
      ring.read(section.register(`${name}_place`, bits(address, 0, placeBits))),
    );
  const second = wordAt('second', place);
  if (!split.isPaired) return { valid: validAt(2), value: second, latency: 3 };

  const flag = (name: string, values: readonly number[]): Signal =>
    section.named(name, bySlot(section, name, stop, values));
  const first = wordAt(
    'first',
    subtract(
      place,
      flag(
        'is_pair',
        outputs.map((each) => each.second - each.first),
      ),
    ),
  );
  const subtracts = delayChain(
    section,
    'subtracts',
    flag(
      'subtracts',
      outputs.map((each) => Number(each.subtracts)),
    ),
  )(2);
  const twice = section.register(
    'twice',
    addTerm(section, 'twice', first, { signal: second, negate: subtracts }),
  );
  return { valid: validAt(3), value: shiftRight(twice, 1), latency: 4 };
}
