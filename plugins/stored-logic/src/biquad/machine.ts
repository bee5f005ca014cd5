import { at, times } from '@tapwright/core';

/** A Mealy machine that starts in state 0. Both lists go by state, and then by input. */
export interface Machine {
  readonly next: readonly (readonly number[])[];
  readonly output: readonly (readonly bigint[])[];
}

export type Transition = (
  state: readonly bigint[],
  input: bigint,
) => { next: bigint[]; output: bigint };

/** The states that can be reached from some first ones, which get the lowest numbers. */
export function reachableMachine(
  first: readonly (readonly bigint[])[],
  inputs: readonly bigint[],
  step: Transition,
): Machine {
  const states = [...first];
  const numbers = new Map(states.map((state, index) => [state.join(), index]));
  const numberOf = (state: readonly bigint[]): number => {
    const known = numbers.get(state.join());
    if (known !== undefined) return known;
    numbers.set(state.join(), states.length);
    return states.push(state) - 1;
  };
  const machine = { next: [] as number[][], output: [] as bigint[][] };
  // An array's iterator also visits what is added on the way.
  for (const state of states) {
    const results = inputs.map((input) => step(state, input));
    machine.next.push(results.map(({ next }) => numberOf(next)));
    machine.output.push(results.map(({ output }) => output));
  }
  return machine;
}

/** Numbers the different keys in the order in which they first appear. */
function classesOf(keys: readonly string[]): number[] {
  const numbers = new Map<string, number>();
  return keys.map((key) => {
    if (!numbers.has(key)) numbers.set(key, numbers.size);
    return numbers.get(key) as number;
  });
}

/** Merges the states that no input can tell apart, by splitting classes until none splits. */
export function minimise({ next, output }: Machine): Machine {
  let classes = classesOf(output.map((row) => row.join()));
  for (let count = 0; count < new Set(classes).size;) {
    const before = classes;
    count = new Set(before).size;
    classes = classesOf(
      next.map((row, state) => [state, ...row].map((each) => at(before, each)).join()),
    );
  }
  const members: number[] = [];
  classes.forEach((each, state) => (members[each] ??= state));
  return {
    next: members.map((state) => at(next, state).map((each) => at(classes, each))),
    output: members.map((state) => at(output, state)),
  };
}

/** The largest output that can go on for ever while the input stays at one value. */
export function largestCycleOutput({ next, output }: Machine, input: number): bigint {
  // After as many steps as there are states, every state has reached its cycle.
  let onward = next.map((row) => at(row, input));
  times(
    Math.ceil(Math.log2(next.length)),
    () => (onward = onward.map((state) => at(onward, state))),
  );
  const outputs = onward.map((state) => at(at(output, state), input));
  return outputs.reduce((most, each) => (each * each > most * most ? each : most), 0n);
}
