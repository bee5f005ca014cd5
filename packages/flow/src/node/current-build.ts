import { join } from 'node:path';
import type { Core, Measurements } from '@tapwright/core';
import { fingerprint } from '@tapwright/emit';
import { z } from 'zod';
import { buildFrom } from '../build.js';
import type { Build, BuildOptions } from '../build.js';
import { componentFileFor, earlierManifest, textIfFile } from './core-files.js';
import type { Destination } from './core-files.js';

/** Enough to write a datasheet from. Whether the rest is right shows when the files are compared. */
const passedMeasurements = z.object({
  checks: z.array(z.object({ subject: z.enum(['ir', 'hdl', 'netlist']), failures: z.tuple([]) })),
  accuracy: z.object({ isVerified: z.boolean() }).optional(),
  resources: z.object({ logicDepth: z.object({}) }).optional(),
});

/** The build in a folder, if it was checked as far as is asked and would come out the same again. */
export function currentBuild(
  core: Core,
  options: BuildOptions,
  destination: Destination,
): Build | undefined {
  const recorded = earlierManifest(destination)?.measurements;
  const { data } = passedMeasurements.safeParse(recorded);
  if (!data) return undefined;
  const isChecked =
    options.check === 'none' ||
    (data.accuracy !== undefined && data.checks.some(({ subject }) => subject === options.check));
  if (!isChecked) return undefined;

  const componentFile = componentFileFor(destination);
  const build = buildFrom(core, options, { measurements: recorded as Measurements, componentFile });
  const isUnchanged = ([file, text]: [string, string]): boolean =>
    fingerprint(textIfFile(join(destination.folder, file)) ?? '') === fingerprint(text);
  return Object.entries(build.files).every(isUnchanged) ? build : undefined;
}
