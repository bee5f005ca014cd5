import { not, or } from '../ir/operators.js';
import { Rewriter } from '../ir/rewrite.js';
import type { Signal } from '../ir/types.js';
import type { Design } from '../plugin.js';
import { PORTS } from '../streams.js';
import type { Target } from '../targets.js';

/** Gives a core with back-pressure a clock enable too. Reset wins over it. */
export function withClockEnable(design: Design, target: Target): Design {
  const { circuit } = design;
  const rewriter = new Rewriter(circuit);
  const { builder } = rewriter;
  const ports = new Map(circuit.inputs.map((port) => [port.name, builder.input(port.name, port)]));
  const scope = builder.section('Clock enable', {
    role: 'interface',
    note: 'The core registers its reset, so it must also move on the clock after that.',
  });
  const isReset = not(ports.get(PORTS.reset) as Signal);
  const wasReset = scope.register('was_reset', isReset, { initial: 0n });
  const core = rewriter.copy({
    substitute: ({ name, operation }) => (operation.op === 'input' ? ports.get(name) : undefined),
    enable: scope.wire('enabled', or(builder.input(PORTS.clockEnable), isReset, wasReset)),
  });
  for (const port of circuit.outputs) builder.output(port.name, core.signal(port), port);
  if (target.hasShiftRegisterLuts) rewriter.breakRegisterChains(wasReset, false);
  return { ...design, circuit: builder.finish() };
}
