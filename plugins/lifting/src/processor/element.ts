import { bySlot, multiplexer, nestedLoops } from '@tapwright/blocks/control';
import { and, at, mux, narrow, or, times } from '@tapwright/core';
import type { Declared, Scope, Signal } from '@tapwright/core';
import type { Block } from '../lift-core.js';
import type { Element } from './binding.js';
import { nameOf } from './program.js';
import type { Operand } from './program.js';
import type { UnitBuilder } from './units.js';

/**
 * One element of the chain. It loads a block, runs a period, and on the last clock of that shifts its
 * delays and hands the block on. The last results go straight into the next registers.
 */
export function buildElement(
  outer: Scope,
  name: string,
  { chains, units }: Element,
  input: Block,
  buildUnit: UnitBuilder,
): Block & { readonly ready: Signal } {
  const scope = outer.within(name);
  const period = at(units, 0).length;
  const control = scope.section('Sequencer and instruction ROMs', { role: 'control' });
  const { ready, taken, active, index, ends } = nestedLoops(control, input.valid, { slot: period });
  const bank = scope.section('Register bank', {
    note: 'cN_K holds channel N as it was K blocks ago.',
  });

  const writerIn = (operand: Operand, slot: number): number | undefined => {
    const unit = units.findIndex(
      (program) => program[slot] && nameOf(program[slot].target) === nameOf(operand),
    );
    return unit < 0 ? undefined : unit;
  };
  const earlyWriters = (operand: Operand): (number | undefined)[] =>
    times(period, (slot) => (slot < period - 1 ? writerIn(operand, slot) : undefined));

  const registers = chains.map(({ youngest, oldest, range }, channel) =>
    times(oldest - youngest + 1, (place) => {
      const operand = { channel, age: youngest + place };
      const label = nameOf(operand);
      const isWritten = bySlot(
        control,
        `${name}_${label}_written`,
        index.slot,
        earlyWriters(operand).map((unit) => Number(unit !== undefined)),
      );
      const loads = or(place === 0 ? taken : ends.slot, and(active, isWritten));
      return bank
        .enabledLike(control.when(`${label}_loads`, loads))
        .declareRegister(label, range, place === 0 ? {} : { reset: 0n });
    }),
  );
  const register = ({ channel, age }: Operand): Declared =>
    at(at(registers, channel), age - at(chains, channel).youngest);

  const results = units.map((unit, number) => {
    const label = units.length > 1 ? `pu${number}` : 'pu';
    const datapath = scope
      .section(`Processing unit${units.length > 1 ? ` ${number}` : ''}`)
      .prefixed(label);
    return buildUnit(unit, {
      datapath,
      control: control.prefixed(label),
      name: `${name}_${label}`,
      slot: index.slot,
      register,
    });
  });

  const atEndOfPeriod = (operand: Operand): Signal => {
    const unit = writerIn(operand, period - 1);
    return unit === undefined
      ? register(operand)
      : narrow(at(results, unit), register(operand).range);
  };
  chains.forEach(({ youngest, oldest, range }, channel) => {
    for (let age = youngest; age <= oldest; age++) {
      const operand = { channel, age };
      const [moves, moved] =
        age === youngest
          ? [taken, narrow(at(input.lanes, channel), range)]
          : [ends.slot, atEndOfPeriod({ channel, age: age - 1 })];
      const writers = earlyWriters(operand);
      const choices = [...new Set(writers)].filter((unit) => unit !== undefined);
      const label = `${nameOf(operand)}_result`;
      const selector = bySlot(
        control,
        `${name}_${label}`,
        index.slot,
        writers.map((unit) => (unit === undefined ? unit : choices.indexOf(unit))),
      );
      const written = (): Signal =>
        multiplexer(
          bank,
          label,
          control.named(`${label}_select`, selector),
          choices.map((unit) => narrow(at(results, unit), range)),
        );
      register(operand).drive(choices.length > 0 ? mux(moves, moved, written()) : moved);
    }
  });
  return {
    ready,
    valid: ends.slot,
    lanes: chains.map(({ handed }, channel) => atEndOfPeriod({ channel, age: handed })),
  };
}
