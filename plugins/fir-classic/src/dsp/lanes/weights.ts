import { isSlot } from '@tapwright/blocks/control';
import { countPages } from '@tapwright/blocks/fir';
import type { Branch, FilterShape, Operand, TapWrite } from '@tapwright/blocks/fir';
import { and, at, constant, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';

/** The weight of an operand, for as long as the job's page is valid. */
export type WeightOf = (branch: Branch, operand: Operand) => Signal;

/** Constants, or a word for each page. All the lanes that need a tap share its storage. */
export function laneWeights(
  outer: Scope,
  shape: FilterShape,
  page: Signal,
  write?: TapWrite,
): WeightOf {
  const pages = countPages(shape);
  if (pages === 1) return (_, { weight }) => constant(weight);
  const scope = outer.section('Taps');
  const stored = new Map<bigint, Signal>();
  const store = (branch: Branch, { first }: Operand): Signal => {
    const name = `tap${write ? at(branch.taps ?? [], first) : stored.size}`;
    if (!write) {
      const words = times(pages, (set) => branch.sets[set]?.[first] ?? 0n);
      return scope.wire(name, scope.table(`${name}_by_set`, words).read(page));
    }
    const ram = scope.ram(`${name}_pages`, pages, write.word.range);
    const isMine = isSlot(write.tap, at(branch.taps ?? [], first));
    ram.write(write.page, write.word, and(write.valid, isMine));
    return scope.wire(name, ram.read(page));
  };
  return (branch, operand) => {
    const weight = stored.get(operand.weight) ?? store(branch, operand);
    stored.set(operand.weight, weight);
    return weight;
  };
}
