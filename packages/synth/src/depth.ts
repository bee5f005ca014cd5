import type { LogicDepth } from '@tapwright/core';
import type { Family } from './families.js';
import type { Cell, Module, NetBit } from './yosys-json.js';

const START: LogicDepth = { luts: 0, carries: 0 };
/** How a carry cell compares with a LUT and its routing, when the longest path is picked. */
const CARRY_WEIGHT = 0.1;

/** Cells that store, but are read through address pins without a clock. */
const LUT_MEMORY = /SRL|RAM|DPR|MLAB/;
const READ_ADDRESS = /^(A\d?|ADDR[A-D]|DPRA\d?|RAD|AD|B1ADDR)$/;

function length({ luts, carries }: LogicDepth): number {
  return luts + CARRY_WEIGHT * carries;
}

function netsOf(cell: Cell, direction: string, ports = /./): NetBit[] {
  return Object.entries(cell.connections)
    .filter(([port]) => cell.port_directions?.[port] === direction && ports.test(port))
    .flatMap(([, nets]) => nets);
}

/** The cells on the longest path between registers, hard blocks or ports. It is no clock rate. */
export function logicDepth({ cells }: Module, { rules }: Family): LogicDepth {
  const drivers = new Map<NetBit, Cell>();
  for (const cell of Object.values(cells))
    for (const net of netsOf(cell, 'output')) drivers.set(net, cell);

  const depths = new Map<Cell, LogicDepth>();
  const depthAfter = (cell: Cell | undefined): LogicDepth => {
    if (!cell) return START;
    const known = depths.get(cell);
    if (known) return known;
    depths.set(cell, START);
    const kinds = rules.filter(([pattern]) => pattern.test(cell.type)).map(([, kind]) => kind);
    if (!kinds.every((kind) => kind === 'luts' || kind === 'carries' || kind === null))
      return START;

    const inputs = netsOf(cell, 'input', LUT_MEMORY.test(cell.type) ? READ_ADDRESS : undefined);
    const { luts, carries } = longest(inputs.map((net) => depthAfter(drivers.get(net))));
    const depth = kinds.includes('carries')
      ? { luts, carries: carries + 1 }
      : { luts: luts + Number(kinds.includes('luts')), carries };
    depths.set(cell, depth);
    return depth;
  };
  return longest(Object.values(cells).map(depthAfter));
}

function longest(depths: readonly LogicDepth[]): LogicDepth {
  return depths.reduce((most, each) => (length(each) > length(most) ? each : most), START);
}
