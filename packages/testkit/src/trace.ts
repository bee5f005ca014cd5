import { patienceFor, times } from '@tapwright/core';
import type { Beat, Core } from '@tapwright/core';
import { Simulator, StreamDriver } from '@tapwright/sim';

/** A run of a core at full rate, after a reset. */
export interface Trace<Name extends string> {
  readonly outputs: readonly Beat[];
  /** The watched signals on each clock. */
  readonly clocks: readonly Readonly<Record<Name, bigint>>[];
}

/** Runs a core on some inputs and records signals by name, to check how it gets its results. */
export async function trace<Name extends string>(
  core: Core,
  input: readonly Beat[],
  watched: readonly Name[] = [],
): Promise<Trace<Name>> {
  const simulator = await Simulator.compile(core.circuit);
  const clocks: Record<Name, bigint>[] = [];
  const onClock = (): void => {
    clocks.push(
      Object.fromEntries(watched.map((name) => [name, simulator.get(name)])) as Record<
        Name,
        bigint
      >,
    );
  };
  const driver = new StreamDriver(simulator, core.streams, {
    patience: patienceFor(core.claims),
    onClock,
  });
  driver.reset();
  clocks.length = 0;
  return { outputs: [...driver.send(input), ...driver.drain()], clocks };
}

/** A beat for each combination of the values that a core's input lanes can take. */
export function everyInput({ streams }: Core): Beat[] {
  return streams.input.lanes.reduce<Beat[]>(
    (beats, { range: { min, max } }) =>
      beats.flatMap(({ lanes }) =>
        times(Number(max - min) + 1, (step) => ({ lanes: [...lanes, min + BigInt(step)] })),
      ),
    [{ lanes: [] }],
  );
}
