import { at, commonShift, formatOf, total } from '@tapwright/core';
import type { Group } from './types.js';

/** What table costs depend on. */
export interface CostModel {
  readonly lutInputs: number;
  /** Whether tables are folded by offset binary coding. */
  readonly folded: boolean;
  /** Set if tables lie along chains, where all but the first share their adders' LUTs. */
  readonly chain?: { readonly length: number; readonly cellInputs: number };
}

export function slicedWeight(weight: bigint, { low, high }: Group): bigint {
  const upper = weight >> BigInt(low);
  return high === undefined ? upper : BigInt.asUintN(high - low, upper);
}

/** Estimated LUTs for one read of a table of these weights, and for the adder that takes it. */
export function tableCost(
  weights: readonly bigint[],
  { lutInputs, folded, chain }: CostModel,
): number {
  if (weights.length === 0) return 0;
  const shift = BigInt(commonShift(weights));
  const min = total(weights.filter((weight) => weight < 0n)) >> shift;
  const max = total(weights.filter((weight) => weight > 0n)) >> shift;
  const { width } = formatOf(folded ? { min: min - max, max: max - min } : { min, max });
  const addressBits = weights.length - Number(folded);
  // A table of one address bit is only wiring, and one in a chain takes only its adder's LUTs.
  const isFree = addressBits < 2 || (chain !== undefined && addressBits <= lutInputs);
  const lutsPerBit = isFree ? 0 : 2 ** Math.max(0, addressBits - lutInputs);
  return width * (lutsPerBit + 1) + (folded ? addressBits : 0);
}

export function groupCost(weights: readonly bigint[], group: Group, model: CostModel): number {
  const sliced = group.members.map((member) => slicedWeight(at(weights, member), group));
  return tableCost(
    sliced.filter((weight) => weight !== 0n),
    model,
  );
}
