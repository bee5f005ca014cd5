import { chunks, Random } from '@tapwright/core';
import type { Beat, Core, Findings } from '@tapwright/core';
import { letTimersRun } from '../progress.js';
import { startDriver } from '../simulating/start-driver.js';

const BEATS_BETWEEN_PAUSES = 1024;

/** Runs the kernel's trial on the core's circuit, if it has one. */
export async function runTrial(core: Core): Promise<Findings | undefined> {
  const trial = core.architecture.kernel.trial?.(core.spec, new Random(1));
  if (!trial) return undefined;
  const driver = await startDriver(core.single ?? core);
  const output: Beat[] = [];
  for (const beats of chunks(trial.input, BEATS_BETWEEN_PAUSES)) {
    output.push(...driver.send(beats));
    await letTimersRun();
  }
  return trial.report([...output, ...driver.drain()]);
}
