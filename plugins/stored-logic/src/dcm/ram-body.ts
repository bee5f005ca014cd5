import { timedTerm } from '@tapwright/blocks/arithmetic';
import { isSlot } from '@tapwright/blocks/control';
import { and, bits, concat, constant, constantValue, mux, not } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Body } from './bodies.js';
import type { Loader } from './loader.js';

function addressOf(parts: readonly Signal[]): Signal {
  return concat(parts.filter((part) => constantValue(part) === undefined));
}

/**
 * One RAM, which a loader fills. With `half`, the filter reads that half while the other is written.
 * Without it, the loader takes over the address, and the filter must wait.
 */
export function ramBody(
  scope: Scope,
  loader: Loader,
  coefficientStep: Signal,
  half?: Signal,
): Body {
  const { place, word, writes, isBusy } = loader;
  const enables = new Map<string, Signal>();
  const spareHalf = half ? scope.wire('spare_half', not(half)) : constant(0);
  return {
    module({ name, group, slice, digits, isOffset }) {
      const fixedOffset = constantValue(isOffset);
      const kind = `group${group}_slice${slice}${fixedOffset === 0n ? '' : '_top'}`;
      const isAddressed = and(
        isSlot(place.group, group),
        isSlot(place.slice, slice),
        fixedOffset === undefined ? constant(1) : isSlot(place.isOffset, Number(fixedOffset)),
      );
      const enable = enables.get(kind) ?? scope.named(`${kind}_writes`, and(writes, isAddressed));
      enables.set(kind, enable);

      const live = concat(digits);
      const reading = addressOf([live, isOffset, coefficientStep, half ?? constant(0)]);
      const writing = addressOf([
        bits(place.digits, 0, live.width),
        fixedOffset === undefined ? place.isOffset : isOffset,
        place.coefficientStep,
        spareHalf,
      ]);
      const ram = scope.ram(`${name}_ram`, 2 ** reading.width, word.range);
      const shared = half
        ? undefined
        : scope.wire(`${name}_address`, mux(isBusy, writing, reading));
      ram.write(shared ?? writing, word, enable);
      return timedTerm(ram.read(shared ?? reading));
    },
  };
}
