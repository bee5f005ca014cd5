import { patienceFor } from '@tapwright/core';
import type { Core } from '@tapwright/core';
import { recordVcd, Simulator, StreamDriver } from '@tapwright/sim';

/** A simulated core just after reset. `vcd` receives a value change dump, piece by piece. */
export async function startDriver(core: Core, vcd?: (text: string) => void): Promise<StreamDriver> {
  const simulator = await Simulator.compile(core.circuit);
  const onClock = vcd && recordVcd(simulator, vcd);
  const driver = new StreamDriver(simulator, core.streams, {
    patience: patienceFor(core.claims),
    onClock,
  });
  driver.reset();
  return driver;
}
