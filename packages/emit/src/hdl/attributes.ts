import { operandsOf, storageOperands } from '@tapwright/core';
import type { Circuit, Core, Memory } from '@tapwright/core';
import { portAttributes } from '../packaging/bus-interfaces.js';
import type { Attribute, PortAttributes } from '../ports.js';

/** An MLAB has this many words. Yosys puts a RAM of fewer bits than this into MLABs, however it is read. */
const MLAB = { words: 32, leastBlockBits: 512 } as const;

/** The RAMs with a read that does not go straight into a register, which no block RAM can serve. */
function readWithinAClock({ nodes, memories }: Circuit): Set<Memory> {
  const intoLogic = [
    ...nodes.flatMap(({ operation }) => (operation.op === 'register' ? [] : operandsOf(operation))),
    ...memories.flatMap(({ storage }) => storageOperands(storage)),
  ];
  return new Set(
    intoLogic.flatMap(({ operation }) => (operation.op === 'read' ? [operation.memory] : [])),
  );
}

/** Quartus infers an MLAB only where it is asked to. */
function mlabAttributes({ circuit, target }: Core): [string, Attribute[]][] {
  if (target.name !== 'intel-alm') return [];
  const unregistered = readWithinAClock(circuit);
  return circuit.memories
    .filter(({ storage }) => storage.kind === 'ram')
    .filter(
      (ram) =>
        unregistered.has(ram) ||
        ram.depth <= MLAB.words ||
        ram.depth * ram.width < MLAB.leastBlockBits,
    )
    .map(({ name }) => [name, [['ramstyle', 'MLAB']]]);
}

export function hdlAttributes(core: Core): PortAttributes {
  return new Map([...portAttributes(core), ...mlabAttributes(core)]);
}
