import type { Node } from '@tapwright/core';
import type { Simulator } from './simulator.js';

const HALF_PERIOD_NS = 5;
const FIRST_PRINTABLE = 33;
const PRINTABLE_COUNT = 94;

/** The short code by which the dump refers to a signal. */
function codeOf(index: number): string {
  const letter = String.fromCharCode(FIRST_PRINTABLE + (index % PRINTABLE_COUNT));
  return index < PRINTABLE_COUNT ? letter : letter + codeOf(Math.floor(index / PRINTABLE_COUNT));
}

function change({ width }: Node, value: bigint, code: string): string {
  const bits = BigInt.asUintN(width, value).toString(2);
  return width === 1 ? `${bits}${code}\n` : `b${bits} ${code}\n`;
}

/**
 * Starts a value change dump of every named signal, under the names that the HDL has. Call the
 * result once a clock, after `settle`. The clock has a period of 10 ns.
 */
export function recordVcd(simulator: Simulator, write: (text: string) => void): () => void {
  const { name, clock, nodes } = simulator.circuit;
  const clockCode = codeOf(0);
  const traces = nodes
    .filter(({ anonymous }) => !anonymous)
    .map((node, index) => ({
      node,
      code: codeOf(index + 1),
      last: undefined as bigint | undefined,
    }));

  const declarations = traces.map(({ node, code }) => {
    const kind = node.operation.op === 'register' ? 'reg' : 'wire';
    const range = node.width > 1 ? ` [${node.width - 1}:0]` : '';
    return `$var ${kind} ${node.width} ${code} ${node.name}${range} $end\n`;
  });
  write(
    `$version Tapwright $end\n$timescale 1ns $end\n$scope module ${name} $end\n` +
      `$var wire 1 ${clockCode} ${clock} $end\n${declarations.join('')}` +
      '$upscope $end\n$enddefinitions $end\n',
  );

  let time = 0;
  return () => {
    // Values change just after a rising edge, and the next edge samples them.
    let text = `#${time}\n1${clockCode}\n`;
    for (const trace of traces) {
      const value = simulator.get(trace.node.name);
      if (value !== trace.last) text += change(trace.node, value, trace.code);
      trace.last = value;
    }
    write(`${text}#${time + HALF_PERIOD_NS}\n0${clockCode}\n`);
    time += 2 * HALF_PERIOD_NS;
  };
}
