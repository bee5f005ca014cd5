import type { Allocation } from '@tapwright/blocks/lifetimes';
import { at } from '@tapwright/core';
import type { Signal } from '@tapwright/core';
import type { Site, Store } from '../converter.js';
import { RotatingRoutes } from './rotating-routes.js';
import { entriesOf } from './transfers.js';

/** A RAM in which each new word takes the place of the one that leaves. */
export function exchangeRam(
  { scope: outer, sequencer }: Site,
  depth: number,
  address: Signal,
  stage: number,
): Store {
  const word = at(sequencer.words(stage), 0);
  const scope = outer.section('Data memory', {
    note: 'One port, which reads the old word as it writes the new one.',
  });
  const storing = scope.when('store', sequencer.step(stage));
  // A RAM has at least two words.
  const words = Math.max(2, depth);
  const ram = storing.ram('ram', words, word.range);
  ram.write(address, word);
  return {
    lanes: [scope.wire('old_word', ram.read(address))],
    stage,
    counts: { registers: 0, memoryWords: words },
    facts: [{ label: 'Storage', value: `a single-port RAM of ${words} words` }],
  };
}

/** A static allocation of one lane in which every word is stored, with RAM words for registers. */
export function staticRam(site: Site, allocation: Allocation): Store {
  const { registers, groups, schedule } = allocation;
  const stage = 3;
  const routes = new RotatingRoutes(site.scope, site.sequencer, groups, stage);
  const { index } = routes.add('address', at(entriesOf(allocation), 0));
  return { ...exchangeRam(site, registers, index, stage), writesPerBlock: schedule.period };
}
