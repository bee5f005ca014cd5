import { CHECK_LABELS, flagOf, InputError, RESOURCE_LABELS, testVectors } from '@tapwright/core';
import type { Check, Core, Estimate, Measurements, Resources } from '@tapwright/core';
import { render } from '@tapwright/emit';
import type { Files, Summary } from '@tapwright/emit';
import { estimate, readBack, readMapped } from '@tapwright/synth';
import type { Yosys } from '@tapwright/synth';
import { z } from 'zod';
import type { Progress } from './progress.js';
import { verify } from './verify.js';

function ceiling(what: string): z.ZodOptional<z.ZodInt> {
  return z.int().min(0).optional().describe(`Fails the build if it takes more ${what}.`);
}

export const buildOptions = z.object({
  check: z
    .enum(['hdl', 'netlist', 'none'])
    .default('hdl')
    .describe('How far to verify: the emitted text, the mapped netlist too, or not at all.'),
  maxLuts: ceiling('LUTs'),
  maxFlipFlops: ceiling('flip-flops'),
  maxCarries: ceiling('carry cells'),
  maxDsps: ceiling('DSPs'),
  maxBlockRams: ceiling('block RAMs'),
});

export type BuildOptions = z.output<typeof buildOptions>;

const CEILINGS = {
  maxLuts: 'luts',
  maxFlipFlops: 'flipFlops',
  maxCarries: 'carries',
  maxDsps: 'dsps',
  maxBlockRams: 'blockRams',
} as const satisfies Record<string, keyof Resources>;

const CEILING_KEYS = Object.keys(CEILINGS) as (keyof typeof CEILINGS)[];

export interface Build {
  readonly summary: Summary;
  readonly measurements: Measurements;
  /** Why the core must not be used. Empty if all is well. */
  readonly failures: readonly string[];
  readonly files: Files;
}

export interface Services {
  readonly yosys: Yosys;
  readonly progress?: Progress;
}

/** Generates a core's files, verifies it and measures it. Nothing is written. */
export async function build(core: Core, options: BuildOptions, services: Services): Promise<Build> {
  const { yosys, progress } = services;
  const unchecked = CEILING_KEYS.find((key) => options[key] !== undefined);
  if (options.check === 'none' && unchecked) {
    throw new InputError(
      `${flagOf(unchecked)} needs an estimate. Leave out --no-check.`,
      unchecked,
    );
  }

  progress?.('Writing Verilog and test vectors');
  const rendering = render(core);
  const vectors = testVectors(core);
  const checks: Check[] = [];
  let resources: Estimate | undefined;

  if (options.check !== 'none') {
    progress?.('Simulating the circuit against the model');
    checks.push(await verify(core, 'ir', core.circuit, vectors));
  }
  if (checks[0]?.failures.length === 0) {
    const source = { top: core.name, verilog: rendering.hdl };
    const target = core.target.name;
    const checkNetlist = async (): Promise<Check> =>
      verify(core, 'netlist', await readMapped(yosys, source, target), vectors);
    progress?.(`Reading the Verilog back and synthesising for ${target} with Yosys`);
    const [estimated, ...moreChecks] = await Promise.all([
      estimate(yosys, source, target),
      readBack(yosys, source).then((circuit) => verify(core, 'hdl', circuit, vectors)),
      ...(options.check === 'netlist' ? [checkNetlist()] : []),
    ]);
    resources = estimated;
    checks.push(...moreChecks);
  }

  const measurements = { checks, resources };
  const failures = [
    ...checks.flatMap(({ subject, failures }) =>
      failures.map((each) => `${CHECK_LABELS[subject]}. ${each}`),
    ),
    ...(resources ? overruns(resources, options) : []),
  ];
  return {
    summary: rendering.summary,
    measurements,
    failures,
    files: rendering.files(measurements, vectors),
  };
}

function overruns(resources: Resources, options: BuildOptions): string[] {
  return CEILING_KEYS.flatMap((key) => {
    const [used, most = Infinity] = [resources[CEILINGS[key]], options[key]];
    if (used <= most) return [];
    return [
      `${RESOURCE_LABELS[CEILINGS[key]]}: the core takes ${used}, but ${flagOf(key)} is ${most}. ` +
        'Raise the limit, or spare more clocks with --clocks-per-sample.',
    ];
  });
}
