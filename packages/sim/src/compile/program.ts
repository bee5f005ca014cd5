import type { Circuit } from '@tapwright/core';
import { Layout } from './layout.js';
import { LogicCompiler } from './logic.js';
import { tickCode } from './state.js';
import { assemble } from './wasm.js';
import type { Code } from './wasm.js';

/** A circuit as WebAssembly. `settle` evaluates the logic, and `tick` is a rising clock edge. */
export interface Program {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly layout: Layout;
}

export function compileProgram(circuit: Circuit): Program {
  const layout = new Layout(circuit);
  const logic = new LogicCompiler(circuit, layout);
  function* settleCode(): Iterable<Code> {
    for (const node of circuit.nodes) yield logic.statements(node);
  }
  const routines = { settle: settleCode(), tick: tickCode(circuit, layout, logic) };
  return { bytes: assemble(routines, () => layout.bytes), layout };
}
