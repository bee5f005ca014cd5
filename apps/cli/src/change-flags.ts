import { InputError, quoted } from '@tapwright/core';
import type { Values } from '@tapwright/core';
import { readingOptions } from '@tapwright/flow';
import type { TimedChange } from '@tapwright/flow';
import { readCoefficients } from '@tapwright/formats';
import type { Command } from 'commander';
import { coefficientSource } from './coefficient-input.js';
import { warn } from './terminal.js';

export interface ChangeFlags {
  readonly changeSet?: readonly string[];
  readonly changeTaps?: readonly string[];
}

function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function addChangeFlags(command: Command): void {
  command
    .option(
      '--change-set <SAMPLE:SET>',
      'Picks a set of taps from that sample on, or a set for each channel, as 100:0,1. It can be repeated.',
      collect,
    )
    .option(
      '--change-taps <SAMPLE:FILE>',
      'Reloads the set in force with these taps, from that sample on. It can be repeated.',
      collect,
    );
}

function split(flag: string, text: string, form: RegExp, example: string): [TimedChange, string] {
  const [, sample, rest] = form.exec(text) ?? [];
  if (rest === undefined)
    throw new InputError(`${flag} is ${quoted(text)}, but it must be like ${example}.`);
  return [{ sample: Number(sample), label: `${flag} ${text}` }, rest];
}

/** Files of taps are read as `--coeffs` is, with the width and binary point of the core's `parameters`. */
export function changesOf(flags: ChangeFlags & Values, parameters: Values): TimedChange[] {
  const { changeSet = [], changeTaps = [] } = flags;
  const sets = changeSet.map((text) => {
    const [change, list] = split('--change-set', text, /^(\d+):(\d+(?:,\d+)*)$/, '100:1');
    return { ...change, sets: list.split(',').map(Number) };
  });
  const taps = changeTaps.map((text) => {
    const [change, path] = split('--change-taps', text, /^(\d+):(.+)$/s, '100:taps.coe');
    const { words, decimal } = flags;
    const options = readingOptions({ words, decimal, coeffWidth: parameters.coeffWidth });
    return {
      ...change,
      coefficients: readCoefficients(coefficientSource(path), options, warn).values,
    };
  });
  return [...sets, ...taps];
}
