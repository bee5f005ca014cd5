import { flagOf, InputError, RESOURCE_LABELS, testVectors } from '@tapwright/core';
import type { Core, Measurements, Resources } from '@tapwright/core';
import { render } from '@tapwright/emit';
import type { FileOptions, Files, Summary } from '@tapwright/emit';
import { z } from 'zod';
import { failedChecks, measure } from './checking/measure.js';
import type { Services } from './checking/measure.js';
import { predictResources } from './choosing/predict.js';

function ceiling(what: string, more = ''): z.ZodOptional<z.ZodInt> {
  return z.int().min(0).optional().describe(`Fails the build if it takes more ${what}.${more}`);
}

const RULES_OUT = ' Architectures that would are not chosen.';

export const buildOptions = z.object({
  check: z
    .enum(['hdl', 'netlist', 'none'])
    .default('hdl')
    .describe('How far to verify: the emitted text, the mapped netlist too, or not at all.'),
  maxLuts: ceiling('LUTs'),
  maxFlipFlops: ceiling('flip-flops'),
  maxCarries: ceiling('carry cells'),
  maxDsps: ceiling('DSPs', RULES_OUT),
  maxBlockRams: ceiling('block RAMs', RULES_OUT),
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

/** Generates a core's files, verifies it and measures it. Nothing is written. */
export async function build(
  core: Core,
  options: BuildOptions & Pick<FileOptions, 'componentFile'>,
  services: Services,
): Promise<Build> {
  // The limits on hard blocks have a use without an estimate: they steer the choice of architecture.
  const unchecked = (['maxLuts', 'maxFlipFlops', 'maxCarries'] as const).find(
    (key) => options[key] !== undefined,
  );
  if (options.check === 'none' && unchecked) {
    throw new InputError(
      `${flagOf(unchecked)} needs an estimate. Leave out --no-check.`,
      unchecked,
    );
  }

  services.progress?.('Writing HDL and test vectors');
  const rendering = render(core);
  const vectors = testVectors(core);
  const subject = {
    core,
    verilog: rendering.verilog,
    vectors,
    checkNetlist: options.check === 'netlist',
  };
  const measurements = options.check === 'none' ? { checks: [] } : await measure(subject, services);
  const { componentFile } = options;
  return buildFrom(core, options, { measurements, vectors, componentFile }, rendering);
}

/** A build from measurements that are at hand. */
export function buildFrom(
  core: Core,
  options: BuildOptions,
  fileOptions: FileOptions & { readonly measurements: Measurements },
  rendering = render(core),
): Build {
  const { measurements } = fileOptions;
  const failures = [...failedChecks(measurements), ...overruns(core, measurements, options)];
  return {
    summary: rendering.summary,
    measurements,
    failures,
    files: rendering.files(fileOptions),
  };
}

/** Without an estimate, the limits on hard blocks are held against their predicted number. */
function overruns(
  { circuit, target }: Core,
  { resources }: Measurements,
  options: BuildOptions,
): string[] {
  const keys = CEILING_KEYS.filter((key) => options[key] !== undefined);
  if (keys.length === 0) return [];
  const taken: Partial<Resources> = resources ?? {
    ...predictResources(circuit, target),
    luts: undefined,
  };
  return keys.flatMap((key) => {
    const [used = 0, most = Infinity] = [taken[CEILINGS[key]], options[key]];
    if (used <= most) return [];
    return [
      `${RESOURCE_LABELS[CEILINGS[key]]}: the core takes ${used}, but ${flagOf(key)} is ${most}. ` +
        'Raise the limit, or spare more clocks with --clocks-per-sample.',
    ];
  });
}
