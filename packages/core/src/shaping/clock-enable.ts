import { not, or } from '../ir/operators.js';
import type { Design } from '../plugin.js';
import { PORTS } from '../streams.js';
import type { Target } from '../targets.js';
import { Wrapper } from './wrapper.js';

/** Gives a core with back-pressure a clock enable too. Reset wins over it. */
export function withClockEnable(design: Design, target: Target): Design {
  const wrapper = new Wrapper(design.circuit);
  const scope = wrapper.builder.section('Clock enable', {
    role: 'interface',
    note: 'The core registers its reset, so it must also move on the clock after that.',
  });
  const isReset = not(wrapper.input(PORTS.reset));
  const wasReset = scope.register('was_reset', isReset, { initial: 0n });
  const enabled = or(wrapper.builder.input(PORTS.clockEnable), isReset, wasReset);
  const outputs = wrapper.place(new Map(), scope.wire('enabled', enabled));
  if (target.hasShiftRegisterLuts) wrapper.breakRegisterChains(wasReset, false);
  return { ...design, circuit: wrapper.finish(outputs) };
}
