import { InputError } from '../errors.js';
import { Constants } from '../ir/constants.js';
import { expression } from '../ir/draft.js';
import { and, not } from '../ir/operators.js';
import { Rewriter } from '../ir/rewrite.js';
import { SteadyRun } from '../ir/run-ahead.js';
import type { Scope } from '../ir/scope.js';
import type { Memory, Node, Section, Signal, Storage } from '../ir/types.js';
import { sumOf } from '../lists.js';
import type { Design } from '../plugin.js';
import { unsigned } from '../range.js';
import { hasInput, PORTS } from '../streams.js';
import type { Target } from '../targets.js';

/** The ports that a core is to do without. */
export interface Omissions {
  readonly clockEnable: boolean;
  readonly reset: boolean;
}

/** Of those that are not zero, each of which the HDL must list. */
const MOST_INITIAL_WORDS = 2 ** 15;

const HIGH: ReadonlyMap<string, bigint> = new Map([
  [PORTS.clockEnable, 1n],
  [PORTS.reset, 1n],
]);

/** The state in which a core first takes an input. Missing if it does so from power-up anyway. */
function stateWhenReady({ circuit, streams, claims }: Design): SteadyRun | undefined {
  if (!hasInput(streams)) return undefined;
  const ready = circuit.outputs.find(({ name }) => name === PORTS.input.ready);
  const run = new SteadyRun(circuit, HIGH);
  if (run.isHigh(ready)) return undefined;
  for (let clock = 0; clock < claims.startupClocks && !run.isHigh(ready); clock++) run.clock();
  const written = circuit.memories.filter(({ storage }) => storage.kind !== 'table');
  const words = sumOf(written, (memory) => run.words(memory).filter(Boolean).length);
  if (words <= MOST_INITIAL_WORDS) return run;
  throw InputError.referral(
    `--no-reset is given, but this core fills ${words} words of memory as it starts, and the most that can be initial values is ${MOST_INITIAL_WORDS}. Keep the reset.`,
    'reset',
  );
}

/** Two flip-flops that take turns, and so are never both high. Synthesis cannot tell. */
function neverHigh(outer: Scope): Signal {
  const scope = outer.section('Stand-in for a reset', {
    role: 'interface',
    note: 'It is never high. Some registers take it only to stay out of shift-register LUTs, into which Yosys packs fixed chains without their clock enable.',
  });
  const tick = scope.declareRegister('tick', unsigned(1), { initial: 0n });
  tick.drive(not(tick));
  return scope.wire('never', and(tick, scope.register('tock', tick, { initial: 0n })));
}

/** What a section said of the reset is no longer so. */
function withoutReset(section: Section): Section {
  if (!section.title.startsWith('Reset and input')) return section;
  return { title: section.title.replace('Reset and input', 'Input'), role: section.role };
}

/**
 * Ties ports high, and removes the logic that only they need. Without a reset, the core's start-up
 * is run here, once, and where that leaves its registers and memories becomes their initial values.
 */
export function withoutPorts(design: Design, omissions: Omissions, target: Target): Design {
  const { circuit, claims, streams } = design;
  const tied = new Map([
    ...(omissions.clockEnable ? [[PORTS.clockEnable, 1n] as const] : []),
    ...(omissions.reset ? [[PORTS.reset, 1n] as const] : []),
  ]);
  const started = omissions.reset ? stateWhenReady(design) : undefined;
  const start = (node: Node): bigint | undefined => {
    const { operation, section } = node;
    if (operation.op !== 'register') return undefined;
    return started && !section.steersSynthesis ? started.register(node) : operation.initial;
  };
  const constants = new Constants(circuit, tied, start);
  const storage = (memory: Memory): Storage<Node> => {
    const own = constants.storageOf(memory);
    return started && own.kind !== 'table' ? { ...own, initial: started.words(memory) } : own;
  };

  const rewriter = new Rewriter(circuit);
  const { builder } = rewriter;
  const never = omissions.reset && target.hasShiftRegisterLuts && neverHigh(builder);
  const copy = rewriter.copy({
    substitute(node) {
      const value = constants.valueOf(node);
      if (value !== undefined) return expression({ op: 'constant', value }, node.range);
      return node.operation.op === 'input' ? builder.input(node.name, node) : undefined;
    },
    operation: (node) => constants.operationOf(node),
    storage,
    start,
    section: omissions.reset ? withoutReset : undefined,
  });
  for (const port of circuit.outputs) builder.output(port.name, copy.signal(port), port);
  if (never) rewriter.breakRegisterChains(never, true);

  const startupClocks = omissions.reset && hasInput(streams) ? 0 : claims.startupClocks;
  return { ...design, circuit: builder.finish(), claims: { ...claims, startupClocks } };
}
