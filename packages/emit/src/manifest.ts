import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { controlsOf, countParts, laneSlots } from '@tapwright/core';
import type { Core, Measurements, Stream } from '@tapwright/core';
import { portsOf } from './ports.js';
import { VERSION } from './version.js';

export const MANIFEST_VERSION = 1;
export const GENERATOR = 'tapwright';

/** Recognises a generated file, also after version control has changed its line endings. */
export function fingerprint(text: string): string {
  return bytesToHex(sha256(text.replaceAll('\r\n', '\n')));
}

/** JSON readers lose digits beyond 2^53, so such integers are written as text. */
function keepExact(_key: string, value: unknown): unknown {
  if (typeof value !== 'bigint') return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : value.toString();
}

/** JSON of values that may be `bigint`. */
export function exactJson(value: unknown, indent?: number): string {
  return JSON.stringify(value, keepExact, indent);
}

function describeLanes(stream: Stream): object[] {
  return laneSlots(stream).map(({ lane: { name, width, signed, fraction, range }, offset }) => ({
    name,
    offset,
    width,
    signed,
    fraction,
    ...range,
  }));
}

/** The record of a build. It is a configuration too, from which the same core is made again. */
export function manifest(
  core: Core,
  measurements: Measurements,
  files: Readonly<Record<string, string>>,
): string {
  const { architecture, streams, claims } = core;
  const record = {
    formatVersion: MANIFEST_VERSION,
    generator: { name: GENERATOR, version: VERSION },
    kernel: architecture.kernel.name,
    arch: architecture.name,
    preset: core.preset?.name,
    parameters: core.parameters,
    ports: portsOf(core.circuit).map(({ name, direction, width }) => ({ name, direction, width })),
    lanes: {
      input: describeLanes(streams.input),
      ...Object.fromEntries(
        controlsOf(streams).map(({ control, stream }) => [control, describeLanes(stream)]),
      ),
      output: describeLanes(streams.output),
      address: streams.address && describeLanes(streams.address),
    },
    claims: { ...claims, counts: countParts(core.circuit) },
    measurements,
    files: Object.fromEntries(
      Object.entries(files).map(([name, text]) => [name, fingerprint(text)]),
    ),
  };
  return `${exactJson(record, 2)}\n`;
}
