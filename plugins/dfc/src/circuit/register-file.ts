import { bySlot } from '@tapwright/blocks/control';
import { countWrites } from '@tapwright/blocks/lifetimes';
import type { Allocation } from '@tapwright/blocks/lifetimes';
import {
  at,
  bitLength,
  concat,
  constant,
  equal,
  hull,
  narrow,
  or,
  plural,
  times,
} from '@tapwright/core';
import type { Scope, Signal } from '@tapwright/core';
import type { Site, Store } from '../converter.js';
import { RotatingRoutes } from './rotating-routes.js';
import { FixedRoutes, follow, laneName, outputLanes } from './routes.js';
import type { Route } from './routes.js';
import { entriesOf, exitsOf, loadsOf } from './transfers.js';

/** When each register is written, from where, and what each output lane shows. */
interface Control {
  readonly loads: readonly { readonly enabled: Scope; readonly route: Route }[];
  readonly exits: readonly Route[];
}

/** Registers that are written in the same slots are a bank, with one enable. */
function fixedControl({ scope: outer, sequencer }: Site, allocation: Allocation): Control {
  const [loads, exits] = [loadsOf(allocation), exitsOf(allocation)];
  const scope = outer.section('Register control', { role: 'control' });
  const stepping = scope.when('store', sequencer.step(1));
  const routes = new FixedRoutes(scope, sequencer.slot(0));
  const banks = new Map<string, Scope>();
  return {
    loads: loads.map((picks, register) => {
      const writes = picks.map((pick) => Number(pick !== undefined));
      const name = `r${register}_write`;
      const enabled =
        banks.get(writes.join()) ??
        stepping.when(name, bySlot(scope, name, sequencer.slot(1), writes));
      banks.set(writes.join(), enabled);
      return { enabled, route: routes.add(`r${register}_source`, picks) };
    }),
    exits: exits.map((picks, lane) => routes.add(`${laneName('y', lane, exits)}_source`, picks)),
  };
}

/** Each input lane addresses the register that takes its word. No register feeds another. */
function rotatingControl({ scope: outer, sequencer }: Site, allocation: Allocation): Control {
  const { registers, groups } = allocation;
  const [entries, exits] = [entriesOf(allocation), exitsOf(allocation)];
  const routes = new RotatingRoutes(outer, sequencer, groups, 1);
  const targets = entries.map((picks, lane) =>
    routes.add(`${laneName('x', lane, entries)}_target`, picks),
  );

  const scope = outer.section('Write enables', { role: 'control' });
  const stepping = scope.when('store', sequencer.step(1));
  return {
    loads: times(registers, (register) => {
      const feeders = targets.flatMap(({ sources, index }, lane) => {
        const place = sources.indexOf(register);
        return place < 0 ? [] : [{ lane, isAddressed: equal(index, constant(place)) }];
      });
      const hits = feeders.map(({ lane, isAddressed }) =>
        feeders.length > 1 ? scope.wire(`r${register}_takes_x${lane}`, isAddressed) : isAddressed,
      );
      return {
        enabled: stepping.when(`r${register}_write`, or(...hits)),
        route: {
          sources: feeders.map(({ lane }) => registers + lane),
          index: scope.named(`r${register}_source`, indexOfHigh(hits)),
        },
      };
    }),
    exits: exits.map((picks, lane) => routes.add(`${laneName('y', lane, exits)}_source`, picks)),
  };
}

/** Which of some flags is high, if one is. */
function indexOfHigh(flags: readonly Signal[]): Signal {
  if (flags.length === 1) return constant(0);
  const last = BigInt(flags.length - 1);
  const bits = times(bitLength(last), (bit) =>
    or(...flags.filter((_, index) => (index >> bit) & 1)),
  );
  return narrow(concat(bits), { min: 0n, max: last });
}

/** The back end of every allocator: for each register, an enable and a choice among its sources. */
export function registerFile(site: Site, allocation: Allocation): Store {
  const rotates = allocation.groups.some(({ length }) => length > 1);
  const { loads, exits } = (rotates ? rotatingControl : fixedControl)(site, allocation);
  const inputs = site.sequencer.words(1);
  const range = hull(inputs.map((input) => input.range));

  const scope = site.scope.section('Data registers');
  const registers = loads.map(({ enabled }, register) =>
    scope.enabledLike(enabled).declareRegister(`r${register}`, range),
  );
  const sources = [...registers, ...inputs];
  loads.forEach(({ route }, register) => {
    at(registers, register).drive(follow(scope, `r${register}_from`, route, sources));
  });
  return {
    lanes: outputLanes(site.scope, exits, sources),
    stage: 1,
    facts: [
      { label: 'Storage', value: `${plural(registers.length, 'register')}, the fewest possible` },
    ],
    counts: { registers: allocation.registers, memoryWords: 0, adders: 0 },
    writesPerBlock: countWrites(allocation),
  };
}
