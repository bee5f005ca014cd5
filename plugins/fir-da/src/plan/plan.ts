import type { Branch, Operand } from '@tapwright/blocks/fir';
import { InputError, sumOf, symmetryOf } from '@tapwright/core';
import type { Format, Request } from '@tapwright/core';
import { canShareLuts } from '../options.js';
import type { DaOptions } from '../options.js';
import { tableCost } from './cost.js';
import type { CostModel } from './cost.js';
import { planPagedRow } from './paged-row.js';
import { planRow } from './row.js';
import type { Leaf, Paging, Plan, RowPlan } from './types.js';

type Choices = Pick<Request<unknown, DaOptions>, 'options' | 'target' | 'clocksPerSample'>;

/** The words of all different tables together, which bounds memory and the size of the HDL. */
const MOST_DISTINCT_WORDS = 2 ** 20;

/** Decides how to compute a matrix of inner products. A filter has a row for each branch. */
export function planDa(
  branches: readonly Branch[],
  input: Format,
  choices: Choices,
  paging?: Paging,
): Plan {
  const { options, target, clocksPerSample = 1 } = choices;
  const isChained = options.tree === 'systolic' && canShareLuts(options, target);
  const model = {
    lutInputs: target.lutInputs,
    folded: options.coding === 'obc',
    chain: isChained
      ? { length: options.chain, cellInputs: target.subtractorTableInputs }
      : undefined,
  };
  const plans = symmetriesToTry(
    branches.map(({ pattern }) => pattern),
    choices,
  ).map((symmetry): Plan => {
    const context = { input, options, model };
    const rows = branches.map((branch) =>
      paging
        ? planPagedRow(branch, symmetry, context, paging, target)
        : planRow(branch.pattern, symmetry, context),
    );
    const bits = Math.max(...rows.map(({ format }) => format.width));
    const planes = Math.ceil(bits / clocksPerSample);
    const plan = {
      rows,
      operands: distinctOperands(rows),
      input,
      planes,
      clocks: Math.ceil(bits / planes),
      paging,
    };
    return { ...plan, cost: planCost(plan, model) };
  });
  const plan = plans.reduce((best, other) => (other.cost < best.cost ? other : best));
  requireBuildable(plan, options);
  return plan;
}

function symmetriesToTry(
  matrix: readonly (readonly bigint[])[],
  { options, clocksPerSample = 1 }: Choices,
): RowPlan['symmetry'][] {
  const { symmetry, order, groups } = options;
  const hasSymmetry = matrix.some((row) => symmetryOf(row) !== 'none');
  if (symmetry === 'none') return ['none'];
  if (symmetry !== 'auto') {
    if (hasSymmetry) return [symmetry];
    throw new InputError(
      `--symmetry is ${symmetry}, but the quantised coefficients do not mirror about their ` +
        'centre. Use --symmetry auto.',
      'symmetry',
    );
  }
  if (!hasSymmetry || (order === 'msb' && clocksPerSample > 1)) return ['none'];
  // A list of groups must know what it numbers, and one huge table may fit only when halved.
  const isConstrained = groups !== 'search' || options.groupCount !== undefined;
  // The extra bit plane can cost a serial core more than the pre-adders save.
  return isConstrained || clocksPerSample === 1 ? ['preadd'] : ['none', 'preadd'];
}

function distinctOperands(rows: readonly RowPlan[]): Operand[] {
  const all = leavesOf(rows).flatMap(({ ports }) => ports.flatMap(({ operands }) => operands));
  const byName = new Map(all.map((operand) => [operand.name, operand]));
  return [...byName.values()].sort((a, b) => a.first - b.first);
}

export function leavesOf(rows: readonly RowPlan[]): Leaf[] {
  return rows.flatMap(({ leaves }) => leaves);
}

export function preadderCount({ operands }: Pick<Plan, 'operands'>): number {
  return operands.filter(({ second }) => second !== undefined).length;
}

/** Estimated LUTs for tables, their adders, pre-adders and the serial delay line. */
function planCost(plan: Omit<Plan, 'cost'>, model: CostModel): number {
  const perPlane = sumOf(
    leavesOf(plan.rows),
    ({ weights, ports }) => ports.length * tableCost(weights, model),
  );
  const preadders = preadderCount(plan);
  const inputs = plan.operands.length + preadders;
  return plan.planes * (perPlane + inputs) + preadders * (plan.planes + 1);
}

function requireBuildable(plan: Plan, options: DaOptions): void {
  const { order, accumulator, carryBits, tree, pipeline, table, coding, preaddGrowth } = options;
  const hasPreadders = preadderCount(plan) > 0;
  const refuse = (parameter: keyof DaOptions, message: string): never => {
    throw new InputError(message, parameter);
  };
  if (tree === 'systolic' && pipeline === 'none') {
    refuse('pipeline', '--pipeline is none, but systolic cells are registers. Use --tree binary.');
  }
  if (hasPreadders && !preaddGrowth && plan.input.width < 2) {
    refuse('preaddGrowth', 'One-bit inputs have no half scale. Use --preadd-growth.');
  }
  const words = sumOf(
    leavesOf(plan.rows),
    ({ weights }) => (plan.paging?.pages ?? 1) * 2 ** (weights.length - Number(coding === 'obc')),
  );
  if (table === 'rom' && words > MOST_DISTINCT_WORDS) {
    refuse(
      'groupSize',
      `The tables have ${words} words in all, but the most is ${MOST_DISTINCT_WORDS}. ` +
        'Lower --group-size.',
    );
  }
  if (plan.clocks === 1) return;
  if (order === 'msb' && hasPreadders) {
    refuse(
      'order',
      '--order is msb, but serial pre-adders carry upwards. Use --order lsb or --symmetry none.',
    );
  }
  if (accumulator === 'carry-save' && order === 'msb') {
    refuse('order', '--order is msb, but a carry-save accumulator shifts right. Use --order lsb.');
  }
  if (accumulator === 'carry-save' && carryBits < plan.planes) {
    refuse(
      'carryBits',
      `--carry-bits is ${carryBits}, but a carry must cross the ${plan.planes} bit planes of one clock. ` +
        `Raise it to ${plan.planes}, or raise --clocks-per-sample.`,
    );
  }
}
