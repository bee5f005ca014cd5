import { CircuitError } from '@tapwright/core';
import type { RegisterOptions, Scope, Signal } from '@tapwright/core';
import { delayChain } from '../storage/delays.js';

/** A stage, or its number. */
export type StageLike = PipelineStage | number;

/** A value that is made in one stage. Reading it in a later one adds the registers between. */
export type Carried<Value = Signal> = (reader: StageLike) => Value;

const CLEARED: RegisterOptions = { reset: 0n };

/**
 * One clock of a pipeline that moves on every enabled clock of its scope. Values belong to the stage
 * that makes them, and are read by stage, so that nobody counts the registers between the two.
 */
export class PipelineStage {
  /** Where the registers that carry its values go. */
  readonly scope: Scope;
  /** The clocks since stage 0. */
  readonly index: number;

  constructor(scope: Scope, index = 0) {
    this.scope = scope;
    this.index = index;
  }

  get next(): PipelineStage {
    return this.after(1);
  }

  after(clocks: number): PipelineStage {
    return new PipelineStage(this.scope, this.index + clocks);
  }

  /** The same stage, with its registers in another section. */
  in(scope: Scope): PipelineStage {
    return new PipelineStage(scope, this.index);
  }

  /** A value of this stage. Its registers are `name_d1` onwards, and all its readers share them. */
  carry(name: string, value: Signal, options?: RegisterOptions): Carried {
    const delayed = delayChain(this.scope, name, value, options);
    return (reader) => {
      const index = typeof reader === 'number' ? reader : reader.index;
      if (index >= this.index) return delayed(index - this.index);
      throw new CircuitError(`${name} is made in stage ${this.index}, but read in stage ${index}.`);
    };
  }

  /** The same for a flag that must be low after reset, such as a valid bit or a write enable. */
  flag(name: string, value: Signal): Carried {
    return this.carry(name, value, CLEARED);
  }

  /** The same for logic: it becomes a wire of that name, unless it has a name already. */
  wire(name: string, value: Signal, options?: RegisterOptions): Carried {
    return this.carry(name, this.scope.named(name, value), options);
  }

  /** Puts logic into a register of that name, and so makes it a value of the next stage. */
  register(name: string, value: Signal, options?: RegisterOptions): Carried {
    return this.next.carry(name, this.scope.register(name, value, options), options);
  }

  /** Values that travel together, named after their keys. The one called `valid` is a flag. */
  bundle<Key extends string>(values: Readonly<Record<Key, Signal>>): Carried<Record<Key, Signal>> {
    const members = Object.entries<Signal>(values).map(([key, value]) => {
      const name = key.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
      return [key, this.carry(name, value, key === 'valid' ? CLEARED : undefined)] as const;
    });
    return (reader) =>
      Object.fromEntries(members.map(([key, member]) => [key, member(reader)])) as Record<
        Key,
        Signal
      >;
  }
}
