import { InputError } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import { GENERATOR, MANIFEST_VERSION } from '@tapwright/emit';
import { naming, parseJson } from '@tapwright/formats';
import type { ByteSource } from '@tapwright/formats';
import { z } from 'zod';
import type { Choice } from './registry.js';

const configSchema = z.strictObject({
  formatVersion: z.int().min(1).optional(),
  kernel: z.string(),
  arch: z.string().optional(),
  preset: z.string().optional(),
  parameters: z.record(z.string(), z.unknown()).default({}),
  generator: z.object({ name: z.string() }).optional(),
  files: z.record(z.string(), z.string()).optional(),
  // The rest of a manifest records results, and is written anew.
  ports: z.unknown().optional(),
  lanes: z.unknown().optional(),
  claims: z.unknown().optional(),
  measurements: z.unknown().optional(),
});

/** A core's manifest, or a file of the same shape that someone wrote. */
export interface Config extends Choice {
  readonly parameters: Values;
  /** If Tapwright wrote it: the fingerprints of the files beside it, by name. */
  readonly files?: Readonly<Record<string, string>>;
}

const MOST_BYTES = 16 * 2 ** 20;
const SHAPE = '{ "kernel": "fir", "parameters": { "coeffs": [1, 2, 1], "width": 12 } }';

export function readConfig(source: ByteSource): Config {
  try {
    if (source.size > MOST_BYTES)
      throw new InputError('The file is too large to be a configuration.');
    return parseConfig(parseJson(source));
  } catch (error) {
    throw naming(source, error);
  }
}

function parseConfig(json: unknown): Config {
  const version = z.object({ formatVersion: z.number() }).safeParse(json).data?.formatVersion;
  if (version !== undefined && version > MANIFEST_VERSION) {
    throw new InputError(
      `formatVersion is ${version}, but this release reads up to ${MANIFEST_VERSION}. Upgrade Tapwright.`,
    );
  }
  const { data, error } = configSchema.safeParse(json);
  if (!data) {
    const faults = error.issues.map(({ path, message }) => [...path, message].join(': '));
    throw new InputError(`${faults.join('. ')}. A configuration looks like ${SHAPE}.`);
  }
  const { kernel, arch, preset, parameters, generator, files } = data;
  return {
    kernel,
    arch,
    preset,
    parameters,
    files: generator?.name === GENERATOR ? files : undefined,
  };
}
