import { PipelineStage } from '@tapwright/blocks/pipeline';
import type { Carried } from '@tapwright/blocks/pipeline';
import { constant, equal } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { LevelScan } from './plan.js';
import type { Border } from './processors.js';
import type { Scan } from './scan.js';

/** An axis of the scan, on which `count` numbers the pairs in steps of `stride`. */
interface Axis {
  readonly count: Signal;
  readonly stride: number;
  readonly lengthOf: (level: LevelScan) => number;
}

/** No count has this value. */
const NEVER = -1;

/** The borders of the pair that is `behind` the count, as flags that follow the pipeline. */
export function borderFlags(
  scope: Scope,
  { ofLevel }: Scan,
  { count, stride, lengthOf }: Axis,
): (behind: number) => Border {
  const known = new Map<number, Border>();
  const flag = (name: string, when: (level: LevelScan) => number): Carried => {
    const wanted = ofLevel((level) =>
      when(level) >= 0 && when(level) % stride === 0 ? when(level) : NEVER,
    );
    const isNever = wanted.range.max === BigInt(NEVER);
    return new PipelineStage(scope).wire(name, isNever ? constant(0) : equal(count, wanted));
  };
  return (behind) => {
    const name = behind < 0 ? `ahead${-behind}` : `behind${behind}`;
    const lastPair = (parity: number) => (level: LevelScan) =>
      lengthOf(level) % 2 === parity ? Math.ceil(lengthOf(level) / 2) - 1 + behind : NEVER;
    const border = known.get(behind) ?? {
      isFirst: flag(`${name}_first`, () => behind),
      lacksOdd: flag(`${name}_lacks_odd`, lastPair(1)),
      lacksNext: flag(`${name}_lacks_next`, lastPair(0)),
    };
    known.set(behind, border);
    return border;
  };
}
