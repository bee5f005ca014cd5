import { at, groupBy, InputError, listed, quoted } from '@tapwright/core';
import { isSettingsFile, parametersOf, readInstances } from '@tapwright/fir-compiler';
import type { ImportRequest, Instance } from '@tapwright/fir-compiler';
import { naming } from '@tapwright/formats';
import type { ByteSource } from '@tapwright/formats';
import type { Config } from './config.js';

/** Enough of a file's start to tell what it is. */
const SNIFFED_BYTES = 2 ** 16;
const MOST_NAMES = 20;

export interface VendorRequest extends ImportRequest {
  /** Needed if the file has several. */
  readonly instance?: string;
}

/** The settings of some cores that were made with a vendor's tool. */
export interface VendorFile {
  readonly kernel: string;
  readonly instances: readonly string[];
  /** One of them as our own configuration. */
  configFor(request: VendorRequest): Config;
}

/** Instances of one name, as in two hierarchies, are told apart by a number: `fir_0#2`. */
function labelsOf(instances: readonly Instance[]): string[] {
  const byName = groupBy(instances, ({ name }) => name);
  return instances.map((instance) => {
    const alike = byName.get(instance.name) ?? [];
    return alike.length > 1 ? `${instance.name}#${alike.indexOf(instance) + 1}` : instance.name;
  });
}

function pick(instances: readonly Instance[], wanted?: string): Instance {
  const labels = labelsOf(instances);
  const index = wanted === undefined && labels.length === 1 ? 0 : labels.indexOf(wanted ?? '');
  if (index >= 0) return at(instances, index);
  const names = labels.slice(0, MOST_NAMES).map((label) => JSON.stringify(label));
  const all = listed(labels.length > MOST_NAMES ? [...names, 'more'] : names, 'and');
  throw new InputError(
    wanted === undefined
      ? `It has ${instances.length} FIR Compilers: ${all}. Pick one with --instance.`
      : `--instance is ${quoted(wanted)}, but it has only ${all}.`,
    'instance',
  );
}

export function isVendorFile(source: ByteSource): boolean {
  return isSettingsFile(source.name, new TextDecoder().decode(source.read(0, SNIFFED_BYTES)));
}

export function readVendorFile(source: ByteSource): VendorFile {
  const instances = readInstances(source);
  const kernel = 'fir';
  return {
    kernel,
    instances: labelsOf(instances),
    configFor(request) {
      try {
        return { kernel, parameters: parametersOf(pick(instances, request.instance), request) };
      } catch (error) {
        throw naming(source, error);
      }
    },
  };
}
