import { multiplexer } from '@tapwright/blocks/control';
import {
  at,
  bit,
  concat,
  constant,
  constantValue,
  narrow,
  times,
  unsigned,
  wrap,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Operands } from '../filter-core.js';
import type { Group, Plan } from './plan.js';

/** The bits of some coefficients at one weight. Above their top bits, that is their signs. */
function bitPlane(coefficients: readonly Signal[], weight: number): Signal {
  const plane = coefficients.map((coefficient) => bit(coefficient, weight));
  const values = plane.map(constantValue);
  if (values.includes(undefined)) return concat(plane);
  return constant(values.reduceRight<bigint>((high, value = 0n) => 2n * high + value, 0n));
}

/**
 * For each group, the address of each plane that is worked on at once. Step by step they move from
 * the lowest bits to the highest. One that never changes is a constant. All the lanes share them.
 */
export function addressesOf(
  outer: Scope,
  { blocks, matrix }: Operands,
  plan: Plan,
): Map<Group, Signal[]> {
  const { clocks, planes } = plan;
  const scope = outer.section('Addresses', {
    note: 'Bit K of an address is from the coefficient of the K-th tap in its group.',
  });
  const steps = { min: 0n, max: BigInt(clocks - 1) };
  const step = blocks.steps && scope.register('patch_step', narrow(blocks.steps.step, steps));

  const addressOf = ({ row, index, columns }: Group, plane: number): Signal => {
    const name = `address${row}_${index}${planes > 1 ? `_bit${plane}` : ''}`;
    const coefficients = columns.map((column) => at(at(matrix, row), column));
    const choices = times(clocks, (each) => bitPlane(coefficients, each * planes + plane));
    const first = at(choices, 0);
    const values = new Set(choices.map(constantValue));
    if (!step || (values.size === 1 && !values.has(undefined))) return scope.named(name, first);
    const address = wrap(multiplexer(scope, name, step, choices), unsigned(columns.length));
    return plan.bankRegisters ? scope.register(name, address) : scope.wire(name, address);
  };
  return new Map(
    plan.units.flat(2).map((group) => [group, times(planes, (plane) => addressOf(group, plane))]),
  );
}
