import { repeated, timedTerm } from '@tapwright/blocks/arithmetic';
import type { Accumulation, TimedTerm } from '@tapwright/blocks/arithmetic';
import { collectDigits } from '@tapwright/blocks/storage';
import {
  bits,
  concat,
  constant,
  mux,
  narrow,
  shiftRight,
  signedWidth,
  sum,
  times,
  unsigned,
  xor,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';

/**
 * An LSB-first accumulator whose carries cross no `chunk` of bits within a clock. Because of the shift, a
 * chunk's saved carry comes back into the same chunk. One ordinary addition ends each sample.
 */
export function carrySave(scope: Scope, job: Accumulation, chunk: number): TimedTerm {
  const { addend, planes, clocks, offset, restart } = job;
  const { min, max } = addend.signal.range;
  const chunkCount = Math.ceil(signedWidth([min, max]) / chunk);
  const width = chunkCount * chunk;

  // The addend is only inverted here. The ones that complete each negation join the last addition.
  const negate =
    typeof addend.negate === 'boolean' ? constant(Number(addend.negate)) : addend.negate;
  const inverted = xor(bits(addend.signal, 0, width), repeated(negate, width));
  // A bias of half the range makes it unsigned, so that no sign runs along the chunks.
  const bias = 1n << BigInt(width - 1);
  const biased = scope.wire('acc_addend', xor(inverted, constant(bias)));

  const saved = scope.declareRegister('acc', unsigned(width));
  const carryRange = { min: 0n, max: chunk > planes ? 2n : 1n };
  const chunks = times(chunkCount, (index) => {
    const carry = scope.declareRegister(`acc_carry${index}`, carryRange);
    const part = (word: Signal): Signal => bits(word, index * chunk, chunk);
    const total = scope.wire(
      `acc_chunk${index}`,
      chunk > planes
        ? sum([part(saved), part(biased), { signal: carry, shift: chunk - planes }])
        : sum([part(saved), part(biased)], carry),
    );
    const carryOut = narrow(shiftRight(total, chunk), carryRange);
    carry.drive(mux(restart, constant(0), carryOut));
    return { sumBits: bits(total, 0, chunk), carryOut };
  });
  const sums = scope.wire('acc_sum', concat(chunks.map(({ sumBits }) => sumBits)));
  saved.drive(mux(restart, constant(0), shiftRight(sums, planes)));

  const finished = collectDigits(scope, 'acc_low', bits(sums, 0, planes), clocks - 1);
  const negations = collectDigits(scope, 'acc_negations', bits(negate, 0, planes), clocks - 1);
  const carries = chunks.map(({ carryOut }, index) =>
    index < chunkCount - 1 ? bits(carryOut, 0, chunk) : carryOut,
  );
  const sumWord = scope.register('merge_sums', concat([finished, sums]));
  const carryWord = scope.register(
    'merge_carries',
    concat([negations, bits(negate, 0, chunk), ...carries]),
  );
  const biases = times(clocks, (step) => bias << BigInt(step * planes));
  const correction = biases.reduce((rest, each) => rest - each, offset);
  return timedTerm(sum([sumWord, carryWord, constant(correction)]), { stage: 1 });
}
