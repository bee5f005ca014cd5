import { existsSync, realpathSync } from 'node:fs';
import { dcGain, InputError, quantise, quantisingParameters, symmetryOf } from '@tapwright/core';
import type { Quantised } from '@tapwright/core';
import { readingOptions } from '@tapwright/flow';
import { openResult } from '@tapwright/flow/node';
import {
  coefficientFileOptions,
  coefficientText,
  holdsSections,
  readCoefficients,
  readMatrix,
} from '@tapwright/formats';
import type { ByteSource, CoefficientFileOptions } from '@tapwright/formats';
import type { Command } from 'commander';
import { cleanUpOnExit } from '../clean-exit.js';
import { coefficientSource } from '../coefficient-input.js';
import { addFlags, typedFlags } from '../flags.js';
import { factsOf, reportOn } from '../sections-report.js';
import { factLines, note, print, printJson, warn } from '../terminal.js';

interface Flags {
  readonly json?: boolean;
  readonly output?: string;
  readonly force?: boolean;
}

export function defineCoeffs(command: Command): void {
  command
    .argument('<file>', 'A coefficient file, or - for standard input.')
    .option('--json', 'Prints JSON, with the values unscaled.')
    .option(
      '--output <FILE>',
      'Writes the quantised taps as .coe, .h, .csv or .mem. - is standard output.',
    )
    .option('--force', 'Replaces a file that Tapwright did not write.');
  addFlags(command, 'Quantising', quantisingParameters);
  addFlags(command, 'Coefficient files', coefficientFileOptions);

  command.action((path: string, flags: Flags) => {
    const { output } = flags;
    if (
      output !== undefined &&
      [path, output].every(existsSync) &&
      realpathSync(path) === realpathSync(output)
    ) {
      throw new InputError(`${output} is the file that is read. Give --output another name.`);
    }
    const options = readingOptions(typedFlags(command));
    const source = coefficientSource(path);
    if (holdsSections(source, options)) showSections(source, options, flags);
    else showTaps(source, options, flags);
  });
}

function showSections(
  source: ByteSource,
  options: CoefficientFileOptions,
  { json, output }: Flags,
): void {
  if (output !== undefined) {
    throw new InputError(
      `${source.name} holds an IIR filter, but --output writes FIR taps. The datasheet of a biquad core lists its quantised sections.`,
    );
  }
  const { format, values } = readMatrix(source, options, warn, { isCascade: true });
  const odd = values.findIndex(({ length }) => length !== 6);
  if (odd >= 0) {
    throw new InputError(
      `${source.name}: Row ${odd} has ${values[odd]?.length} values, but a section is b0, b1, b2, a0, a1, a2. Correct it.`,
    );
  }
  const report = reportOn(values.map((row) => row.map(Number)));
  note(`${source.name} holds an IIR filter, which the kernel biquad builds.`);
  if (json) printJson({ format, ...report });
  else print(factLines([{ label: 'Format', value: format }, ...factsOf(report)], ''));
}

function save(path: string, taps: Quantised, force?: boolean): void {
  const text = coefficientText(path, taps);
  cleanUpOnExit();
  const file = openResult(path, force);
  file.append(text);
  file.commit();
}

function showTaps(
  source: ByteSource,
  options: CoefficientFileOptions,
  { json, output, force }: Flags,
): void {
  const { format, values, sets, quantising } = readCoefficients(source, options, warn);
  // The report itself says how real values are rounded.
  const quantised = quantise(values, quantising, () => undefined);
  const { width, fraction, reals } = quantised;
  const symmetry = symmetryOf(quantised.values);
  const gain = dcGain(quantised);
  // A memory has the width that the user chose, though the taps may need less.
  if (output !== undefined)
    save(output, { ...quantised, width: Math.max(width, quantising.coeffWidth ?? 2) }, force);
  if (output === '-') return;

  if (json) {
    printJson({
      format,
      taps: values.length,
      symmetry,
      width,
      fraction,
      dcGain: gain,
      values,
      quantised: reals && quantised.values,
      sets: sets.length > 1 ? sets : undefined,
    });
    return;
  }
  const facts = [
    {
      label: 'Format',
      value: format + (sets.length > 1 ? `, set ${sets.indexOf(values)} of ${sets.length}` : ''),
    },
    { label: 'Taps', value: `${values.length}, ${reals ? 'real' : 'integer'}` },
    { label: 'Symmetry', value: symmetry },
    { label: 'Width', value: `${width} bits, signed, with ${fraction} fraction bits` },
    { label: 'DC gain', value: String(Number(gain.toPrecision(12))) },
    { label: 'Values', value: values.join(', ') },
    ...(reals ? [{ label: 'Quantised', value: quantised.values.join(', ') }] : []),
    ...(output === undefined ? [] : [{ label: 'Written to', value: output }]),
  ];
  print(factLines(facts, ''));
}
