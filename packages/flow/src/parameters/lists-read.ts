import { at, describeParameters, flagOf, InputError, listed } from '@tapwright/core';
import type { Kernel, Values, Warn } from '@tapwright/core';
import { coefficientFileOptions } from '@tapwright/formats';
import type { ByteSource } from '@tapwright/formats';
import { z } from 'zod';
import type { Registry } from '../registry/registry.js';
import { listParametersOf, readList } from './list-parameters.js';

/** Opens the text that stands for the list of a parameter: a file's name, or typed numbers. */
export type ListOpener = (text: string, key: string) => ByteSource;

const innerCore = z.looseObject({
  kernel: z.string(),
  parameters: z.record(z.string(), z.unknown()),
});

function isFileOption(key: string): boolean {
  return key in coefficientFileOptions.shape;
}

function withOwnListsRead(kernel: Kernel, values: Values, open: ListOpener, warn: Warn): Values {
  const lists = listParametersOf(kernel);
  if (lists.length === 0) return values;
  const { shape } = kernel.parameters;
  const named = lists.filter(({ key }) => typeof values[key] === 'string');
  // `--decimal` also applies to sample files.
  const idle = Object.keys(values).find(
    (key) => isFileOption(key) && key !== 'decimal' && !(key in shape),
  );
  if (named.length === 0 && idle !== undefined) {
    const flags = lists.map(({ key }) => flagOf(key));
    throw new InputError(
      `${flagOf(idle)} says how to read a file. Name one with ${listed(flags, 'or')}.`,
    );
  }

  const read: Record<string, unknown> = {};
  for (const list of named) {
    const source = open(String(values[list.key]), list.key);
    let found: Values;
    try {
      found = readList(list, source, values, warn);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        error.problems.map((each) => ({ ...each, parameter: each.parameter ?? list.key })),
      );
    }
    const { coeffWidth, ...rest } = found;
    // The words have been read, so the widest file decides, and a kernel may have no use for that.
    if (typeof coeffWidth === 'number' && 'coeffWidth' in shape)
      read.coeffWidth = Math.max(coeffWidth, Number(read.coeffWidth ?? 0));
    for (const [key, value] of Object.entries(rest)) {
      if (value === undefined) continue;
      if (key in read && read[key] !== value) {
        throw new InputError(
          `${source.name} needs another ${flagOf(key)} than the file before it. Give both the same number format, or real values.`,
          list.key,
        );
      }
      read[key] = value;
    }
  }
  const kept = Object.entries(values).filter(([key]) => !isFileOption(key) || key in shape);
  return { ...Object.fromEntries(kept), ...read };
}

/**
 * Replaces each file's name, and the flags on how to read it, by what it holds: among a core's own
 * parameters, and those of any cores that it lists.
 */
export function withListsRead(
  registry: Registry,
  kernel: Kernel,
  values: Values,
  open: ListOpener,
  warn: Warn,
): Values {
  // What is no core of a known kernel stays, for the kernel that lists it to refuse.
  const coreRead = (key: string, entry: unknown): unknown => {
    const core = innerCore.safeParse(entry).data;
    if (!core || !registry.kernels.some(({ name }) => name === core.kernel)) return entry;
    const inner = at(registry.architecturesOf(core.kernel), 0).kernel;
    const openInner: ListOpener = (text) => open(text, key);
    return {
      ...core,
      parameters: withListsRead(registry, inner, core.parameters, openInner, warn),
    };
  };
  const cores = describeParameters(kernel.parameters).flatMap(({ key, type }) => {
    const entries = values[key];
    if (type !== 'cores' || !Array.isArray(entries)) return [];
    return [[key, entries.map((entry) => coreRead(key, entry))] as const];
  });
  return { ...withOwnListsRead(kernel, values, open, warn), ...Object.fromEntries(cores) };
}
