import { AddressableDelays, addressRegister, bySlot } from '@tapwright/blocks';
import { at } from '@tapwright/core';
import type { ShiftRegisterMap } from '../allocators/shift-registers.js';
import type { Site, Store } from '../converter.js';
import { FixedRoutes, laneName, outputLanes } from './routes.js';

/** Addressable shift registers, each with a table of addresses and, if gated, of enables. */
export function shiftRegisterBank(
  { scope: outer, sequencer, target }: Site,
  { shiftRegisters, taps }: ShiftRegisterMap,
): Store {
  const control = outer.section('Addresses and enables', { role: 'control' });
  const stepping = control.when('shift', sequencer.step(1));
  const storage = outer.section('Shift registers');
  const inputs = sequencer.words(1);

  /** Those that shift in the same slots share their enable. */
  const gates = new Map<string, { enabled: typeof storage; delays: AddressableDelays }>();
  const words = shiftRegisters.map(({ input, depth, shifts, addresses }, index) => {
    const name = laneName('srl', index, shiftRegisters);
    let gate = gates.get(shifts.join());
    if (!gate) {
      const isShifting = bySlot(control, `${name}_shift`, sequencer.slot(1), shifts.map(Number));
      const enabled = storage.enabledLike(stepping.when(`${name}_shift`, isShifting));
      gate = { enabled, delays: new AddressableDelays(enabled, target) };
      gates.set(shifts.join(), gate);
    }
    const word = at(inputs, input);
    if (depth === 1) return gate.enabled.register(name, word);
    const next = bySlot(control, `${name}_tap`, sequencer.slot(0), addresses);
    const tap = addressRegister(control, `${name}_tap`, next, depth - 1, depth, target);
    return storage.wire(`${name}_word`, gate.delays.add(name, depth, word).read(tap));
  });

  const routes = new FixedRoutes(control, sequencer.slot(0));
  const exits = taps.map((slots, lane) =>
    routes.add(
      `${laneName('y', lane, taps)}_source`,
      slots.map((tap) => tap && ('input' in tap ? words.length + tap.input : tap.shiftRegister)),
    ),
  );
  return {
    lanes: outputLanes(outer, exits, [...words, ...inputs]),
    stage: 1,
    counts: { registers: shiftRegisters.filter(({ depth }) => depth === 1).length, adders: 0 },
  };
}
