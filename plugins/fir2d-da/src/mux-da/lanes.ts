import {
  Adders,
  lsbFirst,
  resolveTerm,
  staged,
  sumTree,
  timedTerm,
} from '@tapwright/blocks/arithmetic';
import type { TimedTerm } from '@tapwright/blocks/arithmetic';
import { multiplexer } from '@tapwright/blocks/control';
import type { Sequencer } from '@tapwright/blocks/control';
import { at, constantValue, isRegistered, times } from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Operands } from '../filter-core.js';
import { PATCH_STAGE } from '../patch.js';
import { addressesOf } from './addresses.js';
import { Banks } from './banks.js';
import type { Group, Plan } from './plan.js';

export function bankStage({ bankRegisters }: Plan): number {
  return PATCH_STAGE + Number(bankRegisters);
}

function present<Item>(items: readonly (Item | undefined)[]): Item[] {
  return items.filter((item) => item !== undefined);
}

/** Builds each lane from its multiplexers to its result. Parts that would only add zero are left out. */
export class Lanes {
  readonly banks: Banks;
  readonly built = { multiplexers: 0, wires: 0, accumulators: 0 };
  readonly #plan: Plan;
  readonly #steps?: Sequencer;
  readonly #addresses: ReadonlyMap<Group, readonly Signal[]>;
  readonly #sections: Readonly<Record<'picks' | 'joins' | 'accumulators' | 'rows', Scope>>;
  readonly #adders: Readonly<Record<'joins' | 'segments' | 'rows', Adders>>;

  constructor(scope: Scope, operands: Operands, plan: Plan) {
    this.#plan = plan;
    this.#steps = operands.blocks.steps;
    this.#addresses = addressesOf(scope, operands, plan);
    this.banks = new Banks(scope, operands.patch, plan);
    const picks = scope.section('Multiplexers', {
      note: 'laneN_pickP_G is the sum that group G of row P addresses.',
    });
    const joins = scope.section('Joining adders');
    const accumulators = scope.section('Accumulators');
    const segments = scope.section('Segment trees');
    const rows = scope.section('Row combiner');
    this.#sections = { picks, joins, accumulators, rows };
    const addersIn = (section: Scope): Adders => new Adders(section, plan.pipeline, plan.add);
    this.#adders = { joins: addersIn(joins), segments: addersIn(segments), rows: addersIn(rows) };
  }

  result(lane: number): TimedTerm {
    const { units } = this.#plan;
    const rows = units.map((segments, row) => {
      const name = units.length > 1 ? `lane${lane}_row${row}` : `lane${lane}`;
      const totals = segments.map((groups, segment) =>
        this.#unit(segments.length > 1 ? `${name}_segment${segment}` : name, lane, groups),
      );
      return this.#tree('segments', `${name}_sum`, totals);
    });
    const total = this.#tree('rows', `lane${lane}_sum`, rows) as TimedTerm;
    return timedTerm(resolveTerm(this.#sections.rows, `lane${lane}`, total), {
      stage: total.stage,
    });
  }

  /** A partial-product unit: the sum of some groups' taps times their pixels. */
  #unit(name: string, lane: number, groups: readonly Group[]): TimedTerm | undefined {
    const { planes, isSigned } = this.#plan;
    const picks = times(planes, (plane) => groups.map((group) => this.#pick(lane, group, plane)));
    // The top plane is summed by itself, as it is subtracted when it holds the signs.
    const topName = `${name}_${planes > 1 ? 'top_plane' : 'joined'}`;
    const top = this.#tree('joins', topName, isSigned ? picks.splice(-1).flat() : []);
    const sign = top && { ...top, negate: this.#steps?.last(top.stage) ?? true };
    const joined = this.#tree('joins', `${name}_joined`, [...picks.flat(), sign]);
    return joined && this.#steps ? this.#accumulate(name, joined, this.#steps) : joined;
  }

  /** The planes of all the steps, from the lowest up. The total is whole on the last step. */
  #accumulate(name: string, joined: TimedTerm, steps: Sequencer): TimedTerm {
    const { planes, clocks, pipeline, units, add } = this.#plan;
    const { joins, accumulators } = this.#sections;
    const addend = isRegistered(joined.signal)
      ? joined
      : staged(joins, `${name}_addend`, joined, pipeline);
    const { signal } = lsbFirst(accumulators, {
      name: `${name}_acc`,
      addend,
      adder: add,
      planes,
      clocks,
      offset: 0n,
      restart: steps.restart(addend.stage),
      subtractsLast: true,
    });
    this.built.accumulators++;
    const total = timedTerm(signal, { stage: addend.stage, depth: addend.depth + 1 });
    return units.flat().length > 1
      ? staged(accumulators, `${name}_product`, total, pipeline)
      : total;
  }

  /** The word of a group's bank that the coefficient bits of one plane address. */
  #pick(lane: number, group: Group, plane: number): TimedTerm | undefined {
    const address = at(this.#addresses.get(group) ?? [], plane);
    const fixed = constantValue(address);
    if (fixed === 0n) return undefined;
    const bank = this.banks.for(lane, group);
    const timing = { shift: plane, stage: bankStage(this.#plan) };
    if (fixed !== undefined) {
      this.built.wires++;
      return timedTerm(bank(Number(fixed)), timing);
    }
    this.built.multiplexers++;
    const { picks } = this.#sections;
    const name = `lane${lane}_pick${group.row}_${group.index}${this.#plan.planes > 1 ? `_bit${plane}` : ''}`;
    const words = times(2 ** group.columns.length, bank);
    return timedTerm(picks.wire(name, multiplexer(picks, name, address, words)), timing);
  }

  #tree(
    place: 'joins' | 'segments' | 'rows',
    name: string,
    terms: readonly (TimedTerm | undefined)[],
  ): TimedTerm | undefined {
    const given = present(terms);
    return given.length > 0
      ? sumTree(this.#adders[place], name, given, { positive: true })
      : undefined;
  }
}
