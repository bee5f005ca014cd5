import { InputError } from '@tapwright/core';
import type { Architecture, Resources, Values } from '@tapwright/core';
import type { Yosys } from '@tapwright/synth';
import type { YosysPool } from '@tapwright/synth/node';
import { table, verifiedFigures } from './report.js';

/** A column of a comparison. */
export interface Contender {
  readonly title: string;
  readonly architecture: Architecture;
  readonly options?: Values;
  /** Set to keep synthesis from using DSP blocks. */
  readonly withoutDsps?: boolean;
}

export type Figures = Awaited<ReturnType<typeof verifiedFigures>>;

export function contender(
  architecture: Architecture,
  options?: Values,
  title = `\`${architecture.name}\``,
): Contender {
  return { title, architecture, options };
}

export function sizeOf({ luts, flipFlops, blockRams, dsps }: Resources): string {
  return `${luts} / ${flipFlops}${blockRams > 0 ? ` / ${blockRams}` : ''}${dsps > 0 ? `, ${dsps} DSP` : ''}`;
}

/** Missing where the architecture refuses the problem. */
export async function figuresOf(
  { architecture, options, withoutDsps }: Contender,
  problem: Values,
  pool: YosysPool,
): Promise<Figures | undefined> {
  const yosys: Yosys = (job) =>
    pool.run(
      withoutDsps ? { ...job, script: job.script.replace('synth_xilinx', '$& -nodsp') } : job,
    );
  try {
    return await verifiedFigures(architecture, { ...problem, ...options }, { yosys });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A row for each problem, by its title, and a column for each contender. */
export async function contest(
  heading: string,
  problems: Readonly<Record<string, Values>>,
  contenders: readonly Contender[],
  pool: YosysPool,
): Promise<string> {
  const rows = Object.entries(problems).map(async ([title, problem]) => {
    const figures = await Promise.all(contenders.map((each) => figuresOf(each, problem, pool)));
    return [title, ...figures.map((each) => (each ? sizeOf(each.resources) : ''))];
  });
  return table([heading, ...contenders.map(({ title }) => title)], await Promise.all(rows));
}
