import { InputError, Random, times } from '@tapwright/core';
import type { Kernel, Plugin, Values } from '@tapwright/core';
import { exactJson } from '@tapwright/emit';

const RANDOM_PROBLEMS = 4;
const RANDOM_BEATS = 32;

const originals = new WeakMap<Kernel, Kernel>();
const verdicts = new WeakMap<Kernel, Map<Kernel, boolean>>();

/** Says that a kernel only wraps another, so that the two need no comparing. */
export function noteCopy(copy: Kernel, kernel: Kernel): void {
  originals.set(copy, originals.get(kernel) ?? kernel);
}

/** What a kernel makes of a problem, on the test inputs of `tester`. Missing if it cannot take it. */
function behaviourOf(kernel: Kernel, tester: Kernel, problem: Values): string | undefined {
  try {
    const specOf = (each: Kernel): unknown =>
      each.specify(each.parameters.parse(problem), () => undefined);
    const [spec, testerSpec] = [specOf(kernel), specOf(tester)];
    const request = {
      input: tester.streams(testerSpec).input,
      random: new Random(1),
      randomBeats: RANDOM_BEATS,
    };
    const { input, output } = kernel.streams(spec);
    const formats = [input, output].map(({ lanes }) =>
      lanes.map(({ range, fraction }) => [range, fraction]),
    );
    const results = kernel.model(spec, tester.stimulus(testerSpec, request));
    return exactJson([
      formats,
      results.map(({ lanes, last, user }) => [lanes, Boolean(last), user ?? 0]),
    ]);
  } catch {
    return undefined;
  }
}

/**
 * A plugin may have its own copy of a kernel's package, even of another release, so the two are
 * compared by what they compute, on problems that use only the parameters that both have.
 */
function computesTheSame(first: Kernel, second: Kernel, presets: readonly Values[]): boolean {
  const shared = (problem: Values): Values =>
    Object.fromEntries(Object.entries(problem).filter(([key]) => key in second.parameters.shape));
  const drawn = times(RANDOM_PROBLEMS, (seed) => first.randomParameters?.(new Random(seed)) ?? {});
  const pairs = [...drawn, ...presets.slice(0, 1)]
    .map((problem) => [first, second].map((each) => behaviourOf(each, first, shared(problem))))
    .filter(([own]) => own !== undefined);
  const isLooser = second.reference !== undefined && first.reference === undefined;
  return !isLooser && pairs.length > 0 && pairs.every(([own, other]) => own === other);
}

function isSameKernel(first: Kernel, second: Kernel, presets: readonly Values[]): boolean {
  const [known, added] = [originals.get(first) ?? first, originals.get(second) ?? second];
  if (known === added) return true;
  const compared = verdicts.get(known) ?? new Map<Kernel, boolean>();
  const verdict = compared.get(added) ?? computesTheSame(known, added, presets);
  verdicts.set(known, compared.set(added, verdict));
  return verdict;
}

/** Refuses a second, different kernel under one name, with a message that is a clause. */
export function requireOneKernelToAName(plugins: readonly Plugin[]): void {
  const owners = new Map<string, { kernel: Kernel; plugin: string }>();
  for (const { name: plugin, architectures } of plugins) {
    for (const { kernel, presets } of architectures) {
      const owner = owners.get(kernel.name) ?? { kernel, plugin };
      owners.set(kernel.name, owner);
      const problems = presets.map(({ parameters }) => parameters);
      if (isSameKernel(owner.kernel, kernel, problems)) continue;
      throw new InputError(
        `${owner.plugin} has a kernel ${kernel.name} already, and that of ${plugin} computes something else. ` +
          'Rename the kernel, or import the existing one',
      );
    }
  }
}
