import { InputError } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import { GENERATOR, MANIFEST_VERSION } from '@tapwright/emit';
import { naming, parseJson } from '@tapwright/formats';
import type { ByteSource } from '@tapwright/formats';
import { z } from 'zod';
import type { Choice } from '../registry/registry.js';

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
  /** As a manifest records them, unchecked. */
  readonly measurements?: unknown;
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

/** Refuses a file from a later release, before its unknown keys can confuse. */
export function requireReadable(content: unknown, latest: number): void {
  const version = z.object({ formatVersion: z.number() }).safeParse(content).data?.formatVersion;
  if (version === undefined || version <= latest) return;
  throw new InputError(
    `formatVersion is ${version}, but this release reads up to ${latest}. Upgrade Tapwright.`,
  );
}

export function listsCores(content: unknown): boolean {
  return z.object({ cores: z.object({}) }).safeParse(content).success;
}

function parseConfig(json: unknown): Config {
  requireReadable(json, MANIFEST_VERSION);
  if (listsCores(json)) {
    throw new InputError('It lists cores, so it is a project. Name it with --project.');
  }
  const { data, error } = configSchema.safeParse(json);
  if (!data) {
    const faults = error.issues.map(({ path, message }) => [...path, message].join(': '));
    throw new InputError(`${faults.join('. ')}. A configuration looks like ${SHAPE}.`);
  }
  const { kernel, arch, preset, parameters, generator, files, measurements } = data;
  return {
    kernel,
    arch,
    preset,
    parameters,
    measurements,
    files: generator?.name === GENERATOR ? files : undefined,
  };
}
