import { designCore, testVectors } from '@tapwright/core';
import type { Architecture, Estimate, Measurements, Values } from '@tapwright/core';
import { render } from '@tapwright/emit';
import { failedChecks, measure } from '@tapwright/flow';
import type { Services } from '@tapwright/flow';
import type { YosysPool } from '@tapwright/synth/node';

/** What the sections share. */
export interface Context {
  readonly pool: YosysPool;
  /** A folder to work in, which is removed afterwards. */
  readonly scratch: string;
  readonly mcmSets?: string;
  readonly firDesigns?: string;
  readonly firCompilerFiles?: string;
}

/** Measures one topic, and gives its paragraphs of Markdown. */
export type Section = (context: Context) => Promise<string[]> | string[];

export function table(
  heading: readonly string[],
  rows: readonly (readonly (string | number)[])[],
  alignment: 'left' | 'right' = 'right',
): string {
  const rule = heading.map((_, column) => (column === 0 || alignment === 'left' ? '---' : '---:'));
  return [heading, rule, ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The median of some runs, in seconds. */
export function secondsFor(work: () => void, runs = 3): number {
  const times = Array.from({ length: runs }, () => {
    const start = performance.now();
    work();
    return (performance.now() - start) / 1000;
  });
  return times.sort((a, b) => a - b)[Math.floor(runs / 2)] ?? NaN;
}

/** No figure is reported for a core that is wrong. */
export async function verifiedFigures(
  architecture: Architecture,
  parameters: Values,
  services: Services,
): Promise<Measurements & { resources: Estimate }> {
  const core = designCore(architecture, parameters);
  const measured = await measure(
    { core, verilog: render(core).verilog, vectors: testVectors(core) },
    services,
  );
  const { resources } = measured;
  const failures = failedChecks(measured);
  if (!resources || failures.length > 0)
    throw new Error(`${architecture.name}: ${failures.join(' ')}`);
  return { ...measured, resources };
}
