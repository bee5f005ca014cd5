import { bySlot } from '@tapwright/blocks/control';
import { AddressableDelays, addressRegister, delayChain } from '@tapwright/blocks/storage';
import { at, constantValue, plural } from '@tapwright/core';
import type { Scope } from '@tapwright/core';
import type { ShiftRegisterMap } from '../allocators/shift-registers.js';
import type { Site, Store } from '../converter.js';
import { FixedRoutes, laneName, outputLanes } from './routes.js';

/** A delay this short, and always read at its end, takes no LUT as plain registers. */
const DEEPEST_PLAIN_DELAY = 2;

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
  const gates = new Map<string, { enabled: Scope; delays: AddressableDelays }>();
  const words = shiftRegisters.map(({ input, depth, shifts, addresses }, index) => {
    const name = laneName('delay', index, shiftRegisters);
    let gate = gates.get(shifts.join());
    if (!gate) {
      const isShifting = bySlot(control, `${name}_shift`, sequencer.slot(1), shifts.map(Number));
      const enabled = storage.enabledLike(stepping.when(`${name}_shift`, isShifting));
      gate = { enabled, delays: new AddressableDelays(enabled, target) };
      gates.set(shifts.join(), gate);
    }
    const word = at(inputs, input);
    const next = bySlot(control, `${name}_tap`, sequencer.slot(0), addresses);
    if (constantValue(next) !== undefined && depth <= DEEPEST_PLAIN_DELAY) {
      return delayChain(gate.enabled, name, word)(depth);
    }
    const tap = addressRegister(control, `${name}_tap`, next, depth - 1, depth, target);
    return storage.wire(`${name}_out`, gate.delays.add(name, depth, word).read(tap));
  });

  const routes = new FixedRoutes(control, sequencer.slot(0));
  const exits = taps.map((slots, lane) =>
    routes.add(
      `${laneName('y', lane, taps)}_source`,
      slots.map((tap) => tap && ('input' in tap ? words.length + tap.input : tap.shiftRegister)),
    ),
  );
  const depths = shiftRegisters.map(({ depth }) => depth).sort((a, b) => a - b);
  const [least = 0, most = 0] = [depths[0], depths.at(-1)];
  const stages = `${least < most ? `${least} to ` : ''}${plural(most, 'stage')}`;
  return {
    facts: [{ label: 'Storage', value: `${plural(depths.length, 'shift register')} of ${stages}` }],
    lanes: outputLanes(outer, exits, [...words, ...inputs]),
    stage: 1,
    counts: { adders: 0 },
  };
}
